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
