/** Puts each section and include where today's original has it, and skeletons where the translation has nothing. */
import { diffArrays } from "diff";
import type { Tie } from "../Copy.js";
import { hasChangedFile } from "../compare.js";
import type { Section } from "../source/Cutter.js";
import type { Surveyed } from "../survey.js";
import type { Desk } from "./Desk.js";
import type { Files, Placed } from "./Files.js";
import { type Piece, pinOf } from "./pieces.js";
import type { Sheet } from "./Sheet.js";
import { skeletonSection } from "./skeletonSection.js";

/** Goes through the pieces of one original. */
class Arranger {
  /** The last piece of the sheet that is where it belongs. */
  private place: Piece;
  /** The section before was found in the translation, or has been added. */
  private isInStep = true;

  constructor(
    private readonly desk: Desk,
    private readonly files: Files,
    private readonly sheet: Sheet,
  ) {
    this.place = sheet.pieces[0] as Piece;
  }

  arrange(): void {
    const { files, sheet } = this;
    const items = (files.today.get(sheet.home) ?? [])
      .slice(1)
      .map((piece) => ({ piece, held: this.heldFor(piece) }));
    const wanted = items.flatMap(({ held }) => (held?.sheet === sheet ? held.piece : []));
    const present = sheet.pieces.filter((piece) => wanted.includes(piece));
    const strays = this.isReordered()
      ? diffArrays(present, wanted).flatMap(({ added, value }) => (added ? value : []))
      : [];
    for (const { piece, held } of items) {
      if (held?.sheet === sheet && !strays.includes(held.piece))
        [this.place, this.isInStep] = [held.piece, true];
      else if (held) this.move(held);
      else if (piece.include) files.addInclude(piece, sheet, this.place);
      else if (piece.sections[0]) this.isInStep = this.addSkeleton(piece.sections[0]);
      if (held && piece.include) files.renameInclude(piece, held, sheet.home);
    }
  }

  private heldFor(piece: Piece): (Placed & { tie?: Tie }) | undefined {
    const { desk } = this;
    if (piece.include) return this.files.includeFor(piece, this.sheet.home);
    const tie = desk.tieTo(piece.sections[0]);
    return tie?.own && { tie, sheet: desk.sheetOf(tie), piece: desk.sheetOf(tie).pieceOf(tie.own) };
  }

  /** If the original has kept its order, another one is the translator's choice. */
  private isReordered(): boolean {
    const {
      desk,
      files,
      sheet: { copy, home },
    } = this;
    return (
      [...desk.findings].some(([tie, { movedTo }]) => tie.copy === copy && tie.home === home && movedTo) ||
      (copy.stamped !== undefined &&
        files.includedIn(copy.stamped.sections).join() !== files.includedIn(home.now).join())
    );
  }

  private move({ sheet: from, piece, tie }: Placed & { tie?: Tie }): void {
    const { desk, sheet: to } = this;
    const isFar = from !== to;
    const isDue = tie
      ? hasChangedFile(tie)
      : !this.files.includedIn(from.home.now).includes(piece.include?.key ?? "");
    if (from.hasLost(piece) || !desk.isChosen(from.copy) || (isFar && !isDue)) return;
    const where = isFar ? `to ${desk.listing.pathOf(to.home)}` : "to its new place";
    const pin = tie?.own && pinOf(tie.own, piece, isFar);
    if (tie && pin) desk.leave(tie, `"${tie.own?.name}" should move ${where}`, pin);
    if (pin) return;
    from.replace(piece, () => "");
    to.putAfter(this.place, () => from.textOf(piece));
    if (tie) desk.arrivals.set(tie, to);
    from.note(
      "move",
      piece.from,
      `moved ${tie ? `"${tie.own?.name}"` : `the include of ${piece.include?.name}`} ${where}`,
    );
  }

  /** Returns whether the translation will have the section. One that the translator has left out stays out. */
  private addSkeleton(section: Section): boolean {
    const { desk, sheet } = this;
    const { ties, follower } = desk.survey;
    const tie = desk.tieTo(section) as Tie;
    const wasThere =
      sheet.copy.stamped?.sections.some((old) => follower.successors.get(old) === section) ?? true;
    if (wasThere && !sheet.isNew) return false;
    const isLost =
      !this.isInStep &&
      ties.some(({ copy, own, before, after }) => copy === sheet.copy && own?.name && !before && !after);
    const obstacle = isLost
      ? "its place is not clear, since some sections of the translation name no original"
      : desk.isTaken(section.name, tie) && "the translation has that name already";
    if (obstacle) {
      desk.leave(tie, `"${section.name}" is new`, obstacle);
      return false;
    }
    desk.arrivals.set(tie, sheet);
    sheet.putAfter(this.place, () => skeletonSection(desk, tie, sheet));
    sheet.note("skeleton", this.place.from, `added "${section.name}" as untranslated`);
    return true;
  }
}

export function arrange(desk: Desk, files: Files): void {
  for (const tie of desk.findings.keys()) {
    const home = tie.home as Surveyed;
    if (tie.own?.name && hasChangedFile(tie) && !files.sheetFor(home))
      desk.leave(
        tie,
        `"${tie.own.name}" belongs in ${desk.listing.pathOf(home)}`,
        "no translated file could include that",
      );
  }
  for (const copy of desk.survey.copies)
    if (copy.pair.path.endsWith(".md") && desk.isChosen(copy)) files.sheetFor(copy);
  // Sheets are added on the way.
  for (const sheet of desk.sheets.values())
    if (desk.isChosen(sheet.copy)) new Arranger(desk, files, sheet).arrange();
}
