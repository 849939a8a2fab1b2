import type { Command } from "commander";
import { counted } from "../engine/counted.js";
import {
  diagnosticsAsJson,
  exitStatus,
  formatDiagnostic,
  printJson,
  shownPath,
  summarizeDiagnostics,
} from "./shared/diagnostics.js";
import { buildOptions, declare, type Flags } from "./shared/flags.js";

export function checkCommand(program: Command): void {
  declare(
    program,
    "check [path]",
    "find the faults in the sources, without engraving or writing anything",
    ["cache", "manual", "lang", "jobs", "lilypond", "sandbox", "strict", "json"],
    ["check", "check ~/lilypond --manual notation --json", "check --fix"],
  )
    .option("--fix", "order and complete menus, and mend misspelled references, where that is beyond doubt")
    .action(async (path: string | undefined, flags: Flags & { fix?: boolean }) => {
      const { check } = await import("../check/check.js");
      const { diagnostics, fixed, unfixed } = await check(buildOptions(path, flags), flags.fix ?? false);
      for (const [file, count] of fixed)
        process.stderr.write(`Fixed ${counted(count, "place")} in ${shownPath(file)}\n`);
      const notes = unfixed.map(
        ({ place: { file, line, column }, message }) =>
          `${shownPath(file)}:${line}:${column}: note: ${message}\n`,
      );
      process.stderr.write([...new Set(notes)].join(""));
      if (flags.json) {
        printJson({ diagnostics: diagnosticsAsJson(diagnostics) });
      } else {
        process.stderr.write(diagnostics.map(formatDiagnostic).join(""));
        process.stdout.write(`${summarizeDiagnostics(diagnostics)}\n`);
      }
      process.exitCode = exitStatus(diagnostics, flags.strict);
    });
}
