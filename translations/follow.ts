/** Finds what has become of each old section: by its name, and else by its text. */
import { distance } from "fastest-levenshtein";
import { groupedBy } from "../engine/lists.js";
import type { Copy, Version } from "./Copy.js";
import { shareManual } from "./pairs.js";
import type { Section } from "./source/Cutter.js";
import { essenceOf } from "./source/sameWords.js";
import { sourceOf } from "./source/sections.js";
import { wordsIn } from "./source/Wording.js";
import type { Wordings } from "./source/Wordings.js";

/** The share of their phrases that two sections need in common, by how many of their two neighbours are the same. */
const leastShares = [0.5, 0.45, 0.3];
const leastAbsorbed = 0.5;
/** Shorter texts are alike by chance. */
const fewestPhrases = 4;

/** Within one file. Where a name is there twice, as Markdown's often are, an unchanged text tells which is which. */
function pairByName(before: readonly Section[], after: readonly Section[]): [Section, Section][] {
  const named = groupedBy(after, ({ name }) => name);
  return [...groupedBy(before, ({ name }) => name)].flatMap(([name, olds]) => {
    const left = [...(named.get(name) ?? [])];
    const take = (old: Section, place: number): [Section, Section][] =>
      place < 0 ? [] : left.splice(place, 1).map((now) => [old, now]);
    const isPlain = olds.length === 1 && left.length <= 1;
    const same = isPlain
      ? []
      : olds.flatMap((old) =>
          take(
            old,
            left.findIndex((now) => sourceOf(now) === sourceOf(old)),
          ),
        );
    return [
      ...same,
      ...olds.filter((old) => !same.some(([one]) => one === old)).flatMap((old) => take(old, 0)),
    ];
  });
}

/** The same name but for its spelling, or with a letter more or less if `isNear`. */
function namesake(old: Section, now: Section, isNear: boolean): boolean {
  if (Math.abs(old.name.length - now.name.length) > 6) return false;
  const [was = "", is = ""] = [old, now].map(({ name }) => essenceOf(name).replaceAll(" ", ""));
  return (
    was === is ||
    (isNear && was.length > 8 && Math.abs(was.length - is.length) === 1 && distance(was, is) === 1)
  );
}

export class Follower {
  /** For each old section that lives on, today's. */
  readonly successors = new Map<Section, Section>();
  readonly homes = new Map<Section, Copy>();
  private readonly byName: Map<string, Section[]>;
  private readonly phrases = new Map<Section, Set<string>>();

  constructor(
    private readonly copies: readonly Copy[],
    private readonly wordings: Wordings,
  ) {
    for (const copy of copies) for (const section of copy.now) this.homes.set(section, copy);
    this.byName = groupedBy([...this.homes.keys()], ({ name }) => name);
  }

  /** Today's section of this name in a manual of `copy`. Only Texinfo's names are unique beyond their file. */
  named(name: string, copy: Copy): Section | undefined {
    const all = this.byName.get(name) ?? [];
    return (
      all.find((one) => this.homes.get(one) === (copy.heir ?? copy)) ??
      all.find(
        (one) =>
          name && one.syntax === "texinfo" && shareManual((this.homes.get(one) as Copy).pair, copy.pair),
      )
    );
  }

  /** No section of today is the new name of two of these versions' sections, or of one of the `others`, which have been followed. */
  follow(versions: readonly Version[], others: readonly Version[] = []): void {
    for (const { sections, copy, original } of versions) {
      const now = original === copy.pair.original ? (copy.heir ?? copy).now : [];
      for (const [old, current] of pairByName(sections, now)) this.successors.set(old, current);
      for (const old of sections.filter(({ name, syntax }) => name && syntax === "texinfo")) {
        const moved = now.some(({ name }) => name === old.name) ? undefined : this.named(old.name, copy);
        if (moved) this.successors.set(old, moved);
      }
    }
    const taken = new Set(
      [...versions, ...others].flatMap(({ sections }) =>
        sections.flatMap((old) => this.successors.get(old) ?? []),
      ),
    );
    const offers = versions.flatMap((version) => this.offersFor(version, taken));
    for (const { old, now } of offers.sort((a, b) => b.likeness - a.likeness)) {
      if (this.successors.has(old) || taken.has(now)) continue;
      this.successors.set(old, now);
      taken.add(now);
    }
  }

