/** What in a picture was written at some place of the source. */
import { type Box, type Picture, round, stack, wholeFrame } from "./picture.js";

/** `line:column:line:column:file` of its start and end, as LilyPond counts; the file is "" for the example itself. */
export type Origin = string;

/** A note also has the number of its score in the picture, negative within a markup, its time there in ticks, and its pitch. */
export type Spot = [...box: Box, origin: Origin, score?: number, tick?: number, pitch?: number];

export interface PlacedSpot {
  /** Left, top, width and height, as shares of the picture's size. */
  area: [number, number, number, number];
  origin: Origin;
  score?: number;
  tick?: number;
  pitch?: number;
}

/** In the image of `drawWhole`. */
export function placedSpots(picture: Picture): PlacedSpot[] {
  const placed = stack(picture);
  const frame = wholeFrame(placed);
  const [width, height] = [round(frame[2] - frame[0]), round(frame[3] - frame[1])];
  return placed.flatMap(({ system, shift }) =>
    (system.spots ?? []).map(([left, bottom, right, top, origin, score, tick, pitch]) => ({
      area: [
        (left - frame[0]) / width,
        (frame[3] - top - shift) / height,
        (right - left) / width,
        (top - bottom) / height,
      ],
      origin,
      score,
      tick,
      pitch,
    })),
  );
}
