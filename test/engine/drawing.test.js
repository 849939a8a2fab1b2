import assert from "node:assert/strict";
import { test } from "node:test";
import { drawSystems, drawWhole } from "../../dist/engine/drawing/picture.js";
import { inkAt, rasterOf, render } from "../../dist/regtest/raster.js";
import { startEngraver } from "../support/engraver.js";
import { Project } from "../support/project.js";

const fast = startEngraver();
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
    `\\markup \\override #'(font-name . "DejaVu Sans") "sans"`,
    '\\markup "serif"',
    "#(ly:set-option 'debug-skylines #t) { d'2 }",
    "{ e'2 }",
  ];
  const inTurn = [];
  for (const music of examples) inTurn.push(await svgOf(music));
  const other = startEngraver({ workers: 3 });
  const reversed = await Promise.all(examples.toReversed().map((music) => svgOf(music, other)));
  assert.deepEqual(reversed.toReversed(), inTurn);
  assert.equal(new Set(inTurn).size, examples.length);
});

test("a colour within a translucent one has its own opacity", async () => {
  const box = "\\filled-box #'(0 . 4) #'(0 . 4) #0";
  const svg = await svgOf(`\\markup \\with-color "#00000040" \\concat { ${box} \\with-color #black ${box} }`);
  const raster = await rasterOf(render(svg, 2));
  const [outer, inner] = [0.25, 0.75].map((x) =>
    inkAt(raster, Math.round(x * raster.width), raster.height >> 1),
  );
  assert.deepEqual([Math.round(outer / 8), inner], [8, 255]);
});

test("an example that chooses another back end is drawn all the same", async () => {
  assert.equal(await svgOf("#(ly:set-option 'backend 'svg) { c'4 d' }"), await svgOf("{ c'4 d' }"));
});

const examples = [
  "{ c'4 d' e' f' }",
  "{ g'1 \\break a'1 }",
  '\\markup { x \\postscript "0 0 moveto 5 0 rlineto 0 5 rlineto fill" }',
];

async function assertSamePictures(slow) {
  const pictures = await Promise.all(examples.map(slow.picture));
  assert.deepEqual(
    pictures.map(({ systems }) => systems.length),
    [1, 2, 1],
  );
  for (const [index, picture] of pictures.entries()) {
    const ratio = (await inkOf(drawWhole(picture).svg)) / (await inkOf(await svgOf(examples[index])));
    assert.ok(Math.abs(ratio - 1) < 0.1, `${examples[index]}: ${ratio}`);
  }
}

test("a LilyPond whose internals differ starts once, and gives the same pictures through its public output", async () => {
  const project = new Project();
  const path = project.script(
    "lilypond",
    `if [ -d ../driver ]; then echo >> '${project.path("starts")}'; sed -i 's/(lily output-ps)/(lily gone)/' ../driver/drawing.scm; fi\nexec '${fast.pool.lilypond.path}' "$@"`,
  );
  const slow = startEngraver({ path });
  await assertSamePictures(slow);
  assert.equal(project.read("starts"), "\n");
  const hasCairo =
    project.tool("sh", "-c", `echo '{ c }' | ./lilypond -s -dbackend=cairo --svg - || echo none`) === "";
  assert.equal(slow.notices.length, 1);
  assert.match(slow.notices[0], hasCairo ? /public Cairo output/ : /public EPS output/);
});

test("a LilyPond that the driver cannot keep alive engraves by its own main program", async () => {
  const path = new Project().script(
    "lilypond",
    `if [ -d ../driver ]; then sed -i 's/(ly:parse-init /(gone /' ../driver/server.scm; fi\nexec '${fast.pool.lilypond.path}' "$@"`,
  );
  const slow = startEngraver({ path });
  await assertSamePictures(slow);
  assert.equal(slow.notices.length, 1);
  assert.match(slow.notices[0], /a new LilyPond for each example/);
});
