/** Reads what `driver/sound.scm` noted while an example's scores were performed. */
import type { Origin } from "../drawing/spots.js";
import { originOf } from "../lilypond/origins.js";

/** A note of the source as a performer got it. Times are in ticks. */
export interface NoteEvent {
  voice: string;
  /** In its score. */
  tick: number;
  /** When it may first be played: the notes of a tremolo are written one after the other, but alternate from its start. */
  earliest: number;
  /** In the MIDI file. */
  start: number;
  length: number;
  /** With a fraction for a microtone. */
  key: number;
  /** As it is written, in semitones from middle C. */
  pitch: number;
  origin: Origin;
  /** The places of the expressions around it, the innermost first. */
  way: string[];
}

/** One score with one `\midi` block. */
export interface Take {
  /** The score is in the picture too. */
  isShown: boolean;
  isInMarkup: boolean;
  /** The block is the author's. */
  isOwn: boolean;
  events: NoteEvent[];
}

/** Times that are rounded in different ways differ by up to this. */
export const slack = 2;

/** In the order of their MIDI files. */
export function takesIn(notes: string): Take[] {
  const takes: Take[] = [];
  let take: Take | undefined;
  let begin = 0;
  for (const [, line = ""] of notes.matchAll(/^sound (.*)$/gm)) {
    const [kind, ...words] = line.split(" ");
    if (kind === "score")
      take = {
        isShown: words[0] !== "hidden",
        isInMarkup: words[0] === "markup",
        isOwn: words[1] === "own",
        events: [],
      };
    else if (kind === "begin") begin = Number(words[0]);
    else if (kind === "written" && take) takes.push(take);
    else if (kind === "note") {
      const [tick = 0, earliest = 0, skipped = 0, length = 0, key = 0, pitch = 0] = words
        .slice(1, 7)
        .map(Number);
      const [voice = "", file, ends, way = ""] = words.toSpliced(1, 6);
      const start = tick + skipped - begin;
      const origin = originOf(file, ends);
      take?.events.push({
        voice,
        tick,
        earliest,
        start,
        length,
        key,
        pitch,
        origin,
        way: way.split("/").reverse(),
      });
    }
  }
  return takes;
}
