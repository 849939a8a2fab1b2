/** Left, bottom, right and top, in PostScript points with y pointing up. */
export type Box = [number, number, number, number];

/** A run of text, with the start of its baseline and its size in points. */
export type Words = [x: number, y: number, size: number, text: string];

/** One system, title or page of an example. */
export interface System {
  /** The room that LilyPond gave it. */
  extent: Box;
  /** The extent, grown to hold whatever is drawn beyond it. */
  bounds: Box;
  /** Points per staff space. */
  unit: number;
  /** SVG elements in points, with y pointing up. */
  body: string;
  /** The keys in `Picture.glyphs` that the body uses. */
  glyphs: string[];
  /** The text among its glyphs, so that a book can be searched for it. */
  words?: Words[];
}

export interface Picture {
  systems: System[];
  /** SVG elements by id. */
  glyphs: Record<string, string>;
}

export interface Drawing {
  svg: string;
  /** In points. */
  width: number;
  height: number;
  /** From the top left corner, with y pointing down. */
  words: Words[];
}

export interface Placed {
  system: System;
  /** How far the system is moved up. */
  shift: number;
}

/** Keeps the edge pixels of a stroke inside the picture. */
const margin = 0.5;
const staffSpacesBetweenSystems = 2;

export function round(value: number): number {
  return Math.round(value * 1000) / 1000 || 0;
}

export function union(boxes: readonly Box[]): Box {
  const [first = [0, 0, 0, 0]] = boxes;
  return boxes.reduce<Box>(
    (a, b) => [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[2], b[2]), Math.max(a[3], b[3])],
    first,
  );
}

/** Puts the systems below each other, the first staying where it is. */
export function stack(picture: Picture): Placed[] {
  let bottom: number | undefined;
  return picture.systems.map((system) => {
    const shift =
      bottom === undefined ? 0 : bottom - staffSpacesBetweenSystems * system.unit - system.extent[3];
    bottom = system.extent[1] + shift;
    return { system, shift };
  });
}

/** Draws the part `frame` of the placed systems. */
export function drawFrame(picture: Picture, placed: readonly Placed[], frame: Box): Drawing {
  const width = round(frame[2] - frame[0]);
  const height = round(frame[3] - frame[1]);
  const glyphs = [...new Set(placed.flatMap(({ system }) => system.glyphs))].map((id) => picture.glyphs[id]);
  const bodies = placed.map(
    ({ system, shift }) => `<g transform="matrix(1 0 0 -1 0 ${round(-shift)})">${system.body}</g>`,
  );
  const svg =
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}pt" height="${height}pt" ` +
    `viewBox="${round(frame[0])} ${round(-frame[3])} ${width} ${height}" ` +
    `color="#000" fill="currentColor" stroke-linecap="round" stroke-linejoin="round">` +
    `<defs>${glyphs.join("")}</defs>${bodies.join("")}</svg>\n`;
  const words = placed.flatMap(({ system, shift }) =>
    (system.words ?? []).map(([x, y, size, text]): Words => [x - frame[0], frame[3] - y - shift, size, text]),
  );
  return { svg, width, height, words };
}

function padded([left, bottom, right, top]: Box): Box {
  return [left - margin, bottom - margin, right + margin, top + margin];
}

function wholeFrame(placed: readonly Placed[]): Box {
  return padded(
    union(
      placed.map(
        ({ system: { bounds }, shift }): Box => [bounds[0], bounds[1] + shift, bounds[2], bounds[3] + shift],
      ),
    ),
  );
}

/** The whole example as one image, for a web page. */
export function drawWhole(picture: Picture): Drawing {
  const placed = stack(picture);
  return drawFrame(picture, placed, wholeFrame(placed));
}

/** The size of that image, if there is anything to draw. */
export function wholeSize(picture: Picture): { width: number; height: number } | undefined {
  const [left, bottom, right, top] = wholeFrame(stack(picture));
  return picture.systems.length ? { width: round(right - left), height: round(top - bottom) } : undefined;
}

/** One image per system, all of one width, so that a page can break between them. */
export function drawSystems(picture: Picture): Drawing[] {
  const [left, , right] = union(picture.systems.map(({ bounds }) => bounds));
  return picture.systems.map((system) =>
    drawFrame(picture, [{ system, shift: 0 }], padded([left, system.bounds[1], right, system.bounds[3]])),
  );
}
