import assert from "node:assert/strict";
import { test } from "node:test";
import { chapter, manual, music, Project } from "../support/project.js";

const long = "\\repeat unfold 40 { c'4 }";
const examples = {
  plain: music("{ c'1 }"),
  fragment: music("c'1", "fragment"),
  relative: music("c1", "relative=1"),
  large: music("{ c'1 }", "staffsize=40"),
  notime: music("{ c'1 }", "notime"),
  stretched: music("{ c'1 }", "noragged-right,line-width=8\\cm"),
  long: music(`{ ${long} }`),
  quoted: music(`{ ${long} }`, "quote"),
  page: music("\\book { \\header { tagline = ##f } \\markup \\fill-line { a b } }", "papersize=a7"),
  inline: 'Before @lilypond[fragment,alt="one note"]{c\'1} after, by @lilypondversion{}.',
  file: "@lilypondfile[verbatim,texidoc,doctitle,printfilename]\n{tune.ly}",
};
const project = new Project({
  "g.tely": manual(
    Object.entries(examples)
      .map(([name, body]) => chapter(name, body))
      .join(""),
  ),
  "small.tely": manual(`@afivepaper\n${examples.long}`),
  "tune.ly":
    '\\header { doctitle = "The title" texidoc = "With @emph{markup}." }\n\\include "notes.ily"\n% begin verbatim\n{ \\notes } % <b>\n% end verbatim\n',
  "notes.ily": "notes = { d'1 }\n",
});
const built = project.build("g.tely --format split --strict");
const page = (name) => project.page(`out/g/${name}.html`);
const picture = (name) => project.read(`out/g/${page(name)(".music img").attr("src")}`);
const width = (name) => Number(/width="([\d.]+)pt"/.exec(picture(name))[1]);
const assertNear = (actual, wanted) =>
  assert.ok(Math.abs(actual - wanted) < 0.03 * wanted, `${actual}, not ${wanted}`);
const points = (millimetres) => (millimetres * 72) / 25.4;

test("fragment and relative wrap the notes", async () => {
  await built;
  assert.equal(picture("fragment"), picture("plain"));
  assert.equal(picture("relative"), picture("plain"));
});

test("the options for size and width do what they say", async () => {
  await built;
  assertNear(width("large"), 2 * width("plain"));
  assert.ok(width("notime") < width("plain") - 10);
  assertNear(width("stretched"), points(80 - 4));
  assertNear(width("long") - width("quoted"), points(2 * 10.16));
  assert.ok(width("page") > points(60) && width("page") < points(74), `${width("page")}`);
});

test("the line width follows the document's paper", async () => {
  await built;
  await project.build("small.tely --format big");
  const pixels = Number(project.page("out/small-big-page.html")(".music img").attr("width"));
  assertNear(Number(page("long")(".music img").attr("width")) - pixels, 1.4 * points(152.4 - 120));
});

test("inline music stays in its paragraph", async () => {
  await built;
  const $ = page("inline");
  assert.equal($("main p .music img").attr("alt"), "one note");
  assert.match($("main p").text(), /^Before {2}after, by 2\.\d+\.\d+\.$/);
});

test("a file brings its title, description, name and excerpt, and links to a source that compiles alone", async () => {
  await built;
  const $ = page("file");
  assert.deepEqual(
    ["main h2", "main p em", "figcaption", "pre.lilypond", ".ly-command", ".ly-comment"].map((selector) =>
      $(selector).text(),
    ),
    ["The title", "markup", "tune.ly", "{ \\notes } % <b>", "\\notes", "% <b>"],
  );
  const alone = new Project({ "a.ly": project.read(`out/g/${$(".music a").attr("href")}`) });
  alone.tool("lilypond", "--pdf", "a.ly");
  assert.ok(Object.keys(alone.snapshot(".")).some((name) => name.endsWith(".pdf")));
});

test("--convert upgrades old music, by its own version or its file's, and leaves the sources alone", async () => {
  const text = manual(
    `@c \\version "2.12.0"\n${music("{ \\override Stem #'color = #red \\times 2/3 { c'4 c' c' } \\cadenzaOn \\bar \"|:\" }", "verbatim")}\n@lilypondfile{old.ly}`,
  );
  const old = new Project({
    "g.tely": text,
    "old.ly": "\\version \"2.18.0\"\n\\partcombine { c'1 } { e'1 }\n",
  });
  assert.equal((await old.build("g.tely --format big", 1)).examples.failed, 1);
  assert.equal((await old.build("g.tely --format big --convert")).examples.failed, 0);
  assert.match(old.text("out/g-big-page.html"), /Stem\.color = #red \\tuplet 3\/2/);
  assert.equal(old.read("g.tely"), text);
});

test("after --convert, errors stand where they were written, in the example and in what it includes", async () => {
  const old = new Project({
    "g.tely": manual("@lilypondfile{old.ly}"),
    "old.ly": '\\version "2.18.0"\n\\include "part.ly"\n{ \\partcombine c1 e1 \\wrong }\n',
    "part.ly": "% A comment\n\npart = { \\partcombine d1 f1 \\amiss }\n",
  });
  const { diagnostics } = await old.build("g.tely --format big --convert", 1);
  const places = diagnostics.filter(({ message }) => message.includes("unknown"));
  assert.deepEqual(
    places.map(({ file, line, column }) => `${file}:${line}:${column}`),
    ["old.ly:3:22", "part.ly:3:29"],
  );
});

test("htmlprintfilename names the file in HTML only, and inline takes a shift", async () => {
  const own = new Project({
    "g.tely": manual("@lilypondfile[htmlprintfilename]{tune.ly}\n\nA @lilypond[inline=-0.3]{ { d'1 } } B"),
    "tune.ly": "{ c'1 }",
  });
  await own.build("g.tely --format big,pdf --strict");
  const $ = own.page("out/g-big-page.html");
  assert.deepEqual([$("figcaption").text(), $("p .music").length], ["tune.ly", 1]);
  assert.doesNotMatch(own.tool("pdftotext", "out/g.pdf", "-"), /tune\.ly/);
});
