import { join } from "node:path";
import { startOf } from "../document/diagnostics.js";
import type { Root } from "../document/tree.js";
import type { Book } from "../markdown/Book.js";
import { type MarkdownOptions, markdownToTree } from "../markdown/markdownToTree.js";
import { isFolder } from "./layouts/Layout.js";
import { folderBook } from "./markdown/folder.js";
import { reportOtherContents, reportUnusedScores } from "./markdown/leftOut.js";
import { linkTargets } from "./markdown/linkTargets.js";
import { indexIn, pagesBelow } from "./markdown/pages.js";
import { summaryBook, summaryName } from "./markdown/summary.js";
import { loadTool } from "./markdown/tools.js";
import type { Edition, Project } from "./Project.js";
import type { Sources } from "./Sources.js";

/** The files of a manual that is one file or a folder. */
export function markdownFiles(path: string, sources: Sources): string[] {
  return isFolder(path) ? pagesBelow(path, sources) : [path];
}

async function readBook({ path, book }: Edition, sources: Sources): Promise<Book> {
  if (book) {
    const { tool, settings } = await loadTool(book, (file) => sources.read(file), sources.report);
    if (sources.list(path).length > 0) return tool.read({ root: book.root, folder: path, settings, sources });
    sources.report(
      "error",
      startOf(book.file),
      `there is nothing in ${path}, where this book's pages should be`,
    );
    return { chapters: [] };
  }
  if (!isFolder(path)) return { index: path, chapters: [] };
  return sources.has(join(path, summaryName))
    ? summaryBook(path, sources, indexIn(path, sources))
    : folderBook(path, pagesBelow(path, sources), sources);
}

export async function readMarkdownManual(
  project: Project,
  edition: Edition,
  sources: Sources,
  options: Pick<MarkdownOptions, "files" | "language" | "onMusic" | "showsTitlePage">,
): Promise<Root> {
  const { path, manual } = edition;
  const { title, lilypondFences } = project.config;
  const outline = await readBook(edition, sources);
  let hasMusic = false;
  const root = markdownToTree(outline, {
    ...options,
    onMusic(music) {
      hasMusic = true;
      options.onMusic?.(music);
    },
    ...linkTargets(project, edition, sources),
    name: (project.isTree || !project.single ? undefined : title) ?? manual,
    source: path,
    read: (file) => sources.read(file),
    usualLanguage: edition.language,
    lilypondFences,
    report: sources.report,
  });
  // One that a page has included is no forgotten chapter.
  for (const file of outline.unlisted?.filter((one) => !(one in sources.seen)) ?? [])
    sources.report("warning", startOf(file), `leaving out this file, which ${summaryName} does not list`);
  if (isFolder(path)) {
    const top = edition.book?.root ?? path;
    if (!outline.isByFile) reportOtherContents([top, path], sources);
    if (!hasMusic && !project.isTree && lilypondFences !== "listing") reportUnusedScores(top, sources);
  }
  return root;
}
