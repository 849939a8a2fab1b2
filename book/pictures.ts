import {
  type Box,
  type Drawing,
  drawFrame,
  drawSystems,
  drawWhole,
  type Picture,
  type Placed,
  stack,
  union,
} from "../engine/drawing/picture.js";
import { pointsPerMillimetre } from "../engine/options.js";
import type { BookFormat } from "./options.js";
import { epsOf } from "./print/eps.js";
import { pdfOf } from "./print/pdf.js";

/** In dots per inch, as lilypond-book has it. */
const resolution = 101;
/** A DocBook picture that is taller, in points, might not fit a page. */
const tallest = 560;
/** Ink that reaches no further beyond a picture's edge, in points, is not missed. */
const slack = 0.25;

async function pngOf({ svg, width }: Drawing): Promise<Uint8Array> {
  const { default: sharp } = await import("sharp");
  return sharp(Buffer.from(svg), { unlimited: true })
    .resize(Math.ceil((width * resolution) / 72))
    .withMetadata({ density: resolution })
    .png()
    .toBuffer();
}

const writers = { svg: ({ svg }: Drawing) => svg, png: pngOf, pdf: pdfOf, eps: epsOf };
type FileType = keyof typeof writers;

/** The picture with at least `padding` millimetres left of the staves' start, so that examples line up. */
function padded(picture: Picture, padding: number): Picture {
  const systems = picture.systems.map(({ bounds: [left, ...rest], ...system }) => ({
    ...system,
    bounds: [padding ? Math.min(left, -padding * pointsPerMillimetre) : left, ...rest] as const,
  }));
  return { ...picture, systems: systems.map((system) => ({ ...system, bounds: [...system.bounds] })) };
}

/** TeX's breaks depend on the sizes, so they are LilyPond's: the extent in whole points. Only stray ink adds to it. */
function frameOf(placed: readonly Placed[]): Box {
  const [left, bottom, right, top] = union(
    placed.flatMap(({ system: { extent, bounds }, shift }): Box[] => [
      [extent[0], extent[1] + shift, extent[2], extent[3] + shift],
      [bounds[0] + slack, bounds[1] + slack + shift, bounds[2] - slack, bounds[3] - slack + shift],
    ]),
  );
  const [x, y] = [Math.floor(left), Math.floor(bottom)];
  return [x, y, Math.max(x + 1, Math.ceil(right)), Math.max(y + 1, Math.ceil(top))];
}

/** A drawing for each group of systems. All have one left edge, so that their staves line up. */
function drawForTex(picture: Picture, padding: number, groups: readonly Placed[][]): Drawing[] {
  const left = Math.min(frameOf(groups.flat())[0], Math.floor(-padding * pointsPerMillimetre), -1);
  return groups.map((group) => {
    const [, bottom, right, top] = frameOf(group);
    return drawFrame(picture, group, [left, bottom, right, top]);
  });
}

interface Plan {
  whole?: { drawing: Drawing; types: FileType[] };
  systems?: { drawings: Drawing[]; types: FileType[] };
}

function planFor(format: BookFormat, picture: Picture, padding: number, isForPdf: boolean): Plan {
  const single = (): Drawing[] =>
    drawForTex(
      picture,
      padding,
      picture.systems.map((system) => [{ system, shift: 0 }]),
    );
  if (format === "latex")
    return { systems: { drawings: single(), types: isForPdf ? ["pdf"] : ["pdf", "eps"] } };
  if (format === "docbook") {
    const drawing = drawForTex(picture, padding, [stack(picture)])[0] as Drawing;
    const types: FileType[] = ["pdf", "png"];
    return {
      whole: { drawing, types },
      systems: drawing.height > tallest ? { drawings: single(), types } : undefined,
    };
  }
  const wide = padded(picture, padding);
  return {
    whole: { drawing: drawWhole(wide), types: isForPdf ? ["svg", "png", "pdf"] : ["svg", "png"] },
    systems: isForPdf ? { drawings: drawSystems(wide), types: ["pdf"] } : undefined,
  };
}

/** The files that a document of this format needs of an example, by their endings: `.png`, or `-2.pdf` for a system. */
export async function pictureFiles(
  format: BookFormat,
  picture: Picture,
  padding: number,
  isForPdf: boolean,
): Promise<Map<string, string | Uint8Array>> {
  const { whole, systems } = planFor(format, picture, padding, isForPdf);
  const files = new Map<string, string | Uint8Array>();
  if (whole) for (const type of whole.types) files.set(`.${type}`, await writers[type](whole.drawing));
  if (systems)
    for (const [index, drawing] of systems.drawings.entries())
      for (const type of systems.types) files.set(`-${index + 1}.${type}`, await writers[type](drawing));
  return files;
}
