import { basename, join } from "node:path";
import { readHeader } from "../../../engine/source/header.js";
import type { SourceFile } from "../../texinfo/options.js";
import type { Sources } from "../Sources.js";

export interface Snippet extends SourceFile {
  name: string;
  /** Texinfo. */
  title?: string;
  description?: string;
  version?: string;
  tags: string[];
  /** The line of its `lsrtags`. */
  tagLine: number;
}

export const listEnding = ".snippet-list";

export function readSnippet(path: string, sources: Sources): Snippet {
  const { text } = sources.read(path);
  const header = readHeader(text);
  const tags = header.get("lsrtags");
  return {
    path,
    text,
    name: basename(path),
    title: header.get("doctitle")?.value.replace(/\s+/g, " ").trim() || undefined,
    description: header.get("texidoc")?.value.trim() || undefined,
    version: /^[^%\n]*\\version\s+"([^"]+)"/m.exec(text)?.[1],
    tags: [
      ...new Set(tags?.value.split(",").map((tag) => tag.trim().toLowerCase().replace(/\s+/g, "-"))),
    ].filter(Boolean),
    tagLine: text.slice(0, tags?.offset ?? 0).split("\n").length,
  };
}

export function readSnippets(folder: string, sources: Sources): Snippet[] {
  const paths = sources
    .list(folder)
    .filter((name) => /^[^.].*\.ly$/.test(name))
    .map((name) => join(folder, name));
  return paths.filter((path) => sources.has(path)).map((path) => readSnippet(path, sources));
}

/** The file names in a tag's list, in its order; an empty line stays, so that the index is the line. */
export function readList(folder: string, tag: string, sources: Sources): string[] | undefined {
  return sources
    .open(tag + listEnding, [folder])
    ?.text.split("\n")
    .map((line) => line.trim());
}

/** The tags that have a list. */
export function listedTags(folder: string, sources: Sources): string[] {
  return sources
    .list(folder)
    .filter((name) => name.endsWith(listEnding) && !name.startsWith("."))
    .map((name) => basename(name, listEnding));
}

/** The snippets by tag, each in the order of the file names. */
export function groupByTag(snippets: readonly Snippet[]): Map<string, Snippet[]> {
  const tags = [...new Set(snippets.flatMap((snippet) => snippet.tags))].sort();
  return new Map(tags.map((tag) => [tag, snippets.filter((snippet) => snippet.tags.includes(tag))]));
}
