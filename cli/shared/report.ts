import type { Project } from "../../builder/project/Project.js";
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

/** Called before the build, so that a wrong name stops it before anything changes. */
export async function claimReport(
  path: string | undefined,
  { report, force, sandbox }: Flags,
  find?: (path: string) => Promise<Project>,
): Promise<void> {
  if (!report) return;
  if (sandbox) {
    const { openProject } = await import("../../site/context/openProject.js");
    const { root } = await openProject({ path, sandbox }, find);
    (await import("../../site/output/guard.js")).refuseTreeLinks(report, root);
  }
  (await import("../../site/output/namedFile.js")).claimFile(report, "report", isReport, force);
}
