import assert from "node:assert/strict";
import { test } from "node:test";
import sharp from "sharp";
import { epsOf } from "../../dist/book/print/eps.js";
import { paint } from "../../dist/book/print/paint.js";
import { pdfOf } from "../../dist/book/print/pdf.js";
import { interpretCommands } from "../../dist/engine/drawing/commands.js";
import { drawWhole } from "../../dist/engine/drawing/picture.js";
import { Project } from "../support/project.js";

const project = new Project();

/** Each of the engine's shapes, and a glyph with TrueType's kind of curve. */
function drawing(colour, words = []) {
  const font = project.tool("fc-match", "-f", "%{file}", "DejaVu Sans");
  const commands = `system 3 0 0 20 10
at 1 1
round-filled-box 0 3 0 2 1
dashed-line 0.3 1 1 18 0 0
at 3 7
setcolor ${colour}
circle 2 0.4 1
resetcolor
ellipse 2.5 1 0.3 0
at 8 3
setrotation 90 8 3
polygon 0.2 1 0 0 4 0 2 -2
resetrotation
at 12 2
path 0.6 butt miter 0 moveto 0 0 lineto 2 3 curveto 3 0 4 0 6 2
at 13 6
named-glyph font 5 g`;
  const { picture } = interpretCommands(commands, () => font);
  return { ...drawWhole(picture), words };
}

const pixels = (image) =>
  sharp(image).flatten({ background: "#fff" }).resize(86, 43, { fit: "fill" }).raw().toBuffer();

async function assertSameLook(given) {
  const expected = await pixels(await sharp(Buffer.from(given.svg)).resize(2000).png().toBuffer());
  project.write({ "a.pdf": await pdfOf(given), "a.eps": await epsOf(given) });
  const size = `-g${Math.round(given.width * 16)}x${Math.round(given.height * 16)}`;
  for (const name of ["a.pdf", "a.eps"]) {
    project.tool("gs", "-q", "-sDEVICE=png16m", "-r1152", size, "-o", "a.png", name);
    const actual = await pixels(project.bytes("a.png"));
    const worst = Math.max(...expected.map((value, index) => Math.abs(value - actual[index])));
    assert.ok(worst < 64, `${name} differs by ${worst}`);
  }
}

test("PDF and EPS look like the SVG", async () => {
  const given = drawing("1 0 0.5");
  assert.ok(paint(given) && given.svg.includes("Q"));
  await assertSameLook(given);
});

test("so do those of a drawing that is more than opaque paths, which keeps its words", async () => {
  const given = drawing("0 0 1 0.5", [[10, 20, 10, "veiled"]]);
  assert.equal(paint(given), undefined);
  await assertSameLook(given);
  assert.match(project.tool("pdftotext", "a.pdf", "-"), /veiled/);
});

test("words of any script can be found, however many characters they have", async () => {
  const many = Array.from({ length: 300 }, (_, index) => String.fromCodePoint(0x4e00 + index)).join("");
  const texts = ["(a\\b)", "שלום", many, "𠮷田"];
  const words = texts.map((text, index) => [5, 15 + 15 * index, text === many ? 1 : 8, text]);
  project.write({ "words.pdf": await pdfOf(drawing("0 0 0", words)) });
  const text = project.tool("pdftotext", "words.pdf", "-");
  for (const one of texts) assert.ok(text.includes(one), `${one} in ${text}`);
});
