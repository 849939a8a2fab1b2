/** When each note of the source sounds. All times come from the MIDI file's notes, so that nothing can be lit in silence. */
import { best, groupedBy } from "../lists.js";
import { type NoteEvent, slack } from "./takes.js";

export interface MidiNote {
  track: number;
  key: number;
  start: number;
  end: number;
}

export interface Sounding {
  event: NoteEvent;
  start: number;
  end: number;
}

/** A key that is held in one track without a break. LilyPond merges and cuts unisons, so its notes do not tell whose they are. */
interface Run {
  track: number;
  start: number;
  end: number;
  onsets: number[];
  /** The onsets that a voice has accounted for. */
  claimed: Set<number>;
  soundings: Sounding[];
}

function runsByKey(notes: readonly MidiNote[]): Map<number, Run[]> {
  const runs = new Map<number, Run[]>();
  for (const { track, key, start, end } of notes.toSorted((a, b) => a.track - b.track || a.start - b.start)) {
    const own = runs.get(key) ?? [];
    const last = own.at(-1);
    if (last?.track === track && start <= last.end + slack) {
      last.end = Math.max(last.end, end);
      last.onsets.push(start);
    } else own.push({ track, start, end, onsets: [start], claimed: new Set(), soundings: [] });
    runs.set(key, own);
  }
  return runs;
}

interface Candidate {
  run: Run;
  /** Absent if the key is down already, as for the second note of a tie. */
  onset?: number;
}

function candidatesFor({ key, start }: NoteEvent, runs: ReadonlyMap<number, Run[]>): Candidate[] {
  return [...new Set([Math.floor(key), Math.ceil(key)])]
    .flatMap((whole) => runs.get(whole) ?? [])
    .filter((run) => run.start - slack <= start && start < run.end - slack)
    .map((run) => ({ run, onset: run.onsets.find((onset) => Math.abs(onset - start) <= slack) }));
}

function fitOf({ run, onset }: Candidate): number {
  return onset === undefined ? 1 : run.claimed.has(onset) ? 2 : 3;
}

/** A voice plays in the track that has most of its notes, but it may change its staff or instrument. */
function assign(voice: readonly NoteEvent[], runs: ReadonlyMap<number, Run[]>): void {
  const candidates = voice.map((event) => candidatesFor(event, runs));
  const votes = [...groupedBy(candidates.flat(), ({ run }) => run.track)].sort(([a], [b]) => a - b);
  const [home] = best(votes, ([, own]) => own.reduce((sum, one) => sum + fitOf(one), 0)) ?? [];
  for (const [index, event] of voice.entries()) {
    const chosen = best(candidates[index] ?? [], (one) => fitOf(one) + (one.run.track === home ? 3 : 0));
    if (!chosen) continue;
    const { run, onset } = chosen;
    if (onset !== undefined) run.claimed.add(onset);
    const start = onset ?? event.start;
    run.soundings.push({ event, start, end: Math.min(run.end, start + event.length) });
  }
}

/** A note ends when its voice strikes the key again, and lasts as long as nothing else explains the sound. */
function settle({ soundings, end }: Run): Sounding[] {
  const latest = new Map<string, Sounding>();
  let holder: Sounding | undefined;
  for (const sounding of soundings.sort((a, b) => a.start - b.start)) {
    const before = latest.get(sounding.event.voice);
    if (before && before.start < sounding.start) before.end = Math.min(before.end, sounding.start);
    latest.set(sounding.event.voice, sounding);
    if (holder) holder.end = Math.max(holder.end, sounding.start);
    if (!holder || sounding.end > holder.end) holder = sounding;
  }
  if (holder) holder.end = end;
  return soundings;
}

/** An event that no MIDI note bears out is left out. */
export function soundingsOf(events: readonly NoteEvent[], notes: readonly MidiNote[]): Sounding[] {
  const runs = runsByKey(notes);
  const voices = [...groupedBy(events, ({ voice }) => voice).values()];
  // The more notes a voice has, the surer it is of its track.
  for (const voice of voices.sort((a, b) => b.length - a.length)) assign(voice, runs);
  return [...runs.values()].flat().flatMap(settle);
}
