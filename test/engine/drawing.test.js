import assert from "node:assert/strict";
import { after, test } from "node:test";
import { compose } from "../../dist/engine/compose.js";
import { drawSystems, drawWhole } from "../../dist/engine/drawing/picture.js";
import { Engraver } from "../../dist/engine/Engraver.js";
import { findLilyPond } from "../../dist/engine/lilypond/installation.js";
import { Pool } from "../../dist/engine/lilypond/Pool.js";
import { inkAt, rasterOf, render } from "../../dist/regtest/raster.js";
import { Project } from "../support/project.js";

const pools = [];
after(() => {
  for (const pool of pools) pool.close();
});

function startEngraver(workers, settings) {
  const notices = [];
  pools.push(new Pool(findLilyPond(settings), workers, (notice) => notices.push(notice)));
  const engraver = new Engraver({ cacheFolder: new Project().cache, pool: pools.at(-1) });
  const picture = async (music) => {
    const { text } = compose(music, {}, { lineWidth: 120, exampleIndent: 0 });
    const { load, messages } = await engraver.engrave({ text, folders: [] });
    assert.ok(load, JSON.stringify(messages));
    return load().picture;
  };
  return { engraver, picture, notices };
}

const fast = startEngraver(1);
const svgOf = async (music, { picture } = fast) => drawWhole(await picture(music)).svg;
const inkOf = async (svg) => (await rasterOf(render(svg, 3))).ink.reduce((sum, value) => sum + value, 0);

test("all text is outlines, Japanese lyrics too", async () => {
  const svg = await svgOf("{ c' d' e' } \\addlyrics { la さ くら }");
  assert.doesNotMatch(svg, /<text|font-family/);
  const glyphs = (one) => one.match(/<use /g).length;
  assert.equal(glyphs(svg) - glyphs(await svgOf("{ c' d' e' }")), 5);
  assert.deepEqual(fast.notices, []);
});

test("each system is a picture of its own, and all have one width", async () => {
  const systems = drawSystems(await fast.picture("{ c'1 \\break d'1 \\break e'1 }"));
  assert.equal(systems.length, 3);
  assert.equal(new Set(systems.map(({ width }) => width)).size, 1);
});

test("ink beyond LilyPond's own extents is not clipped", async () => {
  const [plain, hidden] = await Promise.all(
    ["", "\\with-dimensions #'(0 . 0) #'(0 . 0)"].map((lie) =>
      svgOf(`\\markup { x ${lie} \\draw-circle #8 #0.1 ##t }`),
    ),
  );
  assert.ok((await inkOf(hidden)) > 0.95 * (await inkOf(plain)));
});

test("a dotted line keeps its last dot", async () => {
  const raster = await rasterOf(
    render(
      await svgOf(
        "\\markup \\override #'(thickness . 3) \\override #'(off . 2) \\draw-dotted-line #'(10 . 0)",
      ),
      8,
    ),
  );
  const row = Array.from({ length: raster.width }, (_, x) =>
    Number(inkAt(raster, x, raster.height >> 1) > 128),
  );
  assert.ok(raster.width - row.lastIndexOf(1) < row.indexOf(1) + 8);
});

test("an empty picture draws no warning", async () => {
  assert.doesNotMatch(
    await svgOf("#(ly:set-option 'warning-as-error #t) \\markup \\stencil #empty-stencil"),
    /<use/,
  );
});

test("each example in a shared process gets its own MIDI", async () => {
  for (const note of ["c", "d"]) {
    const { load } = await fast.engraver.engrave({
      text: `\\score { { ${note}1 } \\midi { } }`,
      folders: [],
    });
    assert.deepEqual(
      load().midi.map((file) => atob(file).slice(0, 4)),
      ["MThd"],
    );
  }
});

test("colours stay, and embedded PostScript is drawn", async () => {
  assert.match(await svgOf("{ \\override NoteHead.color = #red c' }"), /color="#ff0000"/);
  const plain = await inkOf(await svgOf('\\markup "x"'));
  const drawn = await inkOf(
    await svgOf('\\markup { x \\postscript "0 0 moveto 5 0 rlineto 0 5 rlineto fill" }'),
  );
  assert.ok(drawn > 5 * plain);
});

test("a picture depends neither on the order of examples nor on the number of workers", async () => {
  const examples = [
    "{ c'4 b' }",
    "#(set-global-staff-size 30) { c'4^\"big\" b' }",
    "\\language \"deutsch\" { c'4 h' b' }",
    "#(set! (@@ (lily) default-script-alist) '()) #(module-set! (resolve-module '(lily)) 'red '(0 0 1)) { c'4 }",
    "{ \\override NoteHead.color = #red c'4-> b'^\"text\" }",
    '\\paper { #(define fonts (set-global-fonts #:roman "DejaVu Sans")) } \\markup "sans"',
    '\\markup "serif"',
    "#(ly:set-option 'debug-skylines #t) { d'2 }",
    "{ e'2 }",
  ];
  const inTurn = [];
  for (const music of examples) inTurn.push(await svgOf(music));
  const other = startEngraver(3);
  const reversed = await Promise.all(examples.toReversed().map((music) => svgOf(music, other)));
  assert.deepEqual(reversed.toReversed(), inTurn);
  assert.equal(new Set(inTurn).size, examples.length);
});

test("a LilyPond whose internals differ gives the same picture through its public output, with one notice", async () => {
  const path = new Project().script(
    "lilypond",
    `if [ -f driver.scm ]; then sed -i 's/(lily output-ps)/(lily output-gone)/' driver.scm; fi\nexec lilypond "$@"`,
  );
  const slow = startEngraver(2, { path });
  const examples = ["{ c'4 d' e' f' }", "{ g'1 \\break a'1 }"];
  const pictures = await Promise.all(examples.map(slow.picture));
  assert.deepEqual(
    pictures.map(({ systems }) => systems.length),
    [1, 2],
  );
  const ratio = (await inkOf(drawWhole(pictures[0]).svg)) / (await inkOf(await svgOf(examples[0])));
  assert.ok(Math.abs(ratio - 1) < 0.1, `${ratio}`);
  assert.equal(slow.notices.length, 1);
  assert.match(slow.notices[0], /public EPS output/);
});
