import type { Spot } from "./spots.js";

/** Left, bottom, right and top, in PostScript points with y pointing up. */
export type Box = [number, number, number, number];

/** A run of text, with the start of its baseline and its size in points. */
export type Words = [x: number, y: number, size: number, text: string];

/** What a system is, if not music or a page. A foot is that of the whole page before it, and keeps its place there. */
export type Role = "title" | "text" | "footnotes" | "copyright" | "foot" | "copyright-foot";

/** An area of a drawing, from its top left corner. A number leads to that page of the score. */
export interface Link {
  x: number;
  y: number;
  width: number;
  height: number;
  target: string | number;
}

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
  links?: { box: Box; target: Link["target"] }[];
  spots?: Spot[];
  role?: Role;
  /** The index of the system that these footnotes belong to. */
  owner?: number;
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
  links: Link[];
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

export function isFoot({ role }: System): boolean {
  return role === "foot" || role === "copyright-foot";
}

/** Puts the systems below each other, the first staying where it is. */
export function stack({ systems }: Pick<Picture, "systems">): Placed[] {
  let bottom: number | undefined;
  return systems.map((system) => {
    const shift =
      bottom === undefined ? 0 : bottom - staffSpacesBetweenSystems * system.unit - system.extent[3];
    bottom = system.extent[1] + shift;
    return { system, shift };
  });
}

function linksIn(placed: readonly Placed[], frame: Box): Link[] {
  return placed.flatMap(({ system, shift }) =>
    (system.links ?? []).map(({ box: [left, bottom, right, top], target }) => ({
      x: round(left - frame[0]),
      y: round(frame[3] - top - shift),
      width: round(right - left),
      height: round(top - bottom),
      target,
    })),
  );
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
  return { svg, width, height, words, links: linksIn(placed, frame) };
}

function padded([left, bottom, right, top]: Box): Box {
  return [left - margin, bottom - margin, right + margin, top + margin];
}

export function wholeFrame(placed: readonly Placed[]): Box {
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

/** What a page needs to know of that image. */
export interface Outlook {
  /** In points; absent if nothing was drawn. */
  size?: { width: number; height: number };
  links?: Link[];
}

export function outlookOf(picture: Picture): Outlook {
  if (picture.systems.length === 0) return {};
  const placed = stack(picture);
  const frame = wholeFrame(placed);
  const links = linksIn(placed, frame);
  const size = { width: round(frame[2] - frame[0]), height: round(frame[3] - frame[1]) };
  return links.length ? { size, links } : { size };
}

/** One image per group. All start at one edge, and are at least as wide as the widest of `measured`. */
function drawGroups(picture: Picture, groups: readonly Placed[][], measured = groups): Drawing[] {
  const [left] = wholeFrame(groups.flat());
  const [, , right] = wholeFrame(measured.flat());
  return groups.map((group) => {
    const [, bottom, own, top] = wholeFrame(group);
    return drawFrame(picture, group, [left, bottom, Math.max(own, right), top]);
  });
}

/** One image per system. */
export function drawSystems(picture: Picture): Drawing[] {
  return drawGroups(
    picture,
    picture.systems.map((system) => [{ system, shift: 0 }]),
  );
}

/** Text that opens an example is its title too, if music follows at once. What stands at the foot starts no page. */
function staysWithNext(systems: readonly System[], index: number): boolean {
  const next = systems[index + 1]?.role;
  return (
    systems[index]?.role === "title" ||
    next === "footnotes" ||
    next === "copyright" ||
    index + 1 === systems.findIndex(({ role }) => !role)
  );
}

/** A title up to this share of a page stays with a system that is too tall for them both, and shrinks with it. */
const smallTitle = 0.25;

/** The images between which a page may break. A title shares that of its first system. */
export function drawUnbroken(picture: Picture, tallest: number): Drawing[] {
  const groups: System[][] = [];
  for (const [index, system] of [...picture.systems.entries()].reverse()) {
    const joined = groups[0] && staysWithNext(picture.systems, index) ? [system, ...groups[0]] : undefined;
    const [, bottom = 0, , top = 0] = joined ? wholeFrame(stack({ systems: joined })) : [];
    const isSmallTitle =
      system.role &&
      groups[0]?.some(({ role }) => !role) &&
      system.bounds[3] - system.bounds[1] <= smallTitle * tallest;
    if (joined && (top - bottom <= tallest || isSmallTitle)) groups[0] = joined;
    else groups.unshift([system]);
  }
  const placed = groups.map((systems) => stack({ systems }));
  // A line of text that runs far off the paper must not make the music's images as wide.
  const music = placed.filter((group) => group.some(({ system }) => !system.role));
  return drawGroups(picture, placed, music.length ? music : placed);
}

/** One image per whole page, with its foot in its place. */
export function drawPages(picture: Picture): Drawing[] {
  const pages: Placed[][] = [];
  for (const system of picture.systems) {
    if (!isFoot(system)) pages.push([]);
    pages.at(-1)?.push({ system, shift: 0 });
  }
  return drawGroups(picture, pages);
}