  /** Today's sections that have taken in most of a removed one's text: a single one, or else the new ones of its file. */
  absorbers(old: Section, copy: Copy): Section[] {
    const own = this.phrasesOf(old);
    if (own.size < 2 * fewestPhrases) return [];
    const single = this.within(copy).find(
      (now) => shared(own, this.phrasesOf(now)) > own.size * leastAbsorbed,
    );
    if (single) return [single];
    const known = new Set(this.successors.values());
    const parts = copy.now.filter(
      (now) => !known.has(now) && shared(own, this.phrasesOf(now)) > own.size / 10,
    );
    return shared(own, new Set(parts.flatMap((now) => [...this.phrasesOf(now)]))) > own.size * leastAbsorbed
      ? parts
      : [];
  }

  /** Git takes short files for one another that share only their heads, so the words must bear a rename out. */
  isHeir({ stamped }: Copy, { now }: Copy): boolean {
    const [was, is] = [stamped?.sections ?? [], now].map(
      (sections) =>
        new Set(
          sections
            .flatMap((one) => wordsIn(this.wordings.of(one).text))
            .map(essenceOf)
            .filter(({ length }) => length > 3),
        ),
    ) as [Set<string>, Set<string>];
    return stamped !== undefined && shared(was, is) >= Math.min(was.size, is.size) / 3;
  }

  private within(copy: Copy): Section[] {
    return this.copies.filter(({ pair }) => shareManual(pair, copy.pair)).flatMap(({ now }) => now);
  }

  private offersFor(
    { sections, copy }: Version,
    taken: ReadonlySet<Section>,
  ): { old: Section; now: Section; likeness: number }[] {
    const lost = sections.filter((old) => old.name && !this.successors.has(old));
    const fresh = lost.length ? this.within(copy).filter((now) => now.name && !taken.has(now)) : [];
    return lost.flatMap((old) => {
      const place = sections.indexOf(old);
      const [above, below] = [sections[place - 1], sections[place + 1]].map(
        (one) => one && this.successors.get(one),
      );
      return fresh.flatMap((now) => {
        const follows = above?.text === now.text && above.to === now.from;
        const precedes = below
          ? below.from === now.to && below.text === now.text
          : follows && !sections[place + 1];
        const likeness = this.likeness(old, now, follows, precedes);
        return likeness > 0 ? { old, now, likeness } : [];
      });
    });
  }

  /** 0 if `now` is not taken for `old`. It `follows` or `precedes` the same section as that did. */
  private likeness(old: Section, now: Section, follows: boolean, precedes: boolean): number {
    const neighbours = Number(follows) + Number(precedes);
    const [was, is] = [this.lengthOf(old), this.lengthOf(now)];
    const isNamesake = namesake(old, now, neighbours > 0);
    // Texts of very different lengths cannot be alike.
    if (!isNamesake && Math.min(was, is) < Math.max(was, is) / 6) return 0;
    const [some, others] = [this.phrasesOf(old), this.phrasesOf(now)];
    const size = some.size + others.size;
    const share = (2 * shared(some, others)) / Math.max(1, size);
    const score = share + neighbours / 10;
    if (isNamesake && (old.syntax === "texinfo" || share > 0 || size === 0)) return 1 + score;
    // A section that only leads to its subsections is known by them.
    if (size === 0) return precedes ? score : 0;
    return share >= (leastShares[neighbours] as number) && (neighbours > 0 || some.size >= fewestPhrases)
      ? score
      : 0;
  }

  private lengthOf(section: Section): number {
    return this.wordings.of(section).words + section.music.length;
  }

  /** Each word with the one before it, and each example. */
  private phrasesOf(section: Section): Set<string> {
    let phrases = this.phrases.get(section);
    if (!phrases) {
      const words = wordsIn(this.wordings.of(section).body).map(essenceOf);
      phrases = new Set([
        ...words.map((word, index) => `${words[index - 1]} ${word}`),
        ...section.music.map(({ key }) => key),
      ]);
      this.phrases.set(section, phrases);
    }
    return phrases;
  }
}

function shared(some: ReadonlySet<string>, others: ReadonlySet<string>): number {
  if (some.size > others.size) return shared(others, some);
  let count = 0;
  for (const one of some) if (others.has(one)) count++;
  return count;
}
