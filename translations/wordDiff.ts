import { diffArrays } from "diff";
import type { SectionChange } from "./compare.js";
import { byName, type Section, sectionsOf } from "./sections.js";
import type { Checked } from "./status.js";

export interface Piece {
  kind: "same" | "removed" | "added";
  text: string;
}

/** The changed passages of a section's prose and of its music, each with a few words around it. */
export interface SectionDiff {
  section: SectionChange;
  prose: Piece[][];
  music: Piece[][];
}

const contextWords = 8;
/** Beyond this many differences a section counts as rewritten, and comparing further would take long. */
const mostEdits = 1200;

function passages(before: string, after: string): Piece[][] {
  if (before === after) return [];
  const [old, current] = [before, after].map((text) => (text ? text.split(" ") : [])) as [string[], string[]];
  const parts = diffArrays(old, current, { maxEditLength: mostEdits }) ?? [
    { value: old, removed: true, added: false },
    { value: current, removed: false, added: true },
  ];
  const found: Piece[][] = [[]];
  const add = (kind: Piece["kind"], words: readonly string[]): unknown =>
    words.length > 0 && found.at(-1)?.push({ kind, text: words.join(" ") });
  parts.forEach(({ value, added, removed }, index) => {
    const [isFirst, isLast] = [index === 0, index === parts.length - 1];
    if (added || removed) add(added ? "added" : "removed", value);
    else if (isFirst || isLast)
      add("same", isFirst ? value.slice(-contextWords) : value.slice(0, contextWords));
    else if (value.length <= 2 * contextWords) add("same", value);
    else {
      add("same", value.slice(0, contextWords));
      found.push([]);
      add("same", value.slice(-contextWords));
    }
  });
  return found;
}

export function diffSections({ status, texts }: Checked): SectionDiff[] {
  const [before, after] = [texts.before, texts.after].map((text) => byName(sectionsOf(text, status.path)));
  const music = (section?: Section): string => section?.music.map(({ key }) => key).join(" ") ?? "";
  return status.sections.map((section) => {
    const [old, current] = [before?.get(section.name), after?.get(section.name)];
    return {
      section,
      prose: passages(old?.prose ?? "", current?.prose ?? ""),
      music: passages(music(old), music(current)),
    };
  });
}
