import { diffArrays } from "diff";
import { byName, countWords, type Section } from "./sections.js";

export interface SectionChange {
  /** The original's name; "" for the text before the first node, or of a file without nodes. */
  name: string;
  change: "changed" | "added" | "removed" | "moved";
  /** Whether the prose changed, as opposed to the music only. */
  prose: boolean;
  music: boolean;
  /** How many of today's words the old text lacks. */
  words: number;
  /** The lines that it has in the translation, or the line after which it belongs. */
  line: number;
  lastLine: number;
}

function newWords(before: string, after: string): number {
  const counts = new Map<string, number>();
  for (const word of before.split(" ")) counts.set(word, (counts.get(word) ?? 0) + 1);
  return after.split(" ").filter((word) => {
    const left = counts.get(word) ?? 0;
    counts.set(word, left - 1);
    return word && left <= 0;
  }).length;
}

function musicOf({ music }: Section): string {
  return music.map(({ key }) => key).join("\n");
}

/** Whether two versions differ in anything that a translator must act on. */
export function differ(before: readonly Section[], after: readonly Section[]): boolean {
  const whole = (sections: readonly Section[]): string =>
    sections.map((one) => `${one.name}\0${one.prose}\0${musicOf(one)}`).join("\0");
  return whole(before) !== whole(after);
}

/** What changed from the original that a translation follows to today's, with its place in the translation. */
export function compareSections(
  before: readonly Section[],
  after: readonly Section[],
  translation: readonly Section[],
): SectionChange[] {
  const [old, current, translated] = [byName(before), byName(after), byName(translation)];
  const common = (own: Map<string, Section>, other: Map<string, Section>): string[] =>
    [...own.keys()].filter((name) => other.has(name));
  const moved = new Set(
    diffArrays(common(old, current), common(current, old)).flatMap(({ added, value }) =>
      added ? value : [],
    ),
  );
  const changes: SectionChange[] = [];
  let place = { line: 1, lastLine: 0 };
  const locate = (name: string): typeof place => {
    const own = translated.get(name);
    const next = own && translation[translation.indexOf(own) + 1];
    // A section that the translation lacks takes up no lines.
    place = own
      ? { line: own.line, lastLine: next ? next.line - 1 : Number.MAX_SAFE_INTEGER }
      : { line: place.line, lastLine: 0 };
    return place;
  };
  for (const [name, section] of current) {
    const earlier = old.get(name);
    const where = locate(name);
    const prose = section.prose !== (earlier?.prose ?? "");
    const music = musicOf(section) !== (earlier ? musicOf(earlier) : "");
    if (!earlier)
      changes.push({ name, change: "added", prose: true, music, words: countWords(section.prose), ...where });
    else if (prose || music)
      changes.push({
        name,
        change: "changed",
        prose,
        music,
        words: prose ? newWords(earlier.prose, section.prose) : 0,
        ...where,
      });
    else if (moved.has(name)) changes.push({ name, change: "moved", prose, music, words: 0, ...where });
  }
  for (const name of old.keys())
    if (!current.has(name))
      changes.push({ name, change: "removed", prose: true, music: false, words: 0, ...locate(name) });
  return changes;
}

export interface Drift {
  kind: "missing" | "extra" | "unknown-original";
  node: string;
  line?: number;
}

/** Where a translation's nodes are not the original's. `allNames` are the nodes of every original file. */
export function findDrift(
  original: readonly Section[],
  translation: readonly Section[],
  allNames: ReadonlySet<string>,
): Drift[] {
  const [wanted, present] = [byName(original), byName(translation)];
  return [
    ...[...wanted.keys()]
      .filter((name) => !present.has(name))
      .map((node): Drift => ({ kind: "missing", node })),
    ...[...present]
      .filter(([name]) => !wanted.has(name))
      .map(
        ([node, { translationOf, line }]): Drift => ({
          kind: translationOf && !allNames.has(translationOf) ? "unknown-original" : "extra",
          node,
          line,
        }),
      ),
  ];
}
