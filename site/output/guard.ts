import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { isFolder } from "../../builder/project/findProject.js";
import { isWithin, namesIn } from "../../builder/project/Sources.js";
import { SetupError } from "../../engine/errors.js";

function real(path: string): string {
  return existsSync(path) ? realpathSync(path) : join(real(dirname(path)), basename(path));
}

/** Refuses an output folder that holds the sources, or is one of the sources' own folders. */
export function guardOutput(out: string, sourceFolder: string, mayLieWithin: boolean): void {
  if (existsSync(out) && !isFolder(out))
    throw new SetupError(`cannot write to ${out}: it is a file, not a folder`);
  const [output, sources] = [real(out), real(sourceFolder)];
  const names = namesIn(output);
  const isOurs = names.length === 0 || names.some((name) => name.startsWith(".partbook"));
  if (isWithin(sources, output) || (isWithin(output, sources) && !isOurs && !mayLieWithin)) {
    throw new SetupError(
      `refusing to write to ${out}: that could overwrite the sources in ${sourceFolder}. Choose another folder with --out`,
    );
  }
}
