/** What there is to hear of an example, and which notes of its scores sound when. */
import { createRequire } from "node:module";
import type { Midi } from "@tonejs/midi";
import type { Origin } from "../drawing/spots.js";
import { best } from "../lists.js";
import { follow } from "./follow.js";
import { soundingsOf } from "./sounding.js";
import { type NoteEvent, type Take, takesIn } from "./takes.js";

/** Times are in milliseconds, and the loudness in hundredths. A drum has a negative key. */
export type Tone = [start: number, end: number, key: number, loudness: number];

/** A written note: its place in the source, its time and length in ticks, and its pitch. */
export type Written = [origin: Origin, tick: number, length: number, pitch: number];

export interface Performance {
  /** Its place among the product's MIDI files. */
  file: number;
  /** In the order of their starts, as are the lights. */
  tones: Tone[];
  /** From when to when a note of `Sound.scores` sounds. */
  lights: [start: number, end: number, score: number, note: number][];
}

export interface Sound {
  /** Those that the picture shows, in its order. */
  scores: { isInMarkup: boolean; notes: Written[] }[];
  performances: Performance[];
}

const percussionChannel = 9;
const semitonesPerBend = 2;

function milliseconds({ header }: Midi, ticks: number): number {
  return Math.round(1000 * header.ticksToSeconds(ticks));
}

function tonesOf(midi: Midi): Tone[] {
  const tones = midi.tracks.flatMap(({ notes, channel, pitchBends }) =>
    notes.map(({ ticks, durationTicks, midi: key, velocity }): Tone => {
      const bend = semitonesPerBend * (pitchBends.findLast((one) => one.ticks <= ticks)?.value ?? 0);
      return [
        milliseconds(midi, ticks),
        milliseconds(midi, ticks + durationTicks),
        channel === percussionChannel ? -key : Number((key + bend).toFixed(2)),
        Math.round(100 * velocity),
      ];
    }),
  );
  return tones.sort(([a], [b]) => a - b);
}

/** The share of a shown score's notes that a take plays; one in another key counts half. */
function shareOf(shown: Take, played: Take): number {
  const known = new Set(played.events.flatMap(({ origin, key }) => [origin, `${key} ${origin}`]));
  const hits = shown.events.flatMap(({ origin, key }) =>
    [origin, `${key} ${origin}`].filter((one) => known.has(one)),
  );
  return hits.length / (2 * shown.events.length || 1);
}

/**
 * The shown scores that a score for MIDI alone stands for: the one that it has most in common with, else the one
 * before it, and any other from which it takes further notes.
 */
function standsFor(take: Take, takes: readonly Take[]): Take[] {
  const place = takes.indexOf(take);
  const nearestFirst = [...takes.slice(0, place).reverse(), ...takes.slice(place)].filter(
    (one) => one.isShown,
  );
  const chosen: Take[] = [];
  let rest = take;
  for (;;) {
    const next = best(nearestFirst, (one) => shareOf(one, rest) - (one.isOwn || one.isInMarkup ? 1e-6 : 0));
    if (!next || (chosen.length > 0 && shareOf(next, rest) === 0)) return chosen;
    chosen.push(next);
    const taken = new Set(next.events.map(({ origin }) => origin));
    rest = { ...rest, events: rest.events.filter(({ origin }) => !taken.has(origin)) };
  }
}

/** The notes of these scores, each place of the source from the first that has it. */
function eventsOf(scores: readonly Take[]): NoteEvent[] {
  const taken = new Set<Origin>();
  return scores.flatMap(({ events }) => {
    const own = events.filter(({ origin }) => !taken.has(origin));
    for (const { origin } of own) taken.add(origin);
    return own;
  });
}

function lightsOf(
  take: Take,
  midi: Midi,
  scores: readonly Take[],
  shown: readonly Take[],
): Performance["lights"] {
  const notes = midi.tracks.flatMap(({ notes: own }, track) =>
    own.map(({ midi: key, ticks, durationTicks }) => ({
      track,
      key,
      start: ticks,
      end: ticks + durationTicks,
    })),
  );
  const written = take.isShown ? undefined : follow(take.events, eventsOf(scores));
  const places = new Map(
    scores.flatMap((score) =>
      score.events.map((event, note) => [event, [shown.indexOf(score), note]] as const),
    ),
  );
  return soundingsOf(take.events, notes)
    .flatMap(({ event, start, end }): Performance["lights"] => {
      const place = places.get(written?.get(event) ?? event);
      return place ? [[milliseconds(midi, start), milliseconds(midi, end), ...place]] : [];
    })
    .sort(([a], [b]) => a - b);
}

/** From the driver's notes and the MIDI files in base64. Undefined unless the example was only performed. */
export function soundOf(notes: string, files: readonly string[]): Sound | undefined {
  const takes = takesIn(notes);
  if (takes.length === 0 || takes.length !== files.length) return undefined;
  const { Midi: Reader }: { Midi: typeof Midi } = createRequire(import.meta.url)("@tonejs/midi");
  const shown = takes.filter(({ isShown }) => isShown);
  const heard = takes.flatMap((take, file) => {
    // A score that is skipped to its end leaves no file.
    const midi = files[file] ? new Reader(Buffer.from(files[file], "base64")) : undefined;
    if (!midi?.tracks.some((track) => track.notes.length > 0)) return [];
    return [{ take, file, midi, scores: take.isShown ? [take] : standsFor(take, takes) }];
  });
  const replaced = new Set(heard.flatMap(({ take, scores }) => (take.isShown ? [] : scores)));
  return {
    scores: shown.map(({ isInMarkup, events }) => ({
      isInMarkup,
      notes: events.map(({ origin, tick, length, pitch }) => [origin, tick, length, pitch]),
    })),
    performances: heard
      .filter(({ take }) => take.isOwn || !replaced.has(take))
      .map(({ take, file, midi, scores }) => ({
        file,
        tones: tonesOf(midi),
        lights: lightsOf(take, midi, scores, shown),
      })),
  };
}
