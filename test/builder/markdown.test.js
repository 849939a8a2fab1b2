import assert from "node:assert/strict";
import { test } from "node:test";
import { toHast } from "mdast-util-to-hast";
import rehypeStringify from "rehype-stringify";
import remarkParse from "remark-parse";
import { unified } from "unified";
import { VFile } from "vfile";
import { build, remarkMusic, SetupError, texinfoParse } from "../../dist/index.js";
import { assertLines, chapter, manual, Project } from "../support/project.js";

const fence = (info, body) => `\`\`\`${info}\n${body}\n\`\`\`\n`;

test("a folder of Markdown is a manual in every format, linked with Texinfo both ways", async () => {
  const project = new Project({
    "Documentation/en/notes/index.md": "# My notes\n\n- [Zebra](zebra.md)\n- [Ant](ant.md)\n",
    "Documentation/en/notes/zebra.md": `# Zebra\n\nSee [legs](ant.md#six-legs) and [scales](../guide.tely#scales).[^1]\n\n[^1]: Striped.\n\n${fence("lilypond fragment verbatim", "c'1")}`,
    "Documentation/en/notes/ant.md": "# Ant\n\n## Six legs\n\n| a | b |\n|---|---|\n| `<i>` | ~~old~~ |\n",
    "Documentation/en/guide.tely": manual(chapter("Scales", "@ref{Six legs,,,notes}")),
  });
  assert.equal((await project.build("--strict")).examples.engraved, 1);
  const $ = project.page("out/notes/Zebra.html");
  assert.equal($("h1").text(), "1 Zebra");
  assert.deepEqual(
    $("main > p > a")
      .toArray()
      .map(({ attribs }) => attribs.href),
    ["Ant.html#Six-legs", "../guide/Scales.html"],
  );
  assert.deepEqual(
    [$(".ly-pitch").text(), $(".music img").length, $(".footnotes p").text()],
    ["c'", 1, "Striped."],
  );
  assert.equal(project.page("out/notes/Ant.html")("td code, td s").text(), "<i>old");
  assert.equal(project.page("out/guide/Scales.html")("main p a").attr("href"), "../notes/Ant.html#Six-legs");
  assert.match(project.tool("pdftotext", "out/notes.pdf", "-"), /My notes.*Zebra.*Striped.*Six legs/s);
});

test("one Markdown file is a manual, and its faults have their lines", async () => {
  const project = new Project({
    "a.md": `# Title\n\n## One\n\n[gone](#two)\n\n${fence("lilypond", "{ c'1\n \\wrong }")}`,
  });
  const { said } = await project.build("a.md --format split", 1);
  assertLines(said.slice(0, 2), [
    /^a.md:5: warning: there is no node or anchor "#two"/,
    /^a.md:9: error: unknown escaped string/,
  ]);
  assert.ok(project.has("out/a/One.html"));
});

test("remarkMusic engraves in any remark pipeline", async () => {
  const { cache } = new Project();
  const processor = unified()
    .use(remarkParse)
    .use(remarkMusic, { cache })
    .use(() => (tree) => toHast(tree))
    .use(rehypeStringify);
  const file = await processor.process(
    `${fence("lilypond fragment", "c'1")}\n${fence("lilypond", "{ xyz }")}`,
  );
  assert.match(
    String(file),
    /^<p class="music"><img src="data:image\/svg\+xml;base64,[^"]{1000}.*\n<pre><code/s,
  );
  assert.deepEqual([file.messages[0].line, file.messages[0].fatal], [6, true]);
  const tree = processor.parse(fence("ly", "{ c'1 }"));
  await unified().use(remarkMusic, { cache, lilypondFences: "listing" }).run(tree);
  assert.equal(tree.children[0].type, "code");
});

test("texinfoParse gives a tree whose nodes know their files", () => {
  const project = new Project({ "part.texi": "\n@emph{x}\n" });
  const tree = unified()
    .use(texinfoParse)
    .parse(new VFile({ path: project.path("a.texi"), value: "@chapter A\n@include part.texi\n" }));
  assert.deepEqual(
    tree.children.map(({ type }) => type),
    ["section", "paragraph"],
  );
  assert.deepEqual(tree.children[1].children[0].position.start, {
    file: project.path("part.texi"),
    line: 2,
    column: 1,
  });
});

test("build() returns the sources' faults, and rejects wrong options", async () => {
  const project = new Project({ "a.texi": manual("@wrong") });
  const options = {
    path: project.path("a.texi"),
    out: project.path("out"),
    cache: project.cache,
    formats: ["big"],
  };
  const events = [];
  const { diagnostics } = await build({ ...options, onEvent: ({ kind }) => events.push(kind) });
  assert.deepEqual(
    [diagnostics[0].line, diagnostics[0].source, events],
    [6, "@wrong", ["diagnostic", "output"]],
  );
  await assert.rejects(build({ ...options, manuals: ["b"] }), SetupError);
});

test("an example that draws nothing shows its source in every format", async () => {
  const project = new Project({
    "Documentation/en/a.md": `# T\n\n${fence("lilypond", "tune = { c'1 }")}\n${fence("lilypond", "{ \\tune }")}\n${fence("lilypond", "{ d'1 }")}`,
    "Documentation/en/b.tely": manual("Say @lilypond[inline]{speed = 60} first."),
  });
  await project.build("--format big,pdf", 1);
  const pdf = (name) => project.tool("pdftotext", `out/${name}.pdf`, "-");
  for (const text of [project.text("out/a-big-page.html"), pdf("a")]) {
    assert.match(text, /tune = \{ c'1 \}\s*\{ \\tune \}/);
    assert.doesNotMatch(text, /d'1/);
  }
  for (const text of [project.text("out/b-big-page.html"), pdf("b")]) assert.match(text, /Say speed = 60/);
});

test("a fence can be a listing, by its own word or by the project's setting", async () => {
  const fences = ["lilypond", "lilypond listing", "lilypond music,fragment"];
  const project = new Project({
    "a.md": fences.map((info, index) => fence(info, `{ c'${2 ** index} }`)).join("\n"),
  });
  const shown = async () => {
    await project.build("a.md --format big --strict");
    return [project.text("out/a-big-page.html"), project.page("out/a-big-page.html")(".music img").length];
  };
  assert.deepEqual(await shown(), ["a{ c'2 }", 2]);
  project.write({ "partbook.json": { version: 1, lilypondFences: "listing" } });
  assert.deepEqual(await shown(), ["a{ c'1 }{ c'2 }", 1]);
});

test("what Markdown's reader leaves out has a warning, and text between comments stays", async () => {
  const project = new Project({
    "a.md": "<!-- a --> Kept. <!-- b -->\n\n![Logo](https://example.org/a.png)\n\n[^lost]: Never marked.\n",
  });
  assertLines((await project.build("a.md --format big")).said, [
    /^a.md:3: warning: leaving out this picture/,
    /^a.md:5: warning: leaving out this footnote: no \[\^lost\]/,
  ]);
  assert.match(project.text("out/a-big-page.html"), /Kept\. Logo$/);
});
