import type { Revision } from "../../engine/source/edit.js";
import { formatDiagnostic } from "./diagnostics.js";

/** Returns whether the files were written. If not, it has said why and set the exit status. */
export async function revise(root: string, revisions: readonly Revision[], dryRun = false): Promise<boolean> {
  const { reviseSources } = await import("../../site/output/reviseSources.js");
  const errors = reviseSources(root, revisions, dryRun);
  process.stderr.write(errors.map(formatDiagnostic).join(""));
  if (errors.length > 0) process.exitCode = 1;
  return errors.length === 0;
}
