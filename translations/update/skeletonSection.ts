import { commands } from "../../builder/texinfo/commands.js";
import type { Tie } from "../Copy.js";
import { writeSectionMark } from "../sectionMark.js";
import { skeletonLines } from "../skeleton.js";
import { type Section, squeezed } from "../source/Cutter.js";
import { markedName } from "../stamps.js";
import type { Desk } from "./Desk.js";
import type { Sheet } from "./Sheet.js";

/** The line with a node's title. One that calls a macro, which the translation may lack, becomes plain text. */
function titleLine({ listing }: Desk, section: Section): string {
  const { text, from, bodyStart } = section;
  const wording = listing.wordings.of(section);
  const title = wording.fixtures.find(({ kind }) => kind === "level");
  const line = (
    title
      ? /^.*/.exec(text.slice(title.from, section.to))
      : /^@\w*heading\b.*/m.exec(text.slice(from, bodyStart))
  )?.[0];
  if (!line) return "";
  const isPlain = [...line.matchAll(/@([A-Za-z][\w-]*)/g)].every(
    ([, name = ""]) => commands.has(name) || name === "c",
  );
  const words = title ? squeezed(wording.text.slice(title.shown.from, title.shown.to)) : section.name;
  return `${isPlain ? line : `@${title?.key ?? "heading"} ${words.replace(/[@{}]/g, "@$&")}`}\n`;
}

/** A new section's name and title. Readers are led to its original, which cannot go stale or need what the translation lacks. */
export function skeletonSection(desk: Desk, tie: Tie, sheet: Sheet): string {
  const section = tie.after as Section;
  const name = desk.nameOf(section);
  const isStamped = sheet.isNew || desk.restamped.has(sheet);
  const mark = isStamped
    ? ""
    : `${writeSectionMark({ commit: desk.head, name: markedName(section, true) }, sheet.copy.committish, sheet.isMarkdown)}\n`;
  if (sheet.isMarkdown)
    return `${section.text.slice(section.from, section.bodyStart).trimEnd()}\n${skeletonLines(section, name)}${mark}`;
  // Where nodes keep their names, as in LilyPond 2.26, nothing defines `@translationof`.
  const namesOriginals = desk.beside(tie.copy).some(({ own }) => own.translationOf);
  return `@node ${name}\n${titleLine(desk, section)}${skeletonLines(section, namesOriginals ? name : undefined)}${mark}`;
}
