/** Gives renamed nodes their new names, in the nodes and in all that refers to them. */
import type { Tie } from "../Copy.js";
import { needsNewName } from "../compare.js";
import { ofKind } from "../difference.js";
import type { Section } from "../source/Cutter.js";
import type { Fixture } from "../source/Wording.js";
import { claimOf } from "../ties.js";
import type { Desk, Held } from "./Desk.js";

/** Each reference of the translation, with the manuals that it may lead to. */
export function referencesIn({
  survey,
  listing,
  project,
}: Desk): { tie: Tie; fixture: Fixture; manuals: string[] }[] {
  const manualOf = (name: string): string =>
    project.editions.find(({ manual, infoName }) => name === manual || name === infoName)?.manual ??
    project.preset?.manualName(name) ??
    name;
  return survey.ties.flatMap((tie) =>
    ofKind(tie.own ? listing.wordings.of(tie.own).fixtures : [], "reference").map((fixture) => ({
      tie,
      fixture,
      manuals: fixture.manual ? [manualOf(fixture.manual)] : tie.copy.pair.manuals,
    })),
  );
}

/** In Markdown, a heading's number changes when another of its name comes or goes. */
function isMisnumbered(desk: Desk, { own, before, after, copy }: Tie): boolean {
  return Boolean(
    own?.syntax === "markdown" &&
      own.translationOf &&
      before &&
      after &&
      desk.isChosen(copy) &&
      own.translationOf !== desk.nameOf(after),
  );
}

export function renameNodes(desk: Desk): void {
  for (const tie of desk.survey.ties)
    if ((desk.findings.has(tie) && needsNewName(tie)) || isMisnumbered(desk, tie)) desk.renamed.add(tie);
  for (const tie of desk.renamed) {
    const { own, after } = tie as Required<Tie>;
    const [sheet, name, { places }] = [desk.sheetOf(tie), desk.nameOf(after), own];
    const bearsName = own.name === claimOf(own);
    if (desk.tieTo(after) !== tie || (bearsName && desk.isTaken(name, tie))) {
      desk.renamed.delete(tie);
      desk.leave(tie, `"${claimOf(own)}" is now "${name}"`, "the translation has that name already");
      continue;
    }
    if (places.translationOf) sheet.edit(places.translationOf, name);
    else if (sheet.isMarkdown) sheet.addLines(own, own.bodyStart, `<!-- translationof: ${name} -->\n`);
    if (places.name && bearsName) sheet.edit(places.name, name);
    sheet.note("rename", own.from, `renamed "${claimOf(own)}" to "${name}"`);
  }
}

/** The names by which references may know a section, and that will lead nowhere. */
function lostNames(desk: Desk, tie: Tie): string[] {
  const { own, before, after, copy } = tie;
  if (after?.syntax !== "texinfo" || !before || (needsNewName(tie) && !desk.renamed.has(tie))) return [];
  return [before.name, ...(own && desk.renamed.has(tie) ? [claimOf(own)] : [])].filter(
    (name) =>
      name !== after.name &&
      !(own && name === desk.nodeOf(tie as Held)) &&
      !desk.survey.follower.named(name, copy) &&
      !desk.isTaken(name, tie),
  );
}

export function renameReferences(desk: Desk): void {
  const renames = new Map<string, string>();
  for (const tie of desk.survey.ties)
    for (const name of lostNames(desk, tie))
      for (const manual of tie.copy.pair.manuals)
        renames.set(`${manual}\n${name}`, (tie.after as Section).name);
  for (const { tie, fixture, manuals } of referencesIn(desk)) {
    const [name] = manuals.flatMap((manual) => renames.get(`${manual}\n${fixture.target}`) ?? []);
    const sheet = desk.sheetOf(tie);
    if (name && !desk.retired.has(tie) && sheet.edit(fixture, name))
      sheet.note("reference", fixture.from, `updated a reference to "${name}"`);
  }
}

function pointersOf({ text, places: { name }, bodyStart }: Section): string {
  return (name && /^[ \t]*,.*/.exec(text.slice(name.to, bodyStart))?.[0]) ?? "";
}

/** Texinfo finds a node's neighbours by itself, so pointers that the original has changed can simply go. */
export function dropStalePointers(desk: Desk): void {
  for (const tie of desk.survey.ties) {
    const { own, before, after, copy } = tie;
    if (
      !own?.places.name ||
      !before ||
      !after ||
      !desk.isChosen(copy) ||
      pointersOf(before) === pointersOf(after)
    )
      continue;
    const [from, sheet] = [own.places.name.to, desk.sheetOf(tie)];
    if (pointersOf(own) && sheet.edit({ from, to: from + pointersOf(own).length }, ""))
      sheet.note("reference", from, `dropped the pointers of "${own.name}", whose neighbours have changed`);
  }
}
