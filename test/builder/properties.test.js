import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { unified } from "unified";
import { VFile } from "vfile";
import { visit } from "../../dist/builder/document/visit.js";
import { commands } from "../../dist/builder/texinfo/commands.js";
import { directives } from "../../dist/builder/texinfo/expand/directives.js";
import { NodeMemory } from "../../dist/builder/texinfo/NodeMemory.js";
import { parseTexinfo } from "../../dist/builder/texinfo/parseTexinfo.js";
import { build, texinfoParse } from "../../dist/index.js";
import { assertLines, manual, music, Project } from "../support/project.js";

const name = fc.constantFrom(...commands.keys(), ...directives.keys(), "m", "cindex");
const piece = fc.oneof(
  name.map((one) => `@${one}`),
  name.map((one) => `@${one}{`),
  name.map((one) => `\n@${one} m\n`),
  name.map((one) => `\n@end ${one}\n`),
  fc.constantFrom(
    "{",
    "}",
    ",",
    "\n",
    "\n\n",
    " ",
    "m",
    "@m",
    "\\m\\",
    "[",
    "]",
    "* m::",
    "@item ",
    "@tab ",
    "cp",
    "\n@macro m{m}\n",
    "\n@end macro\n",
  ),
  fc.string({ unit: "binary", maxLength: 3 }),
);
const source = fc
  .array(piece, { maxLength: 40, size: "max" })
  .map((parts) => parts.join("").replace(/[\r\ufeff]/g, ""));

test("the parser ends without throwing, and every position lies within the file", () => {
  const folder = new Project().root;
  fc.assert(
    fc.property(source, fc.constantFrom("html", "tex"), (value, format) => {
      const file = new VFile({ path: `${folder}/any.texi`, value });
      const lines = value.split("\n");
      const assertInside = ({ line, column }) =>
        assert.ok(column >= 1 && column <= lines[line - 1].length + 1);
      visit([unified().use(texinfoParse, { format }).parse(file)], ({ position }) => {
        assertInside(position.start);
        assertInside(position.end);
      });
      for (const message of file.messages) assertInside(message);
    }),
    { seed: 68, numRuns: 5000 },
  );
});

test("a parse that remembers nodes gives what a fresh one gives, after any edit", () => {
  const files = {
    include: () => ({ path: "/part", text: "@set m part\n@node P\nText.\n" }),
    music: () => undefined,
  };
  const parse = (parts, memory) => {
    const file = new VFile({ path: "/any.texi" });
    const tree = parseTexinfo(
      parts.map((part, index) => `\n@node N${index}\n@value{m} @m{x}\n${part}`).join(""),
      file,
      { format: "html", files, memory },
    );
    return { tree, messages: file.messages.map(String) };
  };
  const part = fc.array(piece, { maxLength: 2 }).map((parts) => parts.join(""));
  let recalled = 0;
  fc.assert(
    fc.property(fc.array(part, { minLength: 5, maxLength: 5 }), fc.nat(4), part, (parts, index, other) => {
      const memory = new NodeMemory();
      const first = parse(parts, memory);
      const second = parse(parts.with(index, other), memory);
      assert.deepEqual(second, parse(parts.with(index, other)));
      recalled += second.tree.children.filter((block) => first.tree.children.includes(block)).length;
    }),
    { seed: 5, numRuns: 1500 },
  );
  assert.ok(recalled > 1500);
});

test("whatever parses can be rendered in every format", async () => {
  const samples = fc
    .sample(source, { seed: 7, numRuns: 400 })
    .filter((one) => !/@bye|@part|@settitle/.test(one));
  const project = new Project();
  for (let first = 0; first < 8; first++) {
    const own = samples.filter((_, index) => index % 8 === first);
    project.write(
      Object.fromEntries(own.map((text, index) => [`Documentation/en/p${first}-${index}.itexi`, text])),
    );
    const parts = own.map(
      (_, index) => `@node N${index}\n@chapter N\n@include p${first}-${index}.itexi\n@unmacro m\n`,
    );
    project.write({ [`Documentation/en/m${first}.texi`]: manual(parts.join("")) });
  }
  const { diagnostics } = await build({
    path: project.root,
    out: project.path("out"),
    cache: project.cache,
    music: false,
  });
  assert.deepEqual(
    diagnostics.filter(({ message }) => message.startsWith("cannot make the PDF")),
    [],
  );
  for (let first = 0; first < 8; first++)
    assert.ok(project.has(`out/m${first}.pdf`) && project.has(`out/m${first}-big-page.html`));
});

