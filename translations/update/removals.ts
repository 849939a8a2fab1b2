/** Retires the sections that the original has removed. */
import { editionOf } from "../../builder/project/Project.js";
import type { Tie } from "../Copy.js";
import type { Section } from "../source/Cutter.js";
import { claimOf } from "../ties.js";
import type { Desk } from "./Desk.js";
import { linkedTie } from "./markdownLinks.js";
import { pinOf } from "./pieces.js";
import { referencesIn } from "./references.js";
import { retired } from "./retire.js";

/** A Markdown section that stays, and links to the target. */
function linkerOf(desk: Desk, target: Tie): Tie | undefined {
  return desk.survey.ties.find(
    (tie) =>
      tie.own?.syntax === "markdown" &&
      desk.findings.get(tie)?.change !== "removed" &&
      desk.listing.wordings
        .of(tie.own)
        .fixtures.some(({ target: url }) => url && linkedTie(desk, url, tie.copy) === target),
  );
}

function obstacleTo(desk: Desk, tie: Tie): string | undefined {
  const { own, before, copy } = tie as Required<Tie>;
  const piece = desk.sheetOf(tie).pieceOf(own);
  const absorbers = (tie.merge ? [tie.merge.host] : desk.survey.follower.absorbers(before, copy)).map(
    ({ name }) => `"${name}"`,
  );
  if (absorbers.length)
    return `its text has gone into ${absorbers.join(", ")}, where its translation belongs`;
  if (/^[ \t]*@include\b/m.test(own.text.slice(piece.from, piece.to))) return "it includes another file";
  const linker = own.syntax === "markdown" && linkerOf(desk, tie);
  return linker ? `"${linker.own?.name}" still links to it` : pinOf(own, piece, true);
}

export function chooseRetired(desk: Desk): void {
  const { project } = desk;
  for (const [tie, { change, name }] of desk.findings) {
    const { now, pair } = tie.copy;
    // A manual that is gone as a whole is not for a program to empty.
    if (change !== "removed" || !(now.length || editionOf(project, pair.manual, project.sourceLanguage)))
      continue;
    const obstacle = obstacleTo(desk, tie);
    if (obstacle) desk.leave(tie, `"${name}" is gone from the original`, obstacle);
    else desk.retired.add(tie);
  }
}

/** Comes after all that changes references or gives names: one that still leads to a retired section gets an anchor in its place. */
export function writeRetired(desk: Desk): void {
  const references = referencesIn(desk).filter(
    ({ tie, fixture }) => !desk.retired.has(tie) && !desk.sheetOf(tie).isEdited(fixture),
  );
  for (const tie of desk.retired) {
    const [sheet, own] = [desk.sheetOf(tie), tie.own as Section];
    const isReferredTo = (name: string): boolean =>
      references.some(
        ({ fixture, manuals }) =>
          fixture.target === name && manuals.some((one) => tie.copy.pair.manuals.includes(one)),
      );
    const isGiven = (name: string): boolean =>
      desk.isTaken(name, tie) || desk.survey.follower.named(name, tie.copy) !== undefined;
    const anchors = [...new Set([own.name, claimOf(own), ...desk.anchorsIn(own)])]
      .filter((name) => isReferredTo(name) && !isGiven(name))
      .map((name) => `@anchor{${name}}\n\n`)
      .join("");
    const piece = sheet.pieceOf(own);
    sheet.replace(piece, () => retired(own.text.slice(piece.from, piece.to), sheet.isMarkdown) + anchors);
    if (anchors) desk.anchored.add(sheet);
    sheet.note(
      "removal",
      own.from,
      `took "${own.name}" out of the manual and kept it as a comment${anchors && ", with an anchor for the references to it"}`,
    );
  }
}
