import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import type { BuildResult } from "../../site/options.js";
import { diagnosticsAsJson, exitStatus } from "./diagnostics.js";
import type { Flags } from "./flags.js";
import type { Progress } from "./Progress.js";

/** Prints the summary, writes the report, and sets the exit status. */
export function finishBuild(result: BuildResult, progress: Progress, { report, strict, json }: Flags): void {
  const data = { ...result, diagnostics: diagnosticsAsJson(result.diagnostics) };
  if (report) {
    mkdirSync(dirname(report), { recursive: true });
    writeFileSync(report, `${JSON.stringify(data, null, 2)}\n`);
  }
  process.stdout.write(json ? `${JSON.stringify(data, null, 2)}\n` : progress.summary(result));
  process.exitCode = exitStatus(result.diagnostics, strict);
}