test("text stays text in HTML and in the PDF", async () => {
  const hostile = fc.constantFrom(
    "<script>",
    "</p>",
    "&amp;",
    "<!",
    "#panic()",
    '"',
    "\\",
    "\\u",
    "$x$",
    "*b*",
    "_i_",
    "[",
    "]",
    "//",
    "/*",
    "= ",
    "<l0>",
    "@",
    "{",
    "}",
    "~",
    "+ ",
    ")",
    "x",
  );
  const texts = fc
    .sample(fc.array(hostile, { minLength: 1, maxLength: 5 }), { seed: 14, numRuns: 60 })
    .map((parts) => `a${parts.join("")}z`);
  const body = texts.map((text, index) => {
    const own = text.replace(/[@{}]/g, "@$&");
    return `@node N${index}\n@section ${own}\n@cindex ${own}\n\n${own}\n\n@code{${own}}@footnote{${own}}\n\n@example\n${own}\n@end example\n\n@uref{https://example.org/,${own}}\n\n${music(`%${text}`, "verbatim")}`;
  });
  const project = new Project({ "g.tely": manual(`@chapter All\n${body.join("\n")}\n@printindex cp`) });
  await project.build("g.tely --format big,pdf --no-music --strict");
  const $ = project.page("out/g-big-page.html");
  assert.equal($("main script").length, 0);
  const textsOf = (selector) =>
    $(selector)
      .toArray()
      .map((node) => $(node).text());
  for (const selector of ["main p > code", "main .example pre", "main a[href^=https]", ".footnotes p"])
    assert.deepEqual(textsOf(selector), texts, selector);
  const printed = project.tool("pdftotext", "-raw", "out/g.pdf", "-").replace(/\s/g, "");
  for (const text of texts) assert.ok(printed.split(text.replace(/\s/g, "")).length > 8, text);
});

const doubling = Array.from(
  { length: 40 },
  (_, level) => `@macro m${level}\n${level ? `@m${level - 1}{}`.repeat(2) : "x"}\n@end macro\n`,
);
for (const [what, files, refusal] of [
  [
    "an include cycle",
    { "g.texi": "@include a.itexi", "a.itexi": "\n@include g.texi" },
    /^a.itexi:2: error: .*includes itself/,
  ],
  [
    "a macro that calls itself",
    { "g.texi": "@macro m\nx@m{}y\n@end macro\n@m{}" },
    /^g.texi:4: error: @m is nested more than 200 deep/,
  ],
  [
    "a value that holds itself",
    { "g.texi": "@set v @value{v}\n@value{v}" },
    /^g.texi:2: error: .*nested more than 200 deep/,
  ],
  [
    "macros that double",
    { "g.texi": `${doubling.join("")}@m39{}` },
    /^g.texi:121: error: .*beyond all bounds/,
  ],
  [
    "deep braces",
    { "g.texi": "@b{".repeat(100_000) },
    /^g.texi:1: error: braces and blocks are nested more than 200/,
  ],
  [
    "deep blocks",
    { "g.texi": "@quotation\n".repeat(100_000) },
    /^g.texi:20\d: error: braces and blocks are nested more than 200/,
  ],
]) {
  test(`${what} gets a located refusal under a cap on memory and time`, async () => {
    const options = { wrapper: ["timeout", "100"], env: { NODE_OPTIONS: "--max-old-space-size=400" } };
    const { said } = await new Project(files).build("g.texi --format big", 1, options);
    assertLines(said, [refusal]);
  });
}

test("a file beyond the limit is refused without being read", async () => {
  const project = new Project({ "g.texi": manual("@include huge.itexi\nRest.") });
  project.tool("truncate", "--size=3G", "huge.itexi");
  assertLines((await project.build("g.texi --format big", 1)).said, [
    /^huge.itexi:1: error: .*larger than 128 MB/,
  ]);
  assert.match(project.text("out/g-big-page.html"), /Rest/);
});
