/** `SUMMARY.md`, the table of contents of mdBook and GitBook. */
import { join, resolve } from "node:path";
import type { Link, List, Nodes, PhrasingContent } from "mdast";
import { isFile } from "../../../engine/source/searchPath.js";
import { startOf } from "../../document/diagnostics.js";
import { decodeUrl } from "../../document/links.js";
import type { Place } from "../../document/tree.js";
import type { Book, Chapter } from "../../markdown/Book.js";
import type { Data } from "../../markdown/Data.js";
import { factsOf } from "../../markdown/metadata.js";
import { spanOf } from "../../markdown/State.js";
import { createParser, wordsOf } from "../../markdown/syntax/parse.js";
import type { Sources } from "../Sources.js";
import { Contents } from "./Contents.js";
import { indexIn, pagesBelow } from "./pages.js";
import type { Tool } from "./Tool.js";

export const summaryName = "SUMMARY.md";

function readSummary(path: string, contents: Contents, sources: Sources): Chapter[] {
  const placeOf = (node: Nodes): Place => spanOf({ path }, node).start;
  const stray = (node: Nodes): [] => {
    if (
      node.type !== "html" &&
      node.type !== "thematicBreak" &&
      node.type !== "break" &&
      wordsOf(node).trim()
    )
      sources.report(
        "warning",
        placeOf(node),
        "leaving this out: a summary has only links, lists of them, and headings",
      );
    return [];
  };
  const entry = (link: Link, kind: Chapter["kind"], children: Chapter[] = []): Chapter[] =>
    contents.entry({ url: decodeUrl(link.url), label: wordsOf(link), kind, children, place: placeOf(link) });
  const affixes = (nodes: readonly PhrasingContent[]): Chapter[] =>
    nodes.flatMap((node) => (node.type === "link" ? entry(node, "unnumbered") : stray(node)));
  const listed = ({ children: items }: List): Chapter[] =>
    items.flatMap(({ children: [first, ...rest] }) => {
      if (first?.type !== "paragraph") return first ? stray(first) : [];
      const link = first.children.find((node) => node.type === "link");
      const children: Chapter[] = [];
      // The entry comes before those below it, so that the first of two for one file counts.
      const own = link
        ? entry(link, "numbered", children)
        : [{ label: wordsOf(first), kind: "numbered" as const, children, place: placeOf(first) }];
      for (const node of link ? first.children.filter((one) => one !== link) : []) stray(node);
      children.push(...rest.flatMap((node) => (node.type === "list" ? listed(node) : stray(node))));
      return own.length ? own : children;
    });
  const nodes = createParser()(sources.read(path).text).filter(({ type }) => type !== "html");
  return nodes.flatMap((node, index): Chapter[] => {
    if (node.type === "list") return listed(node);
    if (node.type === "paragraph") return affixes(node.children);
    if (node.type !== "heading") return stray(node);
    // The first is the summary's own title.
    if (index === 0 && node.depth === 1) return [];
    return [{ label: wordsOf(node), kind: "part", children: [], place: placeOf(node) }];
  });
}

/** `front` is the top page, unless the summary lists it further down or with others below it. */
export function summaryBook(folder: string, sources: Sources, front?: string, name = summaryName): Book {
  const path = join(folder, name);
  if (!sources.has(path)) {
    sources.report("error", startOf(path), "this file, which lists the book's chapters, does not exist");
    return { chapters: [] };
  }
  const contents = new Contents(folder, sources);
  const chapters = readSummary(path, contents, sources);
  const [first] = chapters;
  const isFirst = first?.path === front && first?.children.length === 0;
  const index = front && (isFirst || !contents.has(front)) ? front : undefined;
  if (index && isFirst) chapters.shift();
  const unlisted = pagesBelow(folder, sources).filter(
    (one) => one !== path && one !== index && !contents.has(one),
  );
  return { index, chapters, links: contents.links, isByFile: true, unlisted };
}

function summaryIn(settings: Data): string {
  return settings.get("structure").get("summary").text ?? summaryName;
}

export const gitBook: Tool = {
  folders: (root, settings) => [resolve(root, settings.get("root").text ?? ".")],
  fits: (folder, settings) => isFile(join(folder, summaryIn(settings))),
  read({ folder, settings, sources }) {
    const readMe = settings.get("structure").get("readme").text;
    const front = readMe ? join(folder, readMe) : indexIn(folder, sources);
    return {
      ...summaryBook(folder, sources, front, summaryIn(settings)),
      ...factsOf(settings, sources.report),
    };
  },
};
