import type { BuildResult } from "../../site/options.js";
import { exitStatus } from "./diagnostics.js";
import type { Flags } from "./flags.js";
import type { Progress } from "./Progress.js";
import { reportText } from "./report.js";

/** Prints the summary, writes the report, and sets the exit status. */
export async function finishBuild(
  result: BuildResult,
  progress: Progress,
  { report, strict, json }: Flags,
): Promise<void> {
  if (report) (await import("../../site/output/namedFile.js")).writeNamedFile(report, reportText(result));
  process.stdout.write(json ? reportText(result) : progress.summary(result));
  process.exitCode = exitStatus(result.diagnostics, strict);
}
