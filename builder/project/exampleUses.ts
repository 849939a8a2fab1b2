/** Which examples of a manual use each context, layout object and property, for the reference manual to list. */
import type { Document } from "../document/Document.js";
import { listedExamples, shownNames } from "../document/exampleNames.js";
import type { Division } from "../document/outline.js";
import { plainText } from "../document/visit.js";

export interface Use {
  page: string;
  id: string;
  /** Of its section. */
  title: string;
}

export interface ExampleUses {
  title: string;
  /** By the name of the reference manual's node or anchor. */
  byEntry: [entry: string, uses: Use[]][];
}

const mostPerManual = 5;

/** Short examples show a thing best, so each section gives its shortest, and the shortest of those are listed. */
export function exampleUses(document: Document, propertyPrefix: string): ExampleUses {
  const found = new Map<string, Map<Division, { id: string; length: number }>>();
  const seen = new Set<string>();
  for (const division of document.divisions)
    for (const [music, id] of listedExamples(division, document.locate(division).id)) {
      // A snippet stands under each of its tags.
      if (seen.has(music.shown)) continue;
      seen.add(music.shown);
      for (const { kind, text } of shownNames(music).names.values()) {
        const isContext = kind === "command" && /^\\[A-Z]/.test(text);
        if (kind !== "property" && kind !== "object" && !isContext) continue;
        const entry = kind === "property" ? propertyPrefix + text : text.replace("\\", "");
        const uses = found.get(entry) ?? new Map();
        const { length } = music.shown;
        if (length < (uses.get(division)?.length ?? Infinity))
          found.set(entry, uses.set(division, { id, length }));
      }
    }
  const byEntry = [...found].map(([entry, uses]): [string, Use[]] => [
    entry,
    [...uses]
      .sort(([, a], [, b]) => a.length - b.length)
      .slice(0, mostPerManual)
      .map(([division, { id }]) => ({
        page: document.pageOf(division).name,
        id,
        title: plainText(division.title),
      })),
  ]);
  return { title: document.title, byEntry };
}
