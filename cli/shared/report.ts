import type { BuildResult } from "../../site/options.js";
import { diagnosticsAsJson } from "./diagnostics.js";
import type { Flags } from "./flags.js";

function isReport(bytes: Buffer): boolean {
  try {
    return Array.isArray(JSON.parse(bytes.toString()).diagnostics);
  } catch {
    return false;
  }
}

export function reportText(result: BuildResult): string {
  return `${JSON.stringify({ ...result, diagnostics: diagnosticsAsJson(result.diagnostics) }, null, 2)}\n`;
}

/** Called before the build, so that a wrong name stops it before anything changes. `isSuite`: the path may be a folder of tests. */
export async function claimReport(
  path = ".",
  { report, force, sandbox }: Flags,
  isSuite = false,
): Promise<void> {
  if (!report) return;
  if (sandbox) {
    const find = isSuite
      ? (await import("../../regtest/suite.js")).findSuite
      : (await import("../../builder/project/findProject.js")).findProject;
    (await import("../../site/output/guard.js")).refuseTreeLinks(report, (await find(path)).root);
  }
  (await import("../../site/output/namedFile.js")).claimFile(report, "report", isReport, force);
}
