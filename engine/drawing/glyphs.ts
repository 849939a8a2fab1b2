import { statSync } from "node:fs";
import { createRequire } from "node:module";
import type { Font } from "fontkit";
import { pathData, type Segment } from "./Canvas.js";
import type { Box } from "./picture.js";

/** A glyph's outline and its box, in ems of 1000 units. */
export interface Outline {
  data: string;
  box: Box;
}

export class UnknownGlyphError extends Error {}

interface CharsetRange {
  first: number;
  nLeft: number;
}

/** The part of fontkit's CFF table that maps glyph ids to CIDs. */
interface CidFont {
  "CFF "?: { topDict?: { charset?: { ranges?: CharsetRange[]; glyphs?: number[] } } };
}

function idOfCid(font: Font, cid: number): number | undefined {
  const charset = (font as CidFont)["CFF "]?.topDict?.charset;
  if (cid === 0 || !charset) return cid;
  // The charset starts after glyph 0, which is always .notdef.
  let id = 1;
  for (const { first, nLeft } of charset.ranges ??
    charset.glyphs?.map((first) => ({ first, nLeft: 0 })) ??
    []) {
    if (cid >= first && cid <= first + nLeft) return id + cid - first;
    id += nLeft + 1;
  }
  return undefined;
}

export class Face {
  private readonly outlines = new Map<string | number, Outline>();
  private ids: Map<string, number> | undefined;

  constructor(private readonly font: Font) {}

  /** A number is the glyph's CID. */
  outline(name: string | number): Outline {
    let outline = this.outlines.get(name);
    if (!outline) {
      const id = typeof name === "number" ? idOfCid(this.font, name) : this.idOfName(name);
      if (id === undefined) throw new UnknownGlyphError(`${this.font.postscriptName} has no glyph ${name}`);
      outline = this.trace(id);
      this.outlines.set(name, outline);
    }
    return outline;
  }

  private idOfName(name: string): number | undefined {
    if (!this.ids) {
      this.ids = new Map();
      for (let id = this.font.numGlyphs - 1; id >= 0; id--)
        this.ids.set(this.font.getGlyph(id)?.name ?? "", id);
    }
    if (this.ids.has(name)) return this.ids.get(name);
    // LilyPond makes these names up for TrueType fonts that have none.
    const [, kind, hex = ""] = /^(uni|u|glyphIndex)([0-9A-F]+)$/i.exec(name) ?? [];
    if (!kind) return undefined;
    const value = Number.parseInt(hex, 16);
    return kind === "glyphIndex" ? value : this.font.glyphForCodePoint(value)?.id;
  }

  private trace(id: number): Outline {
    const path = this.font.getGlyph(id)?.path;
    if (!path?.commands.length) return { data: "", box: [0, 0, 0, 0] };
    const scale = (value: number): number => Math.round((value * 10000) / this.font.unitsPerEm) / 10;
    const letters = { moveTo: "M", lineTo: "L", quadraticCurveTo: "Q", bezierCurveTo: "C", closePath: "Z" };
    const segments = path.commands.map(
      ({ command, args }) => [letters[command], ...args.map(scale)] as Segment,
    );
    const { minX, minY, maxX, maxY } = path.bbox;
    return { data: pathData(segments), box: [scale(minX), scale(minY), scale(maxX), scale(maxY)] };
  }
}

const faces = new Map<string, Face>();

function openFace(file: string, index: number): Face {
  // fontkit takes a while to load, and a build with all pictures cached never needs it.
  const fontkit: typeof import("fontkit") = createRequire(import.meta.url)("fontkit");
  try {
    const opened = fontkit.openSync(file);
    // FreeType keeps a variable font's instance in the upper half of the index.
    const font = index > 0xffff ? undefined : "fonts" in opened ? opened.fonts[index] : opened;
    if (font) return new Face(font);
  } catch {
    // Reported below.
  }
  throw new UnknownGlyphError(`cannot read the font ${file}`);
}

/** Opens a font once, and again when its file has changed. */
export function faceIn(file: string, index: number): Face {
  const { size, ctimeMs } = statSync(file);
  const key = `${index} ${size} ${ctimeMs} ${file}`;
  const face = faces.get(key) ?? openFace(file, index);
  faces.set(key, face);
  return face;
}
