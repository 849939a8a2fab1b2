import type { Command } from "commander";
import { finishBuild } from "./shared/finishBuild.js";
import { buildFlags, buildOptions, declare, type Flags } from "./shared/flags.js";
import { Progress } from "./shared/Progress.js";
import { claimReport } from "./shared/report.js";

export function buildCommand(program: Command): void {
  declare(
    program,
    "build [path]",
    "build a tree or a single manual as split HTML, big HTML and PDF, or as EPUB, Info and plain text",
    ["out", ...buildFlags, "strict", "report"],
    [
      "build",
      "build ~/lilypond --manual notation,learning --lang en,ja --format split",
      "build handout.tely --out site",
    ],
  ).action(async (path: string | undefined, flags: Flags) => {
    await claimReport(path, flags);
    const progress = new Progress();
    const { build } = await import("../site/build.js");
    await finishBuild(
      await build({ ...buildOptions(path, flags), onEvent: progress.onEvent }),
      progress,
      flags,
    );
  });
}
