import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { ConfigError, configName } from "../../builder/project/config.js";
import { findProject, isFolder } from "../../builder/project/findProject.js";
import type { Project } from "../../builder/project/Project.js";
import { SetupError } from "../../engine/errors.js";
import { isWithin } from "../../engine/source/searchPath.js";
import type { BuildOptions } from "../options.js";
import { realPlace } from "../output/links.js";

function requireWithin(path: string, root: string): void {
  if (existsSync(path) && !isWithin(realPlace(path), realPlace(root)))
    throw new SetupError(`cannot read ${path} under --sandbox: it leads out of the tree`);
}

function linkedFolders(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return linkedFolders(path);
    return entry.isSymbolicLink() && isFolder(path) ? [path] : [];
  });
}

/**
 * Finds the project that the options name. That reads its configuration and lists its folders before a
 * build's confinement begins, so under the sandbox those must lie in the tree.
 */
export async function openProject(
  { path = ".", sandbox }: BuildOptions,
  find: (path: string) => Promise<Project> = findProject,
): Promise<Project> {
  if (!sandbox) return find(path);
  const project = await find(path).catch((error: unknown) => {
    // The faults would quote the file.
    for (const { file } of error instanceof ConfigError ? error.faults : [])
      requireWithin(file, join(file, ".."));
    throw error;
  });
  const { root, folder, collections, isTree } = project;
  for (const one of [
    join(root, configName),
    join(root, "VERSION"),
    folder,
    ...collections.map((own) => own.folder),
    ...project.editions.flatMap(({ book, folders }) => (book ? [book.file, folders[0] as string] : [])),
  ])
    requireWithin(one, root);
  for (const one of isTree ? linkedFolders(folder) : []) requireWithin(one, root);
  return project;
}
