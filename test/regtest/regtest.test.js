import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { test } from "node:test";
import { assertAccessible, assertValid, openPage, serveFolder } from "../support/browser.js";
import { manual, music, Project } from "../support/project.js";

const score = (description, body) => `\\version "2.24.0"\n\\header { texidoc = "${description}" }\n${body}\n`;
const fullPage = score(
  "A page.",
  "\\book { { \\repeat unfold 100 { c'4 d' e' f' } g'4 a' b' c'' \\repeat unfold 20 { c'1 } } }",
);
const musicXml = `<?xml version="1.0"?><score-partwise><identification><miscellaneous><miscellaneous-field name="description">From {XML} @ home.</miscellaneous-field></miscellaneous></identification>
<part-list><score-part id="P"><part-name/></score-part></part-list><part id="P"><measure number="1"><attributes><divisions>1</divisions></attributes>
<note><pitch><step>C</step><alter>1</alter><octave>4</octave></pitch><duration>4</duration><type>whole</type></note></measure></part></score-partwise>`;
const project = new Project({
  "tests/intro.itexi": "These are @emph{the} tests.\n",
  "tests/pitch.ly": fullPage,
  "tests/layout.ly": fullPage,
  "tests/sound.ly": score("Sound.", "\\score { { c'1 } \\layout { } \\midi { \\tempo 4 = 60 } }"),
  "tests/warns.ly": score("Meant to warn.", '#(ly:warning "old words") { c\'1 }'),
  "tests/fails.ly": score("Meant to fail.", "expect-error = ##t\n{ \\wrong }"),
  "tests/gone.ly": score("Goes.", "{ e'1 }"),
  "tests/breaks.ly": score("Breaks.", "{ f'1 }"),
  "tests/one.xml": musicXml,
});

test("collate shows each test with its description, picture and source", async () => {
  const { examples, diagnostics } = await project.json("regtest collate tests --out site");
  assert.deepEqual([examples.total, examples.failed, diagnostics], [7, 0, []]);
  const $ = project.page("site/collated-files.html");
  assert.match(
    project.text("site/collated-files.html"),
    /These are the tests\..*breaks\.ly ?Breaks\..*one\.xml ?From \{XML\} @ home\./,
  );
  assert.equal($(".music").length, 8);
  assert.equal(project.read(`site/${$("h2 a:contains(one.xml)").attr("href")}`), musicXml);
  assert.match(project.tool("pdftotext", "site/collated-files.pdf", "-"), /warns\.ly\s+Meant to warn/);
});

test("two runs with no change differ in nothing, with or without the cache", async () => {
  await project.run("regtest baseline tests");
  const { examples, ...found } = await project.json("regtest check tests --cache fresh");
  assert.deepEqual([found, examples.engraved], [{ changed: [], added: [], removed: [], failed: [] }, 7]);
});

test("one pitch in a page is found and ranks below a layout; logs, MIDI, new, removed and failing tests are told", async () => {
  project
    .edit("tests/pitch.ly", "g'4 a'", "g'4 g'")
    .edit("tests/layout.ly", "\\book {", "\\book { \\paper { line-width = 120\\mm }");
  project
    .edit("tests/sound.ly", "60", "90")
    .edit("tests/warns.ly", "old", "new")
    .edit("tests/breaks.ly", "f'1", "xyz");
  project.write({ "tests/new.ly": "{ g'1 }" }).remove("tests/gone.ly");
  const { changed, added, removed, failed } = await project.json("regtest check tests", 1);
  assert.deepEqual(
    changed.map(({ file, distance, log, midi }) => [file, distance > 0, log, midi]),
    [
      ["layout.ly", true, false, false],
      ["pitch.ly", true, false, false],
      ["sound.ly", false, false, true],
      ["warns.ly", false, true, false],
    ],
  );
  assert.ok(changed[0].distance > 10 * changed[1].distance);
  assert.deepEqual([added, removed, failed], [["new.ly"], ["gone.ly"], ["breaks.ly"]]);
});

test("the report shows before, after and their difference, by distance", async () => {
  const page = await openPage(`${await serveFolder(project.path("out"))}index.html`);
  assert.deepEqual(
    await page.locator("h3").allTextContents(),
    ["layout", "pitch", "sound", "warns", "breaks", "new", "gone"].map((name) => `${name}.ly`),
  );
  await page.waitForFunction(
    () =>
      [...document.querySelector(".test").querySelectorAll("img")].filter((image) => image.naturalWidth > 100)
        .length === 3,
  );
  assert.match(await page.textContent(".changed ins"), /new words/);
  await assertAccessible(page);
  await assertValid(project.path("out/index.html"));
});

test("redo repeats only what differed", async () => {
  project.write({ "tests/pitch.ly": fullPage }).edit("tests/fails.ly", "\\wrong", "\\other");
  const { changed } = await project.json("regtest redo tests", 1);
  assert.deepEqual(
    changed.map(({ file }) => file),
    ["layout.ly", "sound.ly", "warns.ly"],
  );
});

test("a tree's examples are tests, and an edited file of the engine is never answered from the cache", async () => {
  const tree = new Project({
    "Documentation/en/a.tely": manual(`${music('\\markup "text"')}\n${music("{ c'4 }")}`),
  });
  const data = tree.tool("lilypond", "-s", "-e", "(begin (display (ly:get-option 'datadir)) (exit))").trim();
  cpSync(data, tree.path("data"), { recursive: true, dereference: true, preserveTimestamps: true });
  const flags = `. --lilypond ${tree.script("engine", `LILYPOND_DATADIR="${tree.path("data")}" exec lilypond "$@"`)}`;
  await tree.run(`regtest baseline ${flags}`);
  tree.write({
    "data/ly/engraver-init.ly": `${tree.read("data/ly/engraver-init.ly")}\n\\context { \\Voice \\override Stem.thickness = 8 }\n`,
  });
  const { changed } = await tree.json(`regtest check ${flags}`, 1);
  assert.deepEqual(
    changed.map(({ file }) => file),
    ["Documentation/en/a.tely#2"],
  );
});

test("a manual takes MusicXML with the converter's options, and a tree's tests join its site", async () => {
  const tree = new Project({
    "partbook.json": { version: 1, regressionTests: [{ name: "suite", folder: "tests" }] },
    "Documentation/en/a.tely": manual("@musicxmlfile[verbatim,language=english]{one.xml}"),
    "Documentation/en/one.xml": musicXml,
    "zip/one.xml": musicXml,
    "zip/META-INF/container.xml":
      '<container><rootfiles><rootfile full-path="one.xml"/></rootfiles></container>',
    "tests/README": "",
  });
  tree.tool("sh", "-c", "cd zip && python3 -m zipfile -c ../tests/packed.mxl one.xml META-INF");
  await tree.build("--format big --strict");
  assert.match(tree.text("out/a-big-page.html"), /\bcs'?1/);
  assert.equal(tree.page("out/suite.html")(".music img").length, 1);
  assert.equal(tree.page("out/index.html")('a[href="suite.html"]').length, 2);
});
