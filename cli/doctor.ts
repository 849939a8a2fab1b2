import type { Command } from "commander";
import { declare, type Flags } from "./shared/flags.js";

export function doctorCommand(program: Command): void {
  declare(
    program,
    "doctor [path]",
    "report the tools, fonts and cache that a build would use",
    ["cache", "lilypond"],
    ["doctor", "doctor --lilypond /opt/lilypond/bin/lilypond"],
  ).action(async (path: string | undefined, flags: Flags) => {
    const { examine } = await import("../upkeep/doctor.js");
    const findings = await examine({ path, cache: flags.cache, lilypond: flags.lilypond });
    const marks = { fine: "ok", lacking: "--", broken: "!!" };
    for (const { name, state, text } of findings)
      process.stdout.write(`${marks[state]}  ${name.padEnd(14)} ${text}\n`);
    process.exitCode = findings.some(({ state }) => state === "broken") ? 2 : 0;
  });
}
