/** Finds the notes of an example's sound in its picture. */
import type { PlacedSpot } from "../drawing/spots.js";
import { best, groupedBy } from "../lists.js";
import type { Sound, Written } from "./performances.js";

/** A spot, by its index, that shows a note from one share of its length to another. */
export interface Head {
  spot: number;
  from: number;
  to: number;
}

type Drawn = Pick<PlacedSpot, "origin" | "score" | "pitch"> & { spot: number; tick: number };

/** A note that is split at a bar line has further heads within its length. The heads of a ligature all stand at its start. */
function headsInScore(notes: readonly Written[], drawn: readonly Drawn[]): Head[][] {
  const byOrigin = groupedBy(drawn, ({ origin }) => origin);
  const onsets = new Set(notes.map(([origin, tick]) => `${tick} ${origin}`));
  return notes.map(([origin, start, length, pitch]) => {
    // All notes of a repeated chord have one place, and a chord's name stands for all its pitches.
    const placed = byOrigin.get(origin) ?? [];
    const isNamed = !placed.some((head) => head.pitch === pitch);
    const alike = placed.filter((head) => isNamed || head.pitch === pitch);
    const strays = alike.filter(({ tick }) => !onsets.has(`${tick} ${origin}`));
    const first = alike.filter(({ tick }) => tick === start);
    const ligated = first.length === 0 && strays.findLast(({ tick }) => tick < start);
    if (ligated) return [{ spot: ligated.spot, from: 0, to: 1 }];
    const own = [...first, ...strays.filter(({ tick }) => tick > start && tick < start + length - 1)];
    const share = (tick: number): number => (tick - start) / (length || 1);
    return own.map(({ spot, tick }) => {
      const next = own.find((other) => other.tick > tick);
      return { spot, from: share(tick), to: next ? share(next.tick) : 1 };
    });
  });
}

/** For each note of each score. `spots` are in the order of the music. */
export function headsOf(scores: Sound["scores"], spots: readonly PlacedSpot[]): Head[][][] {
  const notes = spots.flatMap(({ origin, score, tick, pitch }, spot) =>
    tick === undefined ? [] : [{ origin, score, tick, pitch, spot }],
  );
  const free = new Set(groupedBy(notes, ({ score }) => score).values());
  return scores.map(({ isInMarkup, notes: written }) => {
    const known = new Set(written.map(([origin, tick]) => `${tick} ${origin}`));
    const shared = (drawn: readonly Drawn[]): number =>
      new Set(drawn.map(({ origin, tick }) => `${tick} ${origin}`).filter((key) => known.has(key))).size;
    const own = best(
      [...free].filter(([first]) => isInMarkup === Number(first?.score) < 0),
      shared,
    );
    if (!own || shared(own) === 0) return [];
    free.delete(own);
    return headsInScore(written, own);
  });
}
