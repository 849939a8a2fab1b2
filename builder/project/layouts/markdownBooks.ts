/** Markdown: the books of other tools, and plain folders. */
import { basename, dirname, join, resolve } from "node:path";
import { readText } from "../../../engine/source/decode.js";
import { isFile, namesIn } from "../../../engine/source/searchPath.js";
import { startOf } from "../../document/diagnostics.js";
import { configName, readConfig } from "../config.js";
import { hasOwnPages, hasPagesBelow, ownPagesBelow, subfolders } from "../markdown/signs.js";
import { type BookSettings, loadTool, toolsAt } from "../markdown/tools.js";
import type { Edition, Project, Remark } from "../Project.js";
import { inOrder, isMarkdownName } from "./documentationTree.js";
import type { Layout } from "./Layout.js";
import { findSingle } from "./single.js";

interface Found {
  manual: string;
  book: BookSettings;
  /** That of its pages comes first. */
  folders: string[];
}

/** Faults of the settings are reported when the book is read. */
async function bookAt(root: string): Promise<Found | undefined> {
  for (const book of toolsAt(root)) {
    const { tool, settings } = await loadTool(
      book,
      (path) => ({ path, text: isFile(path) ? readText(path).text : "" }),
      () => {},
    );
    const folders = tool.folders(root, settings).map((folder) => resolve(folder));
    const pages = folders[0] as string;
    if (tool.fits?.(pages, settings) ?? hasPagesBelow(pages))
      return { manual: basename(root), book, folders };
  }
  return undefined;
}

/** The configuration stands in `root`, or beside the settings of its only book. */
async function projectOf(root: string, books: readonly Found[], remarks?: Remark[]): Promise<Project> {
  const [first, second] = books;
  const beside = first && !second && !isFile(join(root, configName)) ? first.book.root : root;
  const config = await readConfig(join(beside, configName));
  const sourceLanguage = config.sourceLanguage ?? "en";
  const included = (config.includePaths ?? []).map((one) => resolve(beside, one));
  const editions = books.map(
    ({ manual, book, folders }): Edition => ({
      manual,
      language: sourceLanguage,
      path: folders[0] as string,
      suffix: "",
      folders: [...folders, ...included],
      book,
      remarks,
    }),
  );
  const project: Project = {
    root: beside,
    folder: beside,
    config,
    sourceLanguage,
    editions,
    isTree: false,
    collections: [],
  };
  return second ? { ...project, editions: inOrder(project) } : { ...project, single: editions[0] };
}

export const markdownBook: Layout = {
  holds:
    "the settings of mdBook (book.toml), MkDocs (mkdocs.yml), GitBook, Jekyll, Hugo, Astro or Docusaurus",
  async find(folder) {
    const own = await bookAt(folder);
    if (own) return projectOf(folder, [own]);
    // The user may name the folder of the pages, such as `src` or `docs`.
    const outer = await bookAt(dirname(folder));
    return outer?.folders[0] === folder
      ? projectOf(dirname(folder), [{ ...outer, manual: basename(folder) }])
      : undefined;
  },
};

export const markdownShelf: Layout = {
  holds: "folders with such books, of which each becomes a manual",
  async find(folder) {
    if (hasOwnPages(folder)) return undefined;
    const books = (await Promise.all(subfolders(folder).map(bookAt))).filter((one) => one !== undefined);
    const [only, second] = books;
    if (!only) return undefined;
    const remarks = subfolders(folder)
      .filter((one) => !books.some(({ book }) => book.root === one))
      .flatMap((one) =>
        ownPagesBelow(one)
          .slice(0, 1)
          .map((page) => ({
            place: startOf(page),
            message: `leaving out the pages in ${basename(one)}, which has no book's settings as the folders beside it do; it can be built by itself`,
          })),
      );
    return projectOf(folder, second ? books : [{ ...only, manual: basename(folder) }], remarks);
  },
};

export const markdownFolder: Layout = {
  holds: "Markdown files besides a README, with or without a SUMMARY.md",
  find: async (folder) =>
    namesIn(folder).some((name) => isMarkdownName(name) && !/^README/i.test(name))
      ? findSingle(folder)
      : undefined,
};

/** The least sure of all, since a folder of anything may have a README. */
export const markdownBelow: Layout = {
  holds: "folders of Markdown files",
  async find(folder) {
    const hasReadMe = namesIn(folder).some(isMarkdownName);
    const fits = subfolders(folder).some(
      (one) =>
        hasOwnPages(one) || (hasReadMe && (namesIn(one).some(isMarkdownName) || hasPagesBelow(one, 1))),
    );
    return fits ? findSingle(folder) : undefined;
  },
};
