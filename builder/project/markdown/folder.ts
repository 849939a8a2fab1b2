/** A book without a table of contents: its folders nest it. */
import { realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { Nodes } from "mdast";
import { isWithin } from "../../../engine/source/searchPath.js";
import { startOf } from "../../document/diagnostics.js";
import { decodeUrl } from "../../document/links.js";
import { type Book, type Chapter, isIndex, isPage, titleFromName } from "../../markdown/Book.js";
import { readMetadata } from "../../markdown/metadata.js";
import { createParser, walk } from "../../markdown/syntax/parse.js";
import { isFolder } from "../layouts/Layout.js";
import type { Sources } from "../Sources.js";
import { isOutput } from "./signs.js";

const byName = new Intl.Collator("en", { numeric: true }).compare;

export function isHidden(name: string): boolean {
  return /^[.#]|^_(?!index\.)|^node_modules$/.test(name);
}

/** All the Markdown files, by name. MDX has JavaScript among its text, and is only reported. */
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
      if (name.endsWith(".mdx"))
        sources.report(
          "warning",
          startOf(path),
          "leaving out this page: MDX is a program, and only Markdown is read",
        );
      return isPage(name) ? [path] : pagesBelow(path, sources, skips, [...above, realpathSync(folder)]);
    });
}

/** The files that an index links to, in order, each with the file of the list item that its own stands in. */
function linkedFrom(
  index: string,
  all: readonly string[],
  sources: Sources,
): Map<string, string | undefined> {
  const known = new Map(all.map((path) => [path.normalize(), path]));
  const nodes = createParser()(sources.read(index).text);
  const definitions = new Map<string, string>();
  walk(nodes, (node) => node.type === "definition" && definitions.set(node.identifier, node.url));
  const fileOf = (node: Nodes): string | undefined => {
    const url =
      node.type === "link" ? node.url : node.type === "linkReference" && definitions.get(node.identifier);
    const path = url && resolve(dirname(index), decodeUrl(url.replace(/#.*/s, ""))).normalize();
    const spellings = path ? [path, `${path}.md`, join(path, "index.md"), join(path, "README.md")] : [];
    return spellings.map((one) => known.get(one)).find(Boolean);
  };
  const linked = new Map<string, string | undefined>();
  const items: { depth: number; file?: string }[] = [];
  walk(nodes, (node, depth) => {
    while ((items.at(-1)?.depth ?? 0) >= depth) items.pop();
    if (node.type === "listItem") items.push({ depth });
    const [file, item] = [fileOf(node), items.at(-1)];
    if (!file || file === index) return;
    if (!linked.has(file)) linked.set(file, items.slice(0, -1).findLast((one) => one.file)?.file);
    if (item) item.file ??= file;
  });
  return linked;
}

export function indexAmong(folder: string, all: readonly string[]): string | undefined {
  const own = all.filter((path) => dirname(path) === folder && isIndex(path));
  return own.find((path) => !/^readme/i.test(basename(path))) ?? own[0];
}

/**
 * A folder's index stands for it, with its other files below. Those that an index links to come first, in that order,
 * then those whose front matter has a weight, then the rest by name.
 */
export function folderBook(
  folder: string,
  all: readonly string[],
  sources: Sources,
  followsLinks = true,
): Book {
  const index = indexAmong(folder, all);
  const top: Chapter = { path: index, kind: "numbered", children: [], place: startOf(folder) };
  const [chapters, parents] = [new Map([[folder, top]]), new Map<Chapter, Chapter>()];
  const ofFolder = (path: string): Chapter => {
    const own = indexAmong(path, all);
    const label = own ? undefined : titleFromName(basename(path));
    return chapters.get(path) ?? add(path, { path: own, label });
  };
  const add = (key: string, own: Pick<Chapter, "path" | "label">): Chapter => {
    const first = own.path ?? all.find((path) => isWithin(path, key)) ?? key;
    const chapter: Chapter = { ...own, kind: "numbered", children: [], place: startOf(first) };
    parents.set(chapter, ofFolder(dirname(key)));
    chapters.set(key, chapter);
    return chapter;
  };
  const ofFile = new Map(
    all.map((path) => [
      path,
      ofFolder(dirname(path)).path === path ? ofFolder(dirname(path)) : add(path, { path }),
    ]),
  );
  const lineage = (chapter?: Chapter): Chapter[] =>
    chapter ? [chapter, ...lineage(parents.get(chapter))] : [];

  const ranks = new Map<Chapter, number>();
  for (const { path } of followsLinks ? chapters.values() : [])
    for (const [file, above] of path && isIndex(path) ? linkedFrom(path, all, sources) : []) {
      if (!path || !isWithin(file, dirname(path))) continue;
      const [chapter, parent] = [ofFile.get(file) as Chapter, ofFile.get(above ?? "")];
      if (parent && !ranks.has(chapter) && !lineage(parent).includes(chapter)) parents.set(chapter, parent);
      for (const one of lineage(chapter)) if (!ranks.has(one)) ranks.set(one, ranks.size);
    }

  // A fault of the front matter is reported when its file is converted.
  const weightOf = ({ path }: Chapter): number | undefined =>
    path === undefined ? undefined : readMetadata(sources.read(path), () => {}).metadata.weight;
  const last = Number.MAX_SAFE_INTEGER;
  const sorted = [...chapters]
    .map(([key, chapter]) => ({
      key,
      chapter,
      rank: ranks.get(chapter) ?? last,
      weight: weightOf(chapter) ?? last,
    }))
    .sort(
      (a, b) =>
        a.rank - b.rank ||
        a.weight - b.weight ||
        byName(a.key.replace(/\.md$/, ""), b.key.replace(/\.md$/, "")),
    );
  for (const { chapter } of sorted) parents.get(chapter)?.children.push(chapter);
  return {
    index,
    chapters: withoutWrappers(top.children, true),
    namingOrder: [...new Set([...(index ? [index, ...linkedFrom(index, all, sources).keys()] : []), ...all])],
  };
}

/** A folder that is all there is, such as `docs`, would only put its number before every other. */
function withoutWrappers(chapters: Chapter[], isTop: boolean): Chapter[] {
  const [only, second] = chapters;
  if (isTop && only && !second && !only.path) return withoutWrappers(only.children, true);
  return chapters
    .map((chapter) => ({ ...chapter, children: withoutWrappers(chapter.children, false) }))
    .filter(({ path, children }) => path || children.length);
}
