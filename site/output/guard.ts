/** Checks the places that the user names for writing, before anything is written. */
import { existsSync, readdirSync } from "node:fs";
import { isAbsolute, join, resolve } from "node:path";
import { isFolder } from "../../builder/project/findProject.js";
import type { Project } from "../../builder/project/Project.js";
import { SetupError } from "../../engine/errors.js";
import { isWithin, namesIn } from "../../engine/source/searchPath.js";
import type { BuildOptions } from "../options.js";
import { followLinks, realPlace } from "./links.js";

/** A stranger's files are the tree, and for a relative path also the current folder if the tree lies below that. */
function strangersFolder(path: string, tree: string): string {
  const { real } = followLinks(tree);
  return !isAbsolute(path) && isWithin(real, process.cwd()) ? process.cwd() : real;
}

/** A stranger's tree may bring a link where the user expects a folder or file to be made. */
export function refuseTreeLinks(path: string, tree: string): void {
  const folder = strangersFolder(path, tree);
  const link = followLinks(resolve(path)).links.find((one) => isWithin(one, folder));
  if (link)
    throw new SetupError(
      `cannot write to ${path} under --sandbox: the link ${link} may have come with the sources. Remove it, or name another place`,
    );
}

/** The cache is written wherever its entries' names lead, so within a stranger's tree it must be free of links. */
export function guardCache(cache: string, tree: string): void {
  const visit = (path: string): void => {
    for (const entry of readdirSync(path, { withFileTypes: true })) {
      if (entry.isSymbolicLink()) refuseTreeLinks(join(path, entry.name), tree);
      else if (entry.isDirectory()) visit(join(path, entry.name));
    }
  };
  refuseTreeLinks(cache, tree);
  if (isFolder(cache) && isWithin(followLinks(resolve(cache)).real, strangersFolder(cache, tree)))
    visit(cache);
}

/** Refuses an output folder that holds the sources, or is one of the sources' own folders. Returns its full path. */
export function guardOutput(
  given: string,
  project: Project,
  { sandbox }: Pick<BuildOptions, "sandbox">,
): string {
  if (sandbox) refuseTreeLinks(given, project.root);
  const out = resolve(given);
  if (existsSync(out) && !isFolder(out))
    throw new SetupError(`cannot write to ${out}: it is a file, not a folder`);
  const [output, sources] = [realPlace(out), realPlace(project.folder)];
  const names = namesIn(output);
  const isOurs = names.length === 0 || names.some((name) => name.startsWith(".partbook"));
  if (isWithin(sources, output) || (isWithin(output, sources) && !isOurs && project.isTree)) {
    throw new SetupError(
      `refusing to write to ${out}: that could overwrite the sources in ${project.folder}. Choose another folder with --out`,
    );
  }
  return out;
}
