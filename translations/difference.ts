/** What has changed in one section, less what its translation has taken over already. */
import { diffArrays } from "diff";
import type { Tie } from "./Copy.js";
import type { Keyed, Section } from "./source/Cutter.js";
import { newWords, type Side, sameWords } from "./source/sameWords.js";
import { rawText, sameMusic, sourceOf } from "./source/sections.js";
import type { Fixture } from "./source/Wording.js";
import type { Wordings } from "./source/Wordings.js";

export interface Difference {
  prose: boolean;
  music: boolean;
  /** The source differs, whether or not a reader can see that. */
  markup: boolean;
  words: number;
}

export interface Comparing {
  wordings: Wordings;
  /** Whether a link that led to `from` and leads to `to` has only followed its target. */
  isRenamed(from: Fixture, to: Fixture): boolean;
}

/** Each old thing with the one that took its place, where that is beyond doubt: as many went as came. */
export function replacements<Thing extends Keyed>(
  before: readonly Thing[],
  after: readonly Thing[],
): [Thing, Thing][] {
  if (
    before.length === 0 ||
    after.length === 0 ||
    before.every(({ key }, index) => key === after[index]?.key)
  )
    return [];
  const parts = diffArrays([...before], [...after], { comparator: (a, b) => a.key === b.key });
  return parts.flatMap(({ removed, value }, index) => {
    const next = parts[index + 1];
    const isEven = removed && next?.added && next.value.length === value.length;
    return isEven ? value.map((old, place): [Thing, Thing] => [old, next.value[place] as Thing]) : [];
  });
}

export function ofKind(fixtures: readonly Fixture[], wanted: Fixture["kind"]): Fixture[] {
  return fixtures.filter(({ kind }) => kind === wanted);
}

export function replacedFixtures(
  before: readonly Fixture[],
  after: readonly Fixture[],
): [Fixture, Fixture][] {
  return (["reference", "url", "code", "picture", "level"] as const).flatMap((kind) =>
    replacements(ofKind(before, kind), ofKind(after, kind)),
  );
}

export function twinsOf<Thing extends Keyed>({ key }: Keyed, among: readonly Thing[]): Thing[] {
  return among.filter((one) => one.key === key);
}

/** Whether the translation has what came, and no more of what went than the original has kept. */
export function hasTakenOver(
  own: readonly Keyed[],
  after: readonly Keyed[],
  gone: readonly Keyed[],
  come: readonly Keyed[],
): boolean {
  return (
    come.every((one) => twinsOf(one, own).length >= twinsOf(one, after).length) &&
    gone.every((one) => twinsOf(one, own).length <= twinsOf(one, after).length)
  );
}

function hasNewMusic(before: Section, after: Section, own: Section | undefined): boolean {
  if (sameMusic(before, after) || (own && sameMusic(own, after))) return false;
  if (!own) return true;
  const surplus = (some: Keyed[], others: Keyed[]): Keyed[] =>
    some.filter((one) => twinsOf(one, some).length > twinsOf(one, others).length);
  const [gone, come] = [surplus(before.music, after.music), surplus(after.music, before.music)];
  // An example that is only gone may live on in the translation, in a form of its own.
  const isSettled = come.length >= gone.length || own.music.length <= after.music.length;
  return gone.length + come.length === 0 || !isSettled || !hasTakenOver(own.music, after.music, gone, come);
}

export function differenceOf(tie: Tie, { wordings, isRenamed }: Comparing): Difference {
  const { own, before, after, guests = [] } = tie as Tie & Pick<Required<Tie>, "before" | "after">;
  const same = { prose: false, music: false, markup: false, words: 0 };
  if (rawText(before) === rawText(after)) return same;
  const brought = guests
    .flatMap((guest) => guest.music)
    .filter((one) => twinsOf(one, before.music).length === 0);
  const music = hasNewMusic(
    before,
    { ...after, music: after.music.filter((one) => twinsOf(one, brought).length === 0) },
    own,
  );
  const [old, now] = [wordings.of(before), wordings.of(after)];
  const replaced = replacedFixtures(old.fixtures, now.fixtures);
  const present = own && replaced.length ? wordings.of(own).fixtures : [];
  const done = replaced.filter(([was, is]) => hasTakenOver(present, now.fixtures, [was], [is]));
  const excused = replaced.filter((pair) => done.includes(pair) || isRenamed(...pair));
  const sides: [Side, Side] = [
    [old, excused.map(([was]) => was)],
    [now, [...excused.map(([, is]) => is), ...guests]],
  ];
  if (!sameWords(...sides)) return { prose: true, music, markup: true, words: newWords(...sides) };
  const markup =
    sourceOf(
      before,
      done.map(([was]) => was),
    ) !==
    sourceOf(
      after,
      done.map(([, is]) => is),
    );
  return { ...same, music, markup };
}
