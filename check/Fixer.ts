import type { MenuEntry, Place, Reference } from "../builder/document/tree.js";
import type { Edition } from "../builder/project/Project.js";
import type { Edit, Revision } from "../engine/source/edit.js";
import type { Build } from "../site/context/Build.js";
import { menuFix, namePattern, offsetOf, referenceFix } from "./fixes.js";
import { differenceOf } from "./slips.js";
import type { WrongMenu } from "./structure.js";
import { WrittenText } from "./WrittenText.js";

/** What a check found in one edition that a fix might mend. */
export interface Findings {
  edition: Edition;
  /** An error or a missing part may hide nodes. */
  isReadWhole: boolean;
  references: Reference[];
  /** For a reference without a target, the one name that is like it. */
  corrections: Map<Reference, string>;
  /** Given the names that the entries are sure to mean. */
  wrongMenus(corrected: (entry: MenuEntry) => string | undefined): WrongMenu[];
}

/** Says what is left alone, and why. */
export interface Note {
  place: Place;
  message: string;
}

function wordsPattern(name: string, before = "", flags = "iu"): RegExp {
  return new RegExp(`${before}(?<!\\p{L})${namePattern(name)}(?!\\p{L})`, flags);
}

/** Decides which fixes are beyond doubt. */
export class Fixer {
  private readonly notes: Note[] = [];
  private readonly texts = new Map<Edition, WrittenText>();
  private readonly proposals = new Map<string, Map<Edition, Edit[]>>();

  constructor(private readonly build: Build) {}

  consider(findings: Findings): void {
    const { edition, corrections, references } = findings;
    if (!findings.isReadWhole) {
      const message = "nothing is fixed in this manual while it cannot be read whole";
      this.notes.push({ place: { file: edition.path, line: 1, column: 1 }, message });
      return;
    }
    const sure = new Map(
      [...corrections].filter(([reference, name]) => this.isSure(findings, reference, name)),
    );
    for (const [{ node, position }, name] of [...corrections].filter(([reference]) => !sure.has(reference)))
      this.notes.push({ place: position.start, message: `"${node}" stays, since it may not mean "${name}"` });
    const own = this.textOf(edition);
    const corrected = ({ reference }: MenuEntry): string | undefined => sure.get(reference);
    const isGone = ({ reference: { node } }: MenuEntry): boolean =>
      own.isComplete &&
      !own.has(
        wordsPattern(node, "", "u"),
        references.filter((one) => one.node === node),
      );
    for (const wrong of findings.wrongMenus(corrected)) {
      // An entry outside the node's conditional would be a broken one for other readers.
      const wanted = wrong.wanted.filter(
        ({ entry, division }) =>
          entry || !(division.node && this.isConditional(own, division.node.position.start)),
      );
      const needless = [...wrong.strays, ...wrong.dead.filter(isGone)];
      this.propose(edition, wrong.menu.position.start.file, (text) =>
        menuFix(text, { menu: wrong.menu, wanted, needless }, corrected),
      );
    }
    for (const [reference, name] of sure)
      this.propose(edition, reference.position.start.file, (text) => referenceFix(text, reference, name));
  }

  /** A file that several manuals include gets the edits that all of them want. A translation has no say in an original. */
  conclude(): { revisions: Revision[]; notes: Note[] } {
    const { editions, sourceLanguage } = this.build.project;
    const revisions = [...this.proposals].flatMap(([path, proposed]) => {
      const readers = editions.filter((edition) => this.textOf(edition).files.has(path));
      const originals = readers.filter(({ language }) => language === sourceLanguage);
      const owners = originals.length ? originals : readers;
      const [first = [], ...others] = owners.map((edition) => proposed.get(edition) ?? []);
      const edits = first.filter((edit) =>
        others.every((own) => own.some((one) => JSON.stringify(one) === JSON.stringify(edit))),
      );
      if (edits.length < Math.max(...owners.map((edition) => proposed.get(edition)?.length ?? 0)))
        this.notes.push({
          place: { file: path, line: 1, column: 1 },
          message: "some fixes are left out, since they may not suit every manual that includes this file",
        });
      const { files, encoding } = this.textOf(owners[0] as Edition);
      return edits.length ? [{ path, before: files.get(path), edits, encoding }] : [];
    });
    return { revisions, notes: this.notes };
  }

  private textOf(edition: Edition): WrittenText {
    const text = this.texts.get(edition) ?? new WrittenText(edition, this.build.disk);
    this.texts.set(edition, text);
    return text;
  }

  /** A name that is written anywhere else is no slip. */
  private isSure({ edition, references }: Findings, { node, manual }: Reference, name: string): boolean {
    const difference = differenceOf(node, name);
    if (!difference) return false;
    const { editions, preset, sourceLanguage } = this.build.project;
    const manuals = manual === undefined ? [edition.manual] : [manual, preset?.manualName(manual)];
    const { misspelled } = difference;
    const elsewhere = misspelled ? wordsPattern(misspelled) : wordsPattern(node, "@(?:node|anchor).*", "u");
    const alike = references.filter((one) => one.node === node);
    return editions
      .filter(
        (one) => manuals.includes(one.manual) && [edition.language, sourceLanguage].includes(one.language),
      )
      .map((one) => this.textOf(one))
      .every((text) => text.isComplete && !text.has(elsewhere, alike));
  }

  private isConditional({ files }: WrittenText, place: Place): boolean {
    const text = files.get(place.file) ?? "";
    const count = (pattern: RegExp): number =>
      text.slice(0, offsetOf(text, place)).match(pattern)?.length ?? 0;
    return count(/^[ \t]*@if\w+/gm) > count(/^[ \t]*@end[ \t]+if/gm);
  }

  private propose(edition: Edition, file: string, make: (text: string) => Edit | undefined): void {
    const text = this.textOf(edition).files.get(file);
    const edit = text === undefined ? undefined : make(text);
    if (!edit || text?.slice(edit.from, edit.to) === edit.text) return;
    const proposed = this.proposals.get(file) ?? new Map<Edition, Edit[]>();
    const known = proposed.get(edition) ?? [];
    if (!known.some(({ from, to }) => from < edit.to && edit.from < to))
      proposed.set(edition, [...known, edit]);
    this.proposals.set(file, proposed);
  }
}
