/** Which files a translation has after the update, and which includes which. */
import { join } from "node:path";
import { slashedWay } from "../../builder/document/paths.js";
import { editionOf } from "../../builder/project/Project.js";
import { applyEdits } from "../../engine/source/edit.js";
import type { Copy } from "../Copy.js";
import { ofKind } from "../difference.js";
import { includedFile } from "../includes.js";
import { stampEdit } from "../marker.js";
import { isLeftAlone } from "../skeleton.js";
import type { Section } from "../source/Cutter.js";
import { sectionsOf } from "../source/sections.js";
import type { Surveyed } from "../survey.js";
import type { Desk } from "./Desk.js";
import { type Piece, piecesOf } from "./pieces.js";
import { Sheet } from "./Sheet.js";

/** A piece of a translated file. */
export interface Placed {
  sheet: Sheet;
  piece: Piece;
}

export class Files {
  /** The pieces of today's originals. */
  readonly today = new Map<Copy, Piece[]>();
  /** By the pair that they include: the originals, and the translation's lines. */
  private readonly includers = new Map<Copy, Surveyed>();
  private readonly includes = new Map<Copy, Placed>();

  constructor(private readonly desk: Desk) {
    for (const copy of desk.survey.copies.filter(({ now }) => now.length > 0)) {
      this.today.set(copy, piecesOf(copy.now, desk.listing.wordings));
      for (const piece of this.today.get(copy) ?? []) {
        const included = this.includedBy(piece, copy, "original");
        if (included) this.includers.set(included, copy);
      }
    }
    for (const sheet of desk.sheets.values()) {
      const heir = sheet.copy.heir as Surveyed | undefined;
      if (!heir || !desk.isChosen(sheet.copy) || desk.sheetAt(heir)) continue;
      sheet.home = heir;
      sheet.note("file", 0, `renamed the file to ${desk.listing.pathOf(heir)}, like its original`);
    }
    for (const sheet of desk.sheets.values()) {
      for (const piece of sheet.pieces) {
        const included = this.includedBy(piece, sheet.copy, "path");
        if (included) this.includes.set(desk.sheets.get(included)?.home ?? included, { sheet, piece });
      }
    }
  }

  /** The translation's line for an include of `home`'s original. */
  includeFor(piece: Piece, home: Copy): Placed | undefined {
    const included = this.includedBy(piece, home, "original");
    return included && this.includes.get(included);
  }

  /** The last names of the files with nodes that some sections include. */
  includedIn(sections: readonly Section[]): string[] {
    return sections.flatMap((section) =>
      ofKind(this.desk.listing.wordings.of(section).fixtures, "include").map(({ key }) => key),
    );
  }

  /** The pair's translation, which is started if it can be part of a translated manual. */
  sheetFor(home: Surveyed, below: readonly Copy[] = []): Sheet | undefined {
    const { desk } = this;
    const known = desk.sheetAt(home);
    const [start] = this.today.get(home) ?? [];
    if (known || !start || start.sections.length > 1 || below.includes(home)) return known;
    const { path, manual, language } = home.pair;
    const includer = this.includers.get(home);
    const canJoin = path.endsWith(".md")
      ? editionOf(desk.project, manual, language) && home.now.length > 1
      : includer && this.sheetFor(includer, [...below, home]);
    if (!canJoin) return undefined;
    const text = (home.now[0] as Section).text.slice(0, start.to);
    const sections = sectionsOf(applyEdits(text, [stampEdit(path, text, desk.head)]), path, false);
    const sheet = new Sheet(home, sections, desk.listing.wordings);
    sheet.note("file", 0, "started the file");
    desk.sheets.set(home, sheet);
    return sheet;
  }

  addInclude(piece: Piece, sheet: Sheet, place: Piece): void {
    const { name = "", key = "" } = piece.include ?? {};
    const included = this.includedBy(piece, sheet.home, "original");
    const { stamped, own } = sheet.copy;
    const isNew = sheet.isNew || (stamped && !this.includedIn(stamped.sections).includes(key));
    // One that the translator has left out stays out, unless sections have moved there.
    if (!included || this.includedIn(own).includes(key) || !(isNew || this.isStarted(included))) return;
    if (!isLeftAlone(name)) this.sheetFor(included);
    sheet.putAfter(place, () => `@include ${this.includeName(name, included)}\n`);
    sheet.note("file", place.from, `included ${this.includeName(name, included)}`);
  }

  /** The translation may have included the original itself, or the file under its old name. */
  renameInclude(piece: Piece, { sheet, piece: { include } }: Placed, home: Copy): void {
    const included = this.includedBy(piece, home, "original") as Surveyed;
    const name = this.includeName(piece.include?.name ?? "", included);
    if (
      include &&
      this.isStarted(included) &&
      name !== include.name &&
      sheet.edit(include, `@include ${name}`)
    )
      sheet.note("file", include.from, `included ${name} in place of ${include.name}`);
  }

  /** Takes away the files whose originals are gone, once nothing of the manual is left in them. */
  clearAway(): void {
    const { desk } = this;
    for (const sheet of desk.sheets.values()) {
      const [first, ...rest] = sheet.pieces as [Piece, ...Piece[]];
      if (sheet.home.now.length > 0 || rest.length === 0 || !rest.every((piece) => sheet.hasLost(piece)))
        continue;
      const hasWords = first.sections.some(
        (section) => section.name || desk.listing.wordings.of(section).words > 0,
      );
      const line = this.includes.get(sheet.copy);
      if (hasWords || desk.anchored.has(sheet) || !(line || sheet.isMarkdown)) continue;
      sheet.isSpent = true;
      if (line?.piece.include) line.sheet.edit(line.piece.include, "");
      sheet.note(
        "file",
        0,
        "took the file out of the manual; if it still holds anything, it gets the ending .removed",
      );
    }
  }

  private isStarted(home: Surveyed): boolean {
    return home.translation === undefined && this.desk.sheetAt(home) !== undefined;
  }

  private includedBy({ include }: Piece, { pair }: Copy, side: "original" | "path"): Surveyed | undefined {
    if (!include) return undefined;
    const { project, sources, survey } = this.desk;
    const language = side === "path" ? pair.language : project.sourceLanguage;
    const [edition] = pair.manuals.flatMap((manual) => editionOf(project, manual, language) ?? []);
    const path = edition && includedFile(include.name, pair[side], edition, sources);
    return survey.copies.find((copy) => copy.pair.path === path || copy.pair.original === path);
  }

  /** The name by which a translation includes what the original includes as `name`. */
  private includeName(name: string, included: Copy): string {
    const { folder } = this.desk.project;
    const isFromFolder = this.desk.sheetAt(included) && join(folder, name) === included.pair.original;
    return isFromFolder ? slashedWay(folder, included.pair.path) : name;
  }
}
