/** What a page needs to tie an example's picture, source and sound together. The theme's `explore/` reads it. */
import { type PlacedSpot, placedSpots } from "../../engine/drawing/spots.js";
import type { Product } from "../../engine/lilypond/job.js";
import { characterColumn } from "../../engine/lilypond/log.js";
import { type Ends, endsOf } from "../../engine/lilypond/origins.js";
import { type Head, headsOf } from "../../engine/sound/heads.js";
import type { Performance, Tone } from "../../engine/sound/performances.js";
import { type Range, shownRanges } from "../document/shownRanges.js";
import type { Music } from "../document/tree.js";

/** Raise it when the data would differ, since browsers keep the files. */
export const explorationVersion = 1;

type Light = [start: number, end: number, spot: number];

export interface Exploration {
  /** That of the shown source. */
  length: number;
  /** Left, top, width and height in ten-thousandths of the picture, and the range in the shown source if there is one. */
  spots: number[][];
  /** So many of the spots are notes. They come first, in the order of the music. */
  notes: number;
  performances: { tones: Tone[]; lights: Light[]; midi: string }[];
}

/** LilyPond then counts lines as it is told to. */
export function hasOwnLineNumbers({ source }: Music): boolean {
  return source.includes("\\sourcefileline");
}

/** Gives ranges of `source`, which starts after so many lines of the engraved file. */
function rangesIn(source: string, linesBefore: number): (ends: Ends) => Range | undefined {
  const lines = source.trimEnd().split("\n");
  const starts = [0, ...[...source.matchAll(/\n/g)].map(({ index }) => index + 1)].slice(0, lines.length);
  const offsetOf = ([line, column]: Ends["start"]): number => {
    const text = lines[line - linesBefore - 1] ?? "";
    const isPlain = !/[\t\ud800-\udbff]/.test(text);
    const before = isPlain
      ? column
      : [...text].slice(0, characterColumn(column + 1, text) - 1).join("").length;
    return (starts[line - linesBefore - 1] ?? Number.NaN) + before;
  };
  return ({ file, start, end }) => {
    const [from, to] = [offsetOf(start), offsetOf(end)];
    return file === "" && from < to ? [from, from + source.slice(from, to).trimEnd().length] : undefined;
  };
}

function inOrder(a: PlacedSpot, b: PlacedSpot): number {
  const last = Number.MAX_SAFE_INTEGER;
  return (
    Math.abs(a.score ?? last) - Math.abs(b.score ?? last) ||
    (a.tick ?? 0) - (b.tick ?? 0) ||
    a.area[1] - b.area[1] ||
    a.area[0] - b.area[0]
  );
}

/** The notes of a chord may all lead to the same spots, as with `q` or a chord's name. */
function lightsOnSpots(lights: Performance["lights"], heads: readonly Head[][][]): Light[] {
  const all = lights.flatMap(([start, end, score, note]) =>
    (heads[score]?.[note] ?? []).map(
      ({ spot, from, to }): Light => [
        Math.round(start + from * (end - start)),
        Math.round(start + to * (end - start)),
        spot,
      ],
    ),
  );
  return [...new Map(all.map((light) => [`${light}`, light])).values()];
}

/** `sounded` is the product of the example's sound. */
export function explorationOf(
  music: Music,
  linesBefore: number,
  { picture }: Product,
  sounded: Product | undefined,
): Exploration {
  const isListed = music.options.verbatim && !hasOwnLineNumbers(music);
  const [inSource, inShown] = [
    rangesIn(music.source, linesBefore),
    isListed ? shownRanges(music) : undefined,
  ];
  const spots = placedSpots(picture)
    .sort(inOrder)
    .flatMap((spot) => {
      const ends = inShown && endsOf(spot.origin);
      const engraved = ends && inSource(ends);
      const range = engraved && inShown?.(engraved);
      return range || (sounded && spot.tick !== undefined) ? [{ ...spot, range }] : [];
    });
  const { scores = [], performances = [] } = sounded?.sound ?? {};
  const heads = headsOf(scores, spots);
  return {
    length: music.shown.length,
    spots: spots.map(({ area, range = [] }) => [...area.map((share) => Math.round(1e4 * share)), ...range]),
    notes: spots.filter(({ tick }) => tick !== undefined).length,
    performances: performances.map(({ file, tones, lights }) => ({
      tones,
      lights: lightsOnSpots(lights, heads),
      midi: sounded?.midi[file] ?? "",
    })),
  };
}
