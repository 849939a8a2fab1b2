/** A book without a table of contents: its folders nest it. */

import { basename, dirname } from "node:path";
import { isWithin } from "../../../engine/source/searchPath.js";
import { startOf } from "../../document/diagnostics.js";
import { byName, titleFromName } from "../../document/fileNames.js";
import { type Book, type Chapter, isIndex } from "../../markdown/Book.js";
import { type Metadata, readMetadata } from "../../markdown/metadata.js";
import type { Sources } from "../Sources.js";
import { linkedFrom } from "./indexLinks.js";
import { indexAmong } from "./pages.js";

const last = Number.MAX_SAFE_INTEGER;

/** A folder, a file, or both. */
interface Entry {
  /** Its path without an ending, so that `beat.md` and `beat/` are one. */
  key: string;
  file?: string;
  parent?: Entry;
  /** In which turn an index links to it, or to something below it. */
  rank?: number;
}

/** How a tool's folders differ from plain ones. */
export interface FolderRules {
  ignoresLinks?: boolean;
  /** What the tool's own file in a folder says of it. */
  about?(folder: string): Pick<Metadata, "label" | "weight">;
}

function lineage(entry: Entry | undefined): Entry[] {
  return entry ? [entry, ...lineage(entry.parent)] : [];
}

/** Each file's entry. A folder's file is its index, or else the one of its name beside it. */
function entriesOf(top: Entry, all: readonly string[]): Map<string, Entry> {
  const byKey = new Map([[top.key, top]]);
  const at = (key: string): Entry => {
    const entry = byKey.get(key) ?? { key, file: indexAmong(key, indices), parent: at(dirname(key)) };
    byKey.set(key, entry);
    return entry;
  };
  const indices = all.filter(isIndex);
  return new Map(
    all.map((file) => {
      const parent = at(dirname(file));
      if (parent.file === file) return [file, parent];
      const named = at(file.replace(/\.\w+$/, ""));
      named.file ??= file;
      return [file, named.file === file ? named : { key: named.key, file, parent }];
    }),
  );
}

/** An index orders the files of its own folder, and nests them as its lists do. Those higher up count first. */
function followLinks(entries: Map<string, Entry>, sources: Sources): void {
  const all = [...entries.keys()];
  let turn = 0;
  for (const index of all.filter(isIndex).sort((a, b) => dirname(a).length - dirname(b).length))
    for (const [file, above = ""] of linkedFrom(index, all, sources)) {
      const [entry, parent] = [entries.get(file) as Entry, entries.get(above)];
      if (!isWithin(file, dirname(index)) || entry.rank !== undefined) continue;
      if (parent && !lineage(parent).includes(entry)) entry.parent = parent;
      for (const one of lineage(entry)) one.rank ??= turn;
      turn++;
    }
}

function chaptersOf(
  top: Entry,
  entries: readonly Entry[],
  sources: Sources,
  { about }: FolderRules,
): Chapter[] {
  // A fault of the front matter is reported when its file is converted.
  const weightOf = ({ file }: Entry): number | undefined =>
    file ? readMetadata(sources.read(file), () => {}).metadata.weight : undefined;
  const sorted = [...new Set(entries.flatMap(lineage))]
    .map((entry) => {
      const { label, weight = weightOf(entry) ?? last } = about?.(entry.key) ?? {};
      return { entry, label, weight, rank: entry.rank ?? last };
    })
    .sort((a, b) => a.rank - b.rank || a.weight - b.weight || byName(a.entry.key, b.entry.key));
  const below = (parent: Entry): Chapter[] =>
    sorted
      .filter(({ entry }) => entry.parent === parent)
      .map(({ entry, label }) => {
        const { key, file: path } = entry;
        const children = below(entry);
        const place = path ? startOf(path) : (children[0] as Chapter).place;
        return {
          path,
          label: label ?? (path ? undefined : titleFromName(basename(key))),
          kind: "numbered",
          children,
          place,
        };
      });
  return below(top);
}

/** Files that an index links to come first, then those whose front matter has a weight, then the rest by name. */
export function folderBook(
  folder: string,
  all: readonly string[],
  sources: Sources,
  rules: FolderRules = {},
): Book {
  const index = indexAmong(folder, all);
  const top: Entry = { key: folder, file: index };
  const entries = entriesOf(top, all);
  if (!rules.ignoresLinks) followLinks(entries, sources);
  let chapters = chaptersOf(top, [...entries.values()], sources, rules);
  // A folder that is all there is, such as `docs`, would only put its number before every other.
  while (chapters.length === 1 && chapters[0] && !chapters[0].path) chapters = chapters[0].children;
  const first = index ? [index, ...linkedFrom(index, all, sources).keys()] : [];
  return { index, chapters, namingOrder: [...new Set([...first, ...all])] };
}
