import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import sharp from "sharp";
import { compareWords } from "../conformance/words/compare.js";
import { assertLines, chapter, manual, Project, squeezed } from "../support/project.js";

const picture = await sharp({ create: { width: 60, height: 30, channels: 3, background: "#080" } })
  .png()
  .toBuffer();

test("HTML with a plain meaning reaches the PDF, and other HTML has a warning", async () => {
  const project = new Project({
    "my logo.png": picture,
    "a.md": [
      '# <img src="my%20logo.png" width="80"> Choir',
      "| Part |\n|---|\n| first<br>second <ul><li>third</li></ul> |",
      "<details><summary>More &amp; more</summary>",
      "H<sub>2</sub>O *for* <a href='https://example.org/'>all</a>",
      '</details>\n<table><tr><th>Low<th>High<tr><td rowspan="2">bass<td>alto<tr><td>',
      "**treble**",
      '</table>\n<video src="a.mp4">No film.</video>',
      "Give <name> here.",
    ].join("\n\n"),
  });
  assertLines((await project.build("a.md --format pdf")).said, [
    /^a.md:17: warning: the PDF leaves out this <video>/,
    /^a.md:19: warning: the PDF leaves out this <name>/,
  ]);
  const text = project.tool("pdftotext", "-layout", "out/a.pdf", "-");
  assert.match(
    text,
    /Choir.*first\n\s*second\s+• third.*More & more\s+H2O for all \(https:\/\/example.org\/\)/s,
  );
  assert.match(text, /Low +High\s+bass +alto\n+ {4,}treble\s+No film\.\s+Give +here/);
  // 80 pixels are 60 points.
  assert.match(project.tool("pdfimages", "-list", "out/a.pdf"), / 60 +30 .* 72 +72 /);
});

test("the PDF has the top's heading, and says what no handler has shown", async () => {
  const front = "@copying\nNever inserted.\n@end copying\n@titlepage\n@title Scales\n@end titlepage";
  const project = new Project({ "a.texi": manual(front, "For beginners") });
  assertLines((await project.build("a.texi --format pdf")).said, [
    /^a.texi:7: warning: the PDF leaves out "Never inserted\."/,
  ]);
  assert.match(project.tool("pdftotext", "out/a.pdf", "-"), /^Scales\s+For beginners/);
});

test("in any nesting of Markdown and HTML, every word reaches both formats", async () => {
  const tags = "b i code p div ul li ol table tr td th dl dt dd pre h3 blockquote center a summary sup".split(
    " ",
  );
  const piece = fc.oneof(
    fc.constantFrom(...tags.flatMap((tag) => [`<${tag}>`, `</${tag}>`]), "<br>", "<hr>", "<!-- c -->"),
    fc.constantFrom("\n", "\n\n", "\n\n- ", "\n\n> ", "*", "`", "\n\n|a|\n|-|\n|"),
    fc.constant(undefined),
  );
  const words = [];
  const word = () => ` w${words.push(`w${words.length + 1}w`)}w `;
  const sections = fc
    .sample(fc.array(piece, { minLength: 6, maxLength: 16 }), { seed: 3, numRuns: 150 })
    .map((pieces, index) => `### S${index}\n\n${pieces.map((one) => one ?? word()).join("")}\n\n`);
  const project = new Project({ "a.md": `## All\n\n${sections.join("")}` });
  await project.build("a.md --format big,pdf --strict");
  assert.ok(words.length > 400);
  for (const text of [
    project.text("out/a-big-page.html"),
    project.tool("pdftotext", "-raw", "out/a.pdf", "-"),
  ])
    assert.deepEqual(
      words.filter((one) => !text.includes(one)),
      [],
    );
});

test("the comparison of formats names what one lacks, unless the source or a warning excuses it", async () => {
  const source = (extra) =>
    manual(
      chapter(
        "One",
        `@ifhtml\nClick here.\n@end ifhtml\n\n@iftex\nTurn over.\n@end iftex\n\nSing it twice. ${extra}\n\nThen rest.`,
      ),
    );
  const project = new Project({ "a.texi": source("Sing it twice.") });
  const compare = async (diagnostics = []) => {
    const { value } = await compareWords(
      project.path("a.texi"),
      project.path("out"),
      diagnostics,
      project.cache,
    ).next();
    return [
      value.oneFormat,
      value.warned > 0,
      ...value.faults.map((fault) => squeezed(fault.slice(project.root.length))),
    ];
  };
  await project.build("a.texi --format big,pdf");
  assert.deepEqual(await compare(), [4, false]);
  const whole = {
    "out/a.pdf": project.bytes("out/a.pdf"),
    "out/a-big-page.html": project.bytes("out/a-big-page.html"),
  };
  await project.write({ "a.texi": source("") }).build("a.texi --format big,pdf --out short");
  project.write({ "a.texi": source("Sing it twice.") });
  for (const [name, format] of [
    ["a.pdf", "PDF"],
    ["a-big-page.html", "HTML"],
  ]) {
    project.write({ ...whole, [`out/${name}`]: project.bytes(`short/${name}`) });
    assert.deepEqual(await compare(), [4, false, `/a.texi:17: the ${format} lacks "Sing it twice"`]);
  }
  assert.deepEqual(await compare([{ file: project.path("a.texi"), line: 17, message: "leaving out this" }]), [
    4,
    true,
  ]);
});
