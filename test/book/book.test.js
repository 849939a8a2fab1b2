import assert from "node:assert/strict";
import { test } from "node:test";
import { chapter, manual, music, Project } from "../support/project.js";

const project = new Project({
  "guide.tely": manual(
    chapter(
      "One",
      `${music("{ c'1 \\break d'1 }", "verbatim,quote")}\nInline @lilypond[fragment]{e'1} here.\n\n@c @lilypond{ wrong\n@include part.itely`,
    ),
  ),
  "parts/part.itely": "@lilypondfile[texidoc]{tune.ly}\n",
  "parts/tune.ly": '\\header { texidoc = "From a file." }\n{ f\'1 }\n',
  "page.htmly":
    "<p>A <lilypond relative=2: <c e>4 /> b</p>\n<!-- <lilypond> -->\n<lilypond verbatim staffsize=\"16\">\n{ <c' e'>1 }\n</lilypond>\n",
});

test("Texinfo output goes through makeinfo to an Info manual with its pictures", async () => {
  await project.run("book -o out -I parts -f texi --pdf --lily-output-dir db --left-padding 2 guide.tely");
  project.tool("sh", "-c", "cd out && makeinfo --no-warn guide.texi");
  const info = project.read("out/guide.info");
  assert.match(info, /\{ c'1 \\break d'1 \}.*Inline.*here\..*From a file\./s);
  const pictures = [...info.matchAll(/\[image src="([^"]+)\.png"/g)].map(([, name]) => name);
  assert.equal(pictures.length, 3);
  for (const name of pictures) assert.ok(project.has(`out/${name}.png`) && project.has(`db/${name}.ly`));
  assert.match(project.tool("pdfinfo", `out/${pictures[0]}-2.pdf`), /Pages: +1/);
  assert.match(project.read("out/guide.dep"), /^out\/guide.texi: .*part\.itely .*tune\.ly/);
});

test("HTML input keeps all but its music", async () => {
  await project.run([
    "book",
    "--output=site",
    "--process=lilypond -dbackend=eps -djob-count=2",
    "page.htmly",
  ]);
  const $ = project.page("site/page.html");
  assert.deepEqual([$("p:first img").length, $("pre").text()], [1, "{ <c' e'>1 }"]);
  assert.ok(
    $("img")
      .toArray()
      .every(({ attribs }) => project.has(`site/${attribs.src}`)),
  );
  assert.match(project.read("site/page.html"), /<!-- <lilypond> -->/);
});

test("--filter pipes the music through a command", async () => {
  await project.run(["book", "-o", "filtered", "-I", "parts", "-F", "tr e g", "guide.tely"]);
  assert.match(project.read("filtered/guide.texi"), /Inline @lilypond\[fragment\]\{g'1\} here/);
});

test("what is not supported is refused by name, and the input is never overwritten", async () => {
  project.write({ "own.texi": manual("") });
  for (const [words, refusal] of [
    ["-f troff guide.tely", /format "troff" is not supported/],
    ["--frobnicate guide.tely", /unknown option '--frobnicate'/],
    ["own.texi", /would overwrite/],
  ])
    assert.match((await project.run(`book ${words}`, 2)).stderr, refusal);
});
