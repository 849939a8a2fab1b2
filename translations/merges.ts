/** Finds the sections that have lost their nodes, and stand word for word within a neighbour. */
import type { Merge, Tie } from "./Copy.js";
import { twinsOf } from "./difference.js";
import type { Follower } from "./follow.js";
import type { Section, Span } from "./source/Cutter.js";
import { essenceOf, tokenPattern } from "./source/sameWords.js";
import type { Wordings } from "./source/Wordings.js";

/** A shorter text without music may be there by chance. */
const fewestWords = 6;

type Word = Span & { key: string };

function wordsOf(text: string): Word[] {
  return [...text.matchAll(tokenPattern)]
    .map(({ 0: token, index }) => ({ from: index, to: index + token.length, key: essenceOf(token) }))
    .filter(({ key }) => key);
}

function find(wanted: readonly Word[], words: readonly Word[]): Span | undefined {
  const start = words.findIndex((_, at) => wanted.every(({ key }, index) => words[at + index]?.key === key));
  const [first, last] = [words[start], words[start + wanted.length - 1]];
  return first && last && { from: first.from, to: last.to };
}

/** Today's sections from the last one above the old section that lives on, up to the next. */
function hostsOf({ before, version }: Required<Tie>, { successors, homes }: Follower): Section[] {
  const place = version.sections.indexOf(before);
  const [above] = version.sections
    .slice(0, place)
    .flatMap((old) => successors.get(old) ?? [])
    .slice(-1);
  const [below] = version.sections.slice(place).flatMap((old) => successors.get(old) ?? []);
  const now = (above && homes.get(above)?.now) ?? [];
  const [first, last] = [above, below].map((one) => now.indexOf(one as Section)) as [number, number];
  return now.slice(first, last > first ? last + 1 : undefined);
}

export function noteMerges(ties: readonly Tie[], follower: Follower, wordings: Wordings): void {
  const known = new Map<Section, Word[]>();
  for (const tie of ties) {
    const { own, before } = tie;
    if (!own?.name || !before || tie.after) continue;
    const { text, body } = wordings.of(before);
    const versions = [text, body]
      .map(wordsOf)
      .filter(({ length }) => length >= (before.music.length ? 1 : fewestWords));
    for (const host of versions.length ? hostsOf(tie as Required<Tie>, follower) : []) {
      // The translation may have been given today's examples already.
      const { music } =
        [before, own].find(
          (one) =>
            one.music.length === before.music.length &&
            one.music.every((example) => twinsOf(example, host.music).length > 0),
        ) ?? {};
      if (!music) continue;
      const words = known.get(host) ?? wordsOf(wordings.of(host).text);
      known.set(host, words);
      const [shown] = versions.flatMap((wanted) => find(wanted, words) ?? []);
      if (!shown) continue;
      const merge: Merge = { host, shown, music };
      tie.merge = merge;
      for (const other of ties.filter(({ after }) => after === host))
        other.guests = [...(other.guests ?? []), merge];
      break;
    }
  }
}
