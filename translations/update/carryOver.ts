/** Gives a translated section the original's new examples, links and levels, where it had left the old ones as they were. */
import { commands } from "../../builder/texinfo/commands.js";
import type { Tie } from "../Copy.js";
import {
  type Comparing,
  differenceOf,
  hasTakenOver,
  ofKind,
  replacedFixtures,
  replacements,
  twinsOf,
} from "../difference.js";
import type { Keyed, Section } from "../source/Cutter.js";
import { sameWords } from "../source/sameWords.js";
import { sourceOf } from "../source/sections.js";
import type { Fixture } from "../source/Wording.js";
import { copyOf, musicUpdates } from "../syncMusic.js";
import type { Sheet } from "./Sheet.js";

const things: Partial<Record<Fixture["kind"], string>> = {
  code: "a block of code",
  picture: "a picture",
  url: "a link",
  reference: "a reference",
};

/** Whether the pairs are all that tells the two lists apart. */
function explain(
  pairs: readonly [Keyed, Keyed][],
  before: readonly Keyed[],
  after: readonly Keyed[],
): boolean {
  const next = new Map(pairs);
  return (
    before.length === after.length &&
    before.every((old, index) => (next.get(old) ?? old).key === after[index]?.key)
  );
}

/** A Markdown heading that is underlined has no marks to replace. */
function setLevel(sheet: Sheet, own: Section, title: Fixture, level: string): void {
  const written = own.syntax === "texinfo" ? `@${level}` : level;
  if (title.from < title.to) sheet.edit(title, written);
  else
    sheet.edit(
      { from: own.from, to: own.bodyStart },
      `${level} ${own.text.slice(own.from, own.text.indexOf("\n", own.from))}\n`,
    );
  sheet.note("level", title.from, `changed a title's level to ${written}`);
}

/** `isMoved`: its level must suit the new place, whatever the translator had chosen for the old. */
function carryLevels(sheet: Sheet, tie: Tie, isMoved: boolean, { wordings }: Comparing): void {
  const { own, before, after } = tie as Required<Tie>;
  const [old = [], now = [], present = []] = [before, after, own].map((one) =>
    ofKind(wordings.of(one).fixtures, "level"),
  );
  const count = old.length === now.length && now.length === present.length ? now.length : 1;
  for (const [index, title] of present.slice(0, count).entries()) {
    const level = now[index]?.key;
    if (level && level !== title.key && (isMoved || level !== old[index]?.key))
      setLevel(sheet, own, title, level);
  }
}

/** Returns whether that is all of the music's change. */
function carryMusic(sheet: Sheet, tie: Tie, comparing: Comparing): boolean {
  const { before, after } = tie as Required<Tie>;
  if (!differenceOf(tie, comparing).music) return true;
  const { updates, kept } = musicUpdates(tie);
  for (const update of updates)
    if (sheet.edit(update, update.text)) sheet.note("example", update.from, "updated an example");
  return (
    kept === 0 &&
    updates.length > 0 &&
    explain(replacements(before.music, after.music), before.music, after.music)
  );
}

/** A snippet's description is a string with escapes of its own, and a macro may not exist in this language. */
function canHold(sheet: Sheet, source: string): boolean {
  if (sheet.copy.pair.path.endsWith(".texidoc") && /["\\]/.test(source)) return false;
  const calls =
    sheet.isMarkdown || source.startsWith("@verbatim")
      ? []
      : [...source.matchAll(/@(?:([A-Za-z][\w-]*)|.)/g)];
  return calls.every(([call, name]) => !name || commands.has(name) || sheet.text.includes(call));
}

/** Returns whether that leaves nothing of the change for the translator. */
export function carryOver(sheet: Sheet, tie: Tie, isMoved: boolean, comparing: Comparing): boolean {
  const { own, before, after } = tie as Required<Tie>;
  const [old, now] = [comparing.wordings.of(before), comparing.wordings.of(after)];
  const present = comparing.wordings.of(own).fixtures;
  carryLevels(sheet, tie, isMoved, comparing);
  const hasMusic = carryMusic(sheet, tie, comparing);
  // Code comes first, since a link may stand within it.
  const pairs = replacedFixtures(old.fixtures, now.fixtures)
    .filter(([{ kind }]) => things[kind])
    .sort(([a], [b]) => Number(b.kind === "code") - Number(a.kind === "code"));
  const isSameText = sameWords([old, pairs.map(([was]) => was)], [now, pairs.map(([, is]) => is)]);
  const carry = ([was, is]: [Fixture, Fixture]): boolean => {
    if (hasTakenOver(present, now.fixtures, [was], [is])) return true;
    const isRenamed = comparing.isRenamed(was, is);
    const copy = copyOf(was, old.fixtures, present);
    if (!copy) return isRenamed && twinsOf(was, present).length === 0;
    const source = after.text.slice(is.from, is.to);
    // Under words that have changed, another link or picture may be about something else.
    if (
      !(isSameText || isRenamed || was.kind === "code") ||
      was.manual !== is.manual ||
      !canHold(sheet, source)
    )
      return false;
    if (sheet.edit(copy, source))
      sheet.note(
        was.kind === "code" ? "example" : "reference",
        copy.from,
        `updated ${things[was.kind]}${is.target ? ` to "${is.target}"` : ""}`,
      );
    return true;
  };
  const areCarried = pairs.map(carry).every(Boolean);
  const carried = (all: readonly Fixture[]): Fixture[] => all.filter(({ kind }) => things[kind]);
  return (
    hasMusic &&
    areCarried &&
    explain(pairs, carried(old.fixtures), carried(now.fixtures)) &&
    sourceOf(before, old.fixtures) === sourceOf(after, now.fixtures)
  );
}
