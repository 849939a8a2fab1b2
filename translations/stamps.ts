/** The edits that record what a file, or one of its sections, follows. */
import type { Edit } from "../engine/source/edit.js";
import { firstPlace, stampEdit } from "./marker.js";
import type { Section, Span } from "./source/Cutter.js";

/** A mark that has a line to itself goes with that line. */
export function removal(text: string, { from, to }: Span): Edit {
  const isAlone = (from === 0 || text[from - 1] === "\n") && text[to] === "\n";
  return { from, to: isAlone ? to + 1 : to, text: "" };
}

/** The whole file follows the commit, so its sections need no marks. */
export function fileStamp(path: string, sections: readonly Section[], commit: string): Edit[] {
  const { text } = sections[0] as Section;
  return [
    stampEdit(path, text, commit),
    ...sections.flatMap(({ places }) => (places.mark ? removal(text, places.mark) : [])),
  ];
}

/** Below the title, and below `translationof` if that follows it. */
export function markPlace({ name, text, bodyStart, to, places }: Section): number {
  if (!name) return Math.min(to, firstPlace(text));
  const named = places.translationOf;
  const follows = named && named.from >= bodyStart && !text.slice(bodyStart, named.from).includes("\n");
  return follows ? Math.min(to, text.indexOf("\n", named.to) + 1 || to) : bodyStart;
}

export function sectionStamp(section: Section, mark: string): Edit {
  if (section.places.mark) return { ...section.places.mark, text: mark };
  const at = markPlace(section);
  return { from: at, to: at, text: `${at > 0 && section.text[at - 1] !== "\n" ? "\n" : ""}${mark}\n` };
}

/** Other files are one section, for which their own stamp stands. */
export function canBeMarked(path: string): boolean {
  return !/\.(?:texidoc|i?ly|i?html)$/.test(path);
}

/** What a mark must call its original, if the name that the translation gives does not lead there. */
export function markedName(original: Section, isClaimed: boolean): string | undefined {
  return isClaimed && original.id === original.name ? undefined : original.id;
}
