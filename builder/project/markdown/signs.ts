/** Whether a folder looks like pages, for the search for a project, which reads no page. */
import { join } from "node:path";
import { namesIn } from "../../../engine/source/searchPath.js";
import { isMarkdownName } from "../layouts/documentationTree.js";
import { isFolder } from "../layouts/Layout.js";

/** What Partbook has written, or is writing, is no source. */
export function isOutput(folder: string): boolean {
  return namesIn(folder).some((name) => name.startsWith(".partbook"));
}

export function subfolders(folder: string): string[] {
  return namesIn(folder)
    .filter((name) => !/^[._]|^node_modules$/.test(name))
    .map((name) => join(folder, name))
    .filter((path) => isFolder(path) && !isOutput(path));
}

/** Not the files in capitals that any repository has, such as README.md or CHANGELOG.md. */
function ownPages(folder: string): string[] {
  return namesIn(folder).filter(
    (name) => isMarkdownName(name) && !/^[A-Z_-]+\.md$/.test(name) && !/^readme/i.test(name),
  );
}

export function hasOwnPages(folder: string): boolean {
  return ownPages(folder).length > 0;
}

/** The paths of the pages in a folder and below it. */
export function ownPagesBelow(folder: string, depth = 3): string[] {
  const below = depth > 0 ? subfolders(folder).flatMap((one) => ownPagesBelow(one, depth - 1)) : [];
  return [...ownPages(folder).map((name) => join(folder, name)), ...below];
}

export function hasPagesBelow(folder: string, depth = 3): boolean {
  const below = [...subfolders(folder), join(folder, "_posts")];
  return (
    hasOwnPages(folder) || (depth > 0 && below.some((one) => isFolder(one) && hasPagesBelow(one, depth - 1)))
  );
}
