/** Brings a translation up to date in all that needs no translator. */
import type { Revision } from "../../engine/source/edit.js";
import type { Copy, Tie } from "../Copy.js";
import { isBare } from "../compare.js";
import { readNodeNames } from "../nodeNames.js";
import type { Checked } from "../status.js";
import type { Checking } from "../survey.js";
import { arrange } from "./arrange.js";
import { carryOver } from "./carryOver.js";
import { Desk } from "./Desk.js";
import { Files } from "./Files.js";
import { redirectLinks } from "./markdownLinks.js";
import { recordProgress } from "./marks.js";
import { mendMenus } from "./menus.js";
import { dropStalePointers, renameNodes, renameReferences } from "./references.js";
import { chooseRetired, writeRetired } from "./removals.js";
import type { Note } from "./Sheet.js";

/** Updates what stands within a section. Returns whether nothing of its change is left for the translator. */
function mendSection(desk: Desk, tie: Tie): boolean {
  const { own, before, after, home } = tie;
  if (!own || desk.retired.has(tie)) return false;
  const hasMenus = mendMenus(desk, tie);
  const finding = desk.findings.get(tie);
  if (!before || !after || !finding) return false;
  const isWhole = carryOver(desk.sheetOf(tie), tie, desk.arrivals.has(tie), desk.listing) && hasMenus;
  const isPlaced = !finding.movedTo || desk.finalOf(tie).home === home;
  return (isWhole || isBare(own, desk.listing)) && isPlaced && !desk.left.has(tie);
}

/** `checked` are all the files of one language. Outside the chosen ones, only what names a renamed node changes. */
export async function planUpdate(
  { project, sources, repository }: Checking,
  checked: readonly Checked[],
  isChosen: (copy: Copy) => boolean,
): Promise<{ revisions: Revision[]; notes: Note[] }> {
  const names = await readNodeNames(project, project.editions, sources);
  const desk = new Desk(project, sources, repository.head, checked, isChosen, names);
  const files = new Files(desk);
  for (const { copy, status } of checked)
    if (isChosen(copy) && ["unstamped", "unknown-commit"].includes(status.state))
      desk.sheets
        .get(copy)
        ?.note(
          "left",
          0,
          `what has changed for this file is not known: it ${status.committish ? "names no commit of this repository" : "has no committish"}`,
        );
  chooseRetired(desk);
  renameNodes(desk);
  arrange(desk, files);
  const settled = new Set(desk.survey.ties.filter((tie) => mendSection(desk, tie)));
  renameReferences(desk);
  redirectLinks(desk);
  dropStalePointers(desk);
  writeRetired(desk);
  files.clearAway();
  recordProgress(desk, settled);
  const sheets = [...desk.sheets.values()];
  return {
    revisions: sheets.flatMap((sheet) => sheet.revisions()),
    notes: sheets.flatMap(({ notes }) => notes.toSorted((a, b) => a.line - b.line)),
  };
}
