/** Records what each file and section follows after the update. */
import { slashedWay } from "../../builder/document/paths.js";
import type { Tie } from "../Copy.js";
import { stampEdit } from "../marker.js";
import { type SectionMark, writeSectionMark } from "../sectionMark.js";
import { canBeMarked, markedName, markPlace, removal } from "../stamps.js";
import { claims } from "../ties.js";
import type { Desk } from "./Desk.js";

function writeMark(desk: Desk, tie: Tie, follows: Pick<SectionMark, "commit" | "path" | "name">): void {
  const { own } = tie as Required<Tie>;
  const [sheet, final] = [desk.sheetOf(tie), desk.finalOf(tie)];
  const mark = writeSectionMark(follows, final.isNew ? desk.head : final.copy.committish, sheet.isMarkdown);
  if (own.places.mark) sheet.edit(own.places.mark, mark);
  else sheet.addLines(own, markPlace(own), `${mark}\n`);
}

/** A file whose changes have all been mechanical follows today's commit. */
function stampFiles(desk: Desk, settled: ReadonlySet<Tie>): void {
  const isDone = (tie: Tie): boolean =>
    settled.has(tie) || desk.retired.has(tie) || (!tie.own && desk.arrivals.has(tie));
  const ties = [...desk.findings.keys(), ...desk.arrivals.keys(), ...desk.left];
  const open = new Set(
    ties.filter((tie) => desk.left.has(tie) || !isDone(tie)).map((tie) => desk.finalOf(tie)),
  );
  for (const sheet of new Set(ties.flatMap((tie) => [desk.sheetOf(tie), desk.finalOf(tie)]))) {
    if (!sheet.copy.stamped || open.has(sheet) || sheet.home.now.length === 0) continue;
    const edit = stampEdit(sheet.copy.pair.path, sheet.text, desk.head);
    if (!sheet.edit(edit, edit.text)) continue;
    desk.restamped.add(sheet);
    sheet.note(
      "stamp",
      edit.from,
      `stamped the file with ${desk.head.slice(0, 10)}, since no change is left to look at`,
    );
  }
}

/** `settled` are the changes of which nothing is left for the translator. */
export function recordProgress(desk: Desk, settled: ReadonlySet<Tie>): void {
  stampFiles(desk, settled);
  const reshaped = new Set(
    [...desk.retired, ...desk.arrivals.keys()].flatMap((tie) => [desk.sheetOf(tie), desk.finalOf(tie)]),
  );
  for (const tie of desk.survey.ties) {
    const { own, before, after, version, copy } = tie;
    if (!own || desk.retired.has(tie) || !canBeMarked(copy.pair.path)) continue;
    const [sheet, final, isRenamed] = [desk.sheetOf(tie), desk.finalOf(tie), desk.renamed.has(tie)];
    const isClaimed = isRenamed || [before, after].some((one) => one && claims(own, one));
    // A section that is known only by its place would be lost among new neighbours.
    const isAdrift = !isClaimed && reshaped.has(sheet);
    if (desk.restamped.has(final) || (settled.has(tie) && final.isNew && isClaimed)) {
      if (own.places.mark) sheet.edit(removal(sheet.text, own.places.mark), "");
    } else if (after && settled.has(tie)) {
      writeMark(desk, tie, { commit: desk.head, name: markedName(after, isClaimed) });
    } else if (before && version && (final !== sheet || isRenamed || isAdrift)) {
      const path =
        version.original === final.copy.pair.original
          ? undefined
          : slashedWay(desk.project.folder, version.original);
      writeMark(desk, tie, {
        commit: version.commit,
        path,
        name: markedName(before, !isRenamed && claims(own, before)),
      });
    }
  }
}
