import { existsSync, realpathSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { listFiles } from "./fingerprint.js";
import type { Survey } from "./survey.js";

/** What a sandbox must show for an engine to run, and nothing that merely stands beside it. */
export function partsOf(survey: Survey, scripts: readonly (string | undefined)[]): string[] {
  const { program, dataFolder, modules, libraries } = survey;
  const prefix = dirname(dirname(program));
  // LilyPond's own packages have this folder, and hold nothing but the engine and its helpers.
  const isPackage = existsSync(join(prefix, "etc/relocate")) && existsSync(join(prefix, "libexec"));
  const helpers = isPackage ? ["etc", "lib", "libexec", "share"].map((name) => join(prefix, name)) : [];
  // A build tree's data are links to its sources.
  const linked = listFiles([dataFolder])
    .map(([path]) => realpathSync(path))
    .filter((path) => !path.startsWith(dataFolder + sep));
  const own = [
    program,
    dataFolder,
    ...modules,
    ...libraries,
    ...scripts.filter((path) => path !== undefined),
  ];
  return [...new Set([...own, ...helpers, ...linked])];
}
