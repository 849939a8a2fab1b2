import { diffArrays } from "diff";
import type { Finding } from "./compare.js";
import { type Section, squeezed } from "./source/Cutter.js";
import { sourceOf } from "./source/sections.js";

export interface Piece {
  kind: "same" | "removed" | "added";
  text: string;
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

/** The sources that a change lies between. */
export interface Sides {
  prose: [before: string, after: string];
  music: [before: string, after: string];
}

export function sidesOf({ tie: { before, after }, section }: Finding): Sides {
  const both = (read: (section: Section) => string): Sides["prose"] => [
    before ? read(before) : "",
    after ? read(after) : "",
  ];
  const music = (one: Section): string =>
    section.music || !after ? squeezed(one.music.map(({ source }) => source).join(" ")) : "";
  return { prose: both(sourceOf), music: both(music) };
}

/** The changed passages of a section's prose and of its music, each with a few words around it. */
export function diffSides({ prose, music }: Sides): { prose: Piece[][]; music: Piece[][] } {
  return { prose: passages(...prose), music: passages(...music) };
}
