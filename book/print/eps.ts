import type { Drawing } from "../../engine/drawing/picture.js";
import { paint } from "./paint.js";
import { pdfThroughTypst, postScriptOf } from "./throughTypst.js";
import { advance, glyphBox, glyphName, unseenText, utf16 } from "./unseenText.js";

/** PDF's operators, by what PostScript calls them. */
const operators = Object.entries({
  q: "gsave",
  Q: "grestore",
  cm: "6 array astore concat",
  m: "moveto",
  l: "lineto",
  c: "curveto",
  h: "closepath",
  f: "fill",
  "f*": "eofill",
  S: "stroke",
  w: "setlinewidth",
  J: "setlinecap",
  j: "setlinejoin",
  M: "setmiterlimit",
  d: "setdash",
  g: "setgray",
  G: "setgray",
  rg: "setrgbcolor",
  RG: "setrgbcolor",
}).map(([name, meaning]) => `/${name} {${meaning}} bind def`);

/** Ghostscript carries `GlyphNames2Unicode` over into the PDF that it makes of the book. */
function blankFont(characters: readonly string[], index: number): string {
  return [
    `/F${index} << /FontType 3 /FontMatrix [.001 0 0 .001 0 0] /FontBBox [${glyphBox}]`,
    `/Encoding [${characters.map(glyphName).join("\n")} ${256 - characters.length} {/.notdef} repeat]`,
    `/FontInfo << /GlyphNames2Unicode << ${characters.map((one) => `${glyphName(one)} <${utf16(one)}>`).join("\n")} >> >>`,
    `/BuildGlyph {pop pop ${advance} 0 ${glyphBox} setcachedevice} >> definefont pop`,
  ].join("\n");
}

function program(drawing: Drawing, painted: string): string {
  const { fonts, words } = unseenText(drawing);
  const text = words.flatMap(({ x, y, size, runs }) => [
    `${x} ${y} m`,
    ...runs.map(({ font, codes }) => `/F${font} ${size} selectfont <${codes}> show`),
  ]);
  return ["32 dict begin", ...operators, ...fonts.map(blankFont), painted, ...text, "end"].join("\n");
}

/** For LaTeX's way through DVI. */
export async function epsOf(drawing: Drawing): Promise<Uint8Array> {
  const painted = paint(drawing);
  const body =
    painted === undefined
      ? `%%BeginDocument: drawing\n${await postScriptOf(await pdfThroughTypst(drawing))}\n%%EndDocument`
      : program(drawing, painted);
  const size = `0 0 ${Math.ceil(drawing.width)} ${Math.ceil(drawing.height)}`;
  const head = `%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: ${size}\n%%LanguageLevel: 2\n%%EndComments`;
  return Buffer.from(`${head}\n${body}\n%%EOF\n`, "latin1");
}
