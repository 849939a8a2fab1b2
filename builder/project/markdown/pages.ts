/** Which files of a folder are pages. */
import { realpathSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { startOf } from "../../document/diagnostics.js";
import { isPage } from "../../document/fileNames.js";
import { isIndex } from "../../markdown/Book.js";
import { isFolder } from "../layouts/Layout.js";
import type { Sources } from "../Sources.js";
import { isOutput } from "./signs.js";

/** Pages with code to run among their text, which are only reported. */
const programs: Record<string, string> = { ".mdx": "MDX", ".qmd": "Quarto's Markdown", ".rmd": "R Markdown" };

export function isHidden(name: string): boolean {
  return /^[.#]|^_(?!index\.)|^node_modules$/.test(name);
}

/** All the Markdown files, by name. */
export function pagesBelow(
  folder: string,
  sources: Sources,
  skips: (name: string) => boolean = isHidden,
  above: readonly string[] = [],
): string[] {
  // A link may lead back up.
  if (!isFolder(folder) || (above.length > 0 && isOutput(folder)) || above.includes(realpathSync(folder)))
    return [];
  return sources
    .list(folder)
    .filter((name) => !skips(name))
    .flatMap((name) => {
      const path = join(folder, name);
      const program = programs[extname(name).toLowerCase()];
      if (program)
        sources.report(
          "warning",
          startOf(path),
          `leaving out this page: ${program} is a program, and only Markdown is read`,
        );
      return isPage(name) ? [path] : pagesBelow(path, sources, skips, [...above, realpathSync(folder)]);
    });
}

export function indexAmong(folder: string, all: readonly string[]): string | undefined {
  const own = all.filter((path) => dirname(path) === folder && isIndex(path));
  return own.find((path) => !/^readme/i.test(basename(path))) ?? own[0];
}

export function indexIn(folder: string, sources: Sources): string | undefined {
  return indexAmong(
    folder,
    sources.list(folder).map((name) => join(folder, name)),
  );
}
