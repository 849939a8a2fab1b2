import { applyEdits, type Edit, newFile, type Revision } from "../../engine/source/edit.js";
import type { Section, Span } from "../source/Cutter.js";
import type { Wordings } from "../source/Wordings.js";
import type { Surveyed } from "../survey.js";
import { type Piece, piecesOf } from "./pieces.js";

/** What the update does at a place, or else has to leave to the translator. */
export interface Note {
  path: string;
  line: number;
  kind:
    | "example"
    | "reference"
    | "level"
    | "rename"
    | "menu"
    | "move"
    | "removal"
    | "skeleton"
    | "file"
    | "stamp"
    | "left";
  message: string;
}

/** Text that is put together when all edits are known. */
type Late = () => string;

function holdsOnlyMarker(text: string): boolean {
  return /^\s*(?:(?:@ignore|@c|<!--)\s+Translation of GIT committish: *\w+\s*(?:@end ignore|-->)?\s*)?$/i.test(
    text,
  );
}

/** A blank line keeps what follows out of the last paragraph. */
function endingInGap(text: string): string {
  return text === "" || text.endsWith("\n\n") ? text : text.endsWith("\n") ? `${text}\n` : `${text}\n\n`;
}

/** A translated file while it is being updated. Offsets are those of the text as it was read. */
export class Sheet {
  readonly text: string;
  readonly pieces: Piece[];
  readonly notes: Note[] = [];
  /** The pair whose translation it will be: another one if the original has been renamed. */
  home: Surveyed;
  /** Nothing of the manual is left in it. */
  isSpent = false;
  private readonly edits: Edit[] = [];
  /** An offset alone would not tell the end of one piece from the start of the next. */
  private readonly additions: (Edit & { piece: Piece })[] = [];
  private readonly replaced = new Map<Piece, Late>();
  private readonly followers = new Map<Piece, Late[]>();

  /** For a file that does not exist yet, `sections` are what it starts with. */
  constructor(
    readonly copy: Surveyed,
    readonly sections: readonly Section[],
    wordings: Wordings,
  ) {
    this.home = copy;
    this.text = sections[0]?.text ?? "";
    this.pieces = piecesOf(sections, wordings);
  }

  get isMarkdown(): boolean {
    return this.sections[0]?.syntax === "markdown";
  }

  get isNew(): boolean {
    return this.copy.translation === undefined;
  }

  pieceOf(section: Section): Piece {
    return this.pieces.find(({ sections }) => sections.includes(section)) as Piece;
  }

  note(kind: Note["kind"], at: number, message: string): void {
    const line = this.text.slice(0, at).split("\n").length;
    this.notes.push({ path: this.copy.pair.path, line, kind, message });
  }

  isEdited({ from, to }: Span): boolean {
    return this.edits.some((one) => one.from < to && from < one.to);
  }

  /** False if an earlier edit has changed that place. */
  edit(place: Span, text: string): boolean {
    if (this.isEdited(place)) return false;
    this.edits.push({ from: place.from, to: place.to, text });
    return true;
  }

  /** Adds whole lines to a section, at the start of one of its lines or at its end. */
  addLines(section: Section, at: number, lines: string): void {
    const lead = at > 0 && this.text[at - 1] !== "\n" ? "\n" : "";
    this.additions.push({ piece: this.pieceOf(section), from: at, to: at, text: lead + lines });
  }

  /** The piece with the edits that lie in it. */
  textOf(piece: Piece): string {
    const { from, to } = piece;
    const own = [
      ...this.additions.filter((one) => one.piece === piece),
      ...this.edits.filter((edit) => from <= edit.from && edit.from < to),
    ].map((edit) => ({ text: edit.text, from: edit.from - from, to: Math.min(to, edit.to) - from }));
    // Of edits that start at one place, the one that is applied last stands first.
    return applyEdits(this.text.slice(from, to), own.reverse());
  }

  replace(piece: Piece, text: Late): void {
    this.replaced.set(piece, text);
  }

  hasLost(piece: Piece): boolean {
    return this.replaced.has(piece);
  }

  putAfter(piece: Piece, text: Late): void {
    this.followers.set(piece, [...(this.followers.get(piece) ?? []), text]);
  }

  revisions(): Revision[] {
    const { path, encoding } = this.copy.pair;
    const edits = this.finalEdits();
    const read = { path, before: this.text, encoding };
    if (!this.isNew && this.home === this.copy && !this.isSpent)
      return edits.length ? [{ ...read, edits }] : [];
    const text = applyEdits(this.text, edits);
    // No manual reads a file with this ending.
    const written = { ...newFile(this.isSpent ? `${path}.removed` : this.home.pair.path, text), encoding };
    return [
      ...(this.isSpent && holdsOnlyMarker(text) ? [] : [written]),
      ...(this.isNew ? [] : [{ ...read, edits: [], isRemoved: true }]),
    ];
  }

  /** One for each run of pieces that differ. */
  private finalEdits(): Edit[] {
    const edits: Edit[] = [];
    for (const piece of this.pieces) {
      let text = this.replaced.get(piece)?.() ?? this.textOf(piece);
      for (const follower of this.followers.get(piece) ?? [])
        text = endingInGap(text) + endingInGap(follower());
      const { from, to } = piece;
      const last = edits.at(-1);
      if (text === this.text.slice(from, to)) continue;
      if (last?.to === from) Object.assign(last, { to, text: last.text + text });
      else edits.push({ from, to, text });
    }
    return edits;
  }
}
