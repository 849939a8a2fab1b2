// What people write in Markdown beyond GitHub's specification.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { strFromU8, unzipSync } from "fflate";
import { createParser, walk } from "../../dist/builder/markdown/syntax/parse.js";
import { sectionsOf } from "../../dist/translations/source/sections.js";
import { assertLines, manual, Project, squeezed } from "../support/project.js";

const fence = (info, body) => `\`\`\`${info}\n${body}\n\`\`\`\n\n`;
const texts = ($, selector) =>
  $(selector)
    .toArray()
    .map((one) => squeezed($(one).text()));

function found(text, type) {
  const values = [];
  walk(createParser()(text), (node) => node.type === type && values.push(node.value));
  return values;
}

test("front matter, formulas, boxes and ids reach every format", async () => {
  const project = new Project({
    "a.md": `---
title: "Rounds: a primer"
author: [The Altos, { name: The Basses }]
lang: de
---

See [there](#slow).

## Tempo {#slow .wide}

> [!WARNING]
> Breathe *first*.

??? tip "A *hint*"

    Count to $\\frac{3}{4}$.

$$
a^2
+ b^2
$$

${fence("python", "def sing(): pass")}`,
  });
  await project.build("a.md --format split,big,pdf,epub,info,text --strict");
  const book = Object.entries(unzipSync(project.bytes("out/a.epub")));
  const epub = book.map(([name, bytes]) => (/\.(?:xhtml|opf)$/.test(name) ? strFromU8(bytes) : "")).join("");
  const pdf = project.tool("pdftotext", "out/a.pdf", "-");
  const plain = [project.read("out/a.info"), project.read("out/a.txt")];
  for (const text of [project.text("out/a-big-page.html"), epub, pdf, ...plain]) {
    assert.match(
      text,
      /Rounds: a primer.*The Altos.*The Basses.*Tempo.*Warnung.*Breathe.*hint.*Count to.*sing/s,
    );
    assert.doesNotMatch(text, /\$|\[!|\?\?\?|\{#/);
  }
  for (const text of plain) assert.match(text, /Warnung\n {5}Breathe.*\\frac\{3\}\{4\}.*a\^2\n +\+ b\^2/s);
  assert.doesNotMatch(pdf, /frac|\^/);
  assert.match(
    project.tool("pdfinfo", "out/a.pdf"),
    /Title: +Rounds: a primer\nAuthor: +The Altos, The Basses/,
  );
  assert.match(epub, /<dc:creator[^>]*>The Altos<.*<details[^>]* open=.*<mfrac/s);
  const $ = project.page("out/a/Tempo.html");
  assert.deepEqual(
    [$("html").attr("lang"), $("h1 #slow").length, $("mfrac").length, $("math[display=block] msup").length],
    ["de", 1, 1, 2],
  );
  assert.deepEqual(texts($, ".tone-warning em, details.tone-tip:not([open]) summary, .ly-keyword"), [
    "first",
    "A hint",
    "def",
    "pass",
  ]);
  assert.equal(project.page("out/a/index.html")("main > p a").attr("href"), "Tempo.html");
});

test("dollars make a formula, but not in prices, variables or code", () => {
  const formulas = ["$\\flat$", "$n$", "$$a\nb$$", "$`a$b`$", "$a\\$b$"];
  assert.deepEqual(found("E$\\flat$, the $n$th, $$a\nb$$ and $`a$b`$ or $a\\$b$.", "formula"), formulas);
  const fromLatex = ["$\\flat$", "\\(x^2\\)", "\\[\\frac12\\]", "\\begin{align*}\na &= b\n\\end{align*}"];
  assert.deepEqual(found(`For $5 in E${fromLatex.join(" ")}`, "formula"), fromLatex);
  for (const text of [
    "\\(aside\\) \\[a\\_b\\] \\[^1\\]",
    "$5 or $10",
    "$5-$10",
    "$HOME/$USER",
    "`$a$`",
    "\\$a$",
    "a $ b $ c",
    "$5, or `$x`",
    "$$",
    "$$$$",
  ])
    assert.deepEqual(found(text, "formula"), [], text);
  assert.deepEqual(found("> $$\n> a\n>\n> = b\n> $$\nc", "formulaBlock"), ["$$\na\n\n= b\n$$"]);
});

test("no mixture of the added marks upsets the parser, or loses a word", () => {
  const marks = [
    "$",
    "$$",
    "`",
    "\\(",
    "\\)",
    "!!! note",
    '=== "T"',
    ":::",
    ": ",
    "> ",
    "- ",
    "    ",
    "\t",
    "\n",
    "\n",
    "\n\n",
    "|",
    "word",
  ];
  const parse = createParser([["\\(", "\\)"]]);
  const count = (text) => text.split("word").length;
  const holds = (parts) => {
    let kept = "";
    walk(parse(parts.join("")), (node) => {
      kept += [node.value, node.opener, node.lang, node.meta].join(" ");
    });
    assert.equal(count(kept), count(parts.join("")));
  };
  fc.assert(fc.property(fc.array(fc.constantFrom(...marks), { maxLength: 25, size: "max" }), holds), {
    seed: 16,
    numRuns: 600,
  });
});

test("boxes, tabs, definitions and attributes are read in each tool's spelling", async () => {
  const project = new Project({
    "a.md": `% Boxes
% The Altos; The Basses

[a](#inner) [b](#raw) [c](#para) ![](dot.svg){ width="50%" } {c e g}

[TOC]

> [!tip]+ Own title
> One.

!!! danger ""
    Two.

    === "Tab"

        ### Inner

        Three.

:::note[Star]
- Four.
:::

:::: {.columns}
::: {.callout-warning title="Quarto"}
Five.
:::
::::

/// details | Block
Six.
///

${fence('admonish bug title="Fenced"', "Seven.")}Eight.
{: .important id="para" }

Term
:   Nine. <a name="raw"></a>

::: lonely

$$
x
`,
    "dot.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>',
  });
  assertLines((await project.build("a.md --format big")).said, [
    /^a.md:44: warning: this ":::" has no partner/,
    /^a.md:46: warning: no "\$\$" closes this formula/,
  ]);
  const $ = project.page("out/a-big-page.html");
  assert.deepEqual(
    $(".admonition")
      .toArray()
      .map((box) => `${box.name} ${box.attribs.class.split("-")[1]} ${$(box).text()}`),
    [
      "details tip Own titleOne.",
      "div danger Two.TabInnerThree.",
      "div plain TabInnerThree.",
      "div note StarFour.",
      "div warning QuartoFive.",
      "details plain BlockSix.",
      "div danger FencedSeven.",
      "div important ImportantEight.",
    ],
  );
  assert.deepEqual(texts($, "h1, .caption, main > p:first-of-type, dt, dd"), [
    "Boxes",
    "The Altos, The Basses",
    "a b c {c e g}",
    "Term",
    "Nine.",
  ]);
  for (const { attribs } of $("main > p a")) assert.equal($(attribs.href).length, 1, attribs.href);
  assert.doesNotMatch($("main").text(), /TOC/);
});

test("music is engraved in the usual spellings, and the others are told the one that works", async () => {
  const engraved = [
    "{.lilypond}",
    "{ .numberLines .LilyPond .verbatim }",
    "ly",
    "ILY",
    "{lilypond}",
    "lilypond{staffsize=20}",
  ];
  const listed = ["ly listing", "{.lilypond .ly-norender}", "lilypondtext"];
  const project = new Project({
    "a.md": `{% lilypond %}
{% endlilypond %}
\\lilypondfile{tune.ly} and \\begin{lilypond}
{{< lilypond >}} but \`\\lilypond{c}\`

<lilypond>c</lilypond>

<details>
${fence("lilypond", "c")}${fence("abc", "X:1")}${fence("lilypond-svg", "c")}${[...engraved, ...listed].map((info) => fence(info, "{ c'1 }")).join("")}${fence(
  `{#tune .lilypond .ly-fragment ly-name="x" ly-caption="One, long" title='A tune'}`,
  "{ c'1 }",
)}A \`c'1\`{.lilypond} in the line.

![From a file](tune.ly)
`,
    "tune.ly": "{ c'1 }",
  });
  const works = (line, name) => new RegExp(`^a.md:${line}: warning: .*\`\`\`${name}\\b`);
  assertLines((await project.build("a.md --format big")).said, [
    works(1, "lilypond"),
    works(3, "lilypondfile"),
    works(3, "lilypond"),
    works(4, "lilypond"),
    works(6, "lilypond"),
    /^a.md:9: warning: this fence is read as part of the HTML above it/,
    works(13, "abc listing"),
    works(17, "lilypond"),
  ]);
  const $ = project.page("out/a-big-page.html");
  assert.equal($("figure .music img").length, engraved.length + 2);
  assert.deepEqual(texts($, ".example .ly-pitch"), ["c'", "c'", "c'"]);
  assert.deepEqual(
    [$("p > .music img").length, $(".with-source").length, $("#tune").length, $(".caption").text()],
    [1, 1, 1, "A tune"],
  );
  assert.equal($('img[alt="One, long"], img[alt="From a file"]').length, 2);
});

test("Texinfo's examples are highlighted in the language that they name, around their own markup", async () => {
  const example = (opening, code) => `@${opening}\n${code}\n@end ${opening.split(" ")[0]}\n\n`;
  const project = new Project({
    "a.texi": manual(
      example("example C, wide", '/* of @var{n} */\nreturn\t"<b>";') +
        example("example rs", "fn a()") +
        example("example unheard-of", "return 1") +
        example("lisp", "(define a 1)"),
    ),
  });
  await project.build("a.texi --format big,pdf --strict");
  const $ = project.page("out/a-big-page.html");
  assert.deepEqual(texts($, "pre span"), ["/* of", "*/", "return", '"<b>"', "fn", "a"]);
  assert.equal($("pre").first().text(), '/* of n */\nreturn\t"<b>";');
  assert.equal($("pre var").text(), "n");
  project.tool("pdftohtml", "-xml", "-q", "out/a.pdf", "colours");
  const colours = project.read("colours.xml");
  const font = /font="(\d+)"><b>return/.exec(colours)[1];
  assert.match(colours, new RegExp(`<fontspec id="${font}"[^>]*color="#1[34]50(?:8[ef])"`));
});

test("front matter that cannot be read has its line", async () => {
  const project = new Project({
    "Documentation/en/a.md": "---\nlayout: page\ntitle: a: b\n---\nText.\n",
    "Documentation/en/b.md": '+++\nx = 1\ntitle = "open\n+++\nText.\n',
    "Documentation/en/c.md": "---\ntitle: 1.10\nlang: German please\n---\nText.\n",
    "Documentation/en/d.md": "---\nlang: fr\n---\nText.\n",
  });
  assertLines((await project.build("--format big")).said.sort(), [
    /a.md:3: warning: cannot read these settings as YAML/,
    /b.md:3: warning: cannot read these settings as TOML/,
    /c.md:3: warning: ignoring the language "German please"/,
    /d.md:1: warning: ignoring the language "fr": the whole manual is in "en"/,
  ]);
  assert.equal(project.text("out/c-big-page.html"), "1.10Text.");
});

test("a book whose fences mostly fail is told how to make listings of them", async () => {
  const project = new Project({ "a.md": fence("lilypond", "\\wrong").repeat(5) });
  const advice = (await project.build("a.md --format big", 1)).said.filter((line) =>
    /lilypondFences/.test(line),
  );
  assertLines(advice, [/^a.md:1: warning: 5 fences of this manual cannot be engraved/]);
});

test("a translation's sections have the names and the music that the reader finds", () => {
  const sections = sectionsOf(
    `# Tempo {#slow}\n\n${fence("{.lilypond}", "{ c }")}${fence("c", "int a;")}`,
    "a.md",
  );
  assert.deepEqual([sections.at(-1).name, sections.at(-1).music.length], ["Tempo", 1]);
});

test("a manual loads only the libraries that it needs", async () => {
  const project = new Project({ "a.texi": manual("@lisp\n(a)\n@end lisp"), "b.md": fence("sh", "ls") });
  const loaded = async (file) => {
    const { stderr } = await project.run(`build ${file} --format big`, 0, { env: { NODE_DEBUG: "module" } });
    const names = stderr.matchAll(/load "[^"]*\/(?:(yaml|smol-toml)\/|highlight\.js\/lib\/([\w/]+))/g);
    return [...new Set([...names].map(([, library, part]) => library ?? part))].sort();
  };
  assert.deepEqual(await loaded("a.texi"), []);
  assert.deepEqual(await loaded("b.md"), ["core", "languages/bash"]);
});

test("MyST's options count, and music in a box, a chunk or an embedding has a warning", async () => {
  const project = new Project({
    "a.md": `::: lilypond\nc\n:::\n\n![[tune.ly]]\n\n${fence("{r, engine='lilypond'}", "c")}${fence("{lilypond}", ":verbatim:\n:staffsize: 9\n:loop:\n{ c'1 }")}`,
  });
  assertLines((await project.build("a.md --format big --no-music")).said, [
    /^a.md:1: warning: .*```lilypond/,
    /^a.md:5: warning: .*write !\[\]\(tune.ly\)/,
    /^a.md:7: warning: .*```lilypond/,
    /^a.md:11: warning: ignoring the music option "loop"/,
  ]);
  assert.deepEqual(texts(project.page("out/a-big-page.html"), ".with-source pre"), ["{ c'1 }"]);
});

test("the lines of a numbered equation stay below each other in the PDF", async () => {
  const lines = "\\begin{aligned} \\text{upper} &= 1 \\\\ \\text{lower} &= 2 \\end{aligned}";
  const project = new Project({
    "a.md": `$$${lines} \\tag{7}$$\n\n\\begin{equation}${lines}\\end{equation}\n`,
  });
  await project.build("a.md --format pdf --strict");
  assert.match(
    project.tool("pdftotext", "-layout", "out/a.pdf", "-"),
    /upper[^l]*\n\s*lower.*\(7\).*upper[^l]*\n\s*lower/s,
  );
});

test("the sides of aligned equations meet at their sign, and an id may follow a formula", async () => {
  const project = new Project({
    "a.md":
      "\\begin{align}\\text{short} &= 1 \\\\ \\text{muchlonger} &= 2\\end{align}\n\n$$x$$ {#eq:x}\n\n[See](#eq:x)\n",
  });
  await project.build("a.md --format big,pdf --strict");
  const boxes = project.tool("pdftotext", "-bbox", "out/a.pdf", "-");
  const end = (word) => Math.round(new RegExp(`xMax="([\\d.]+)"[^>]*>${word}<`).exec(boxes)[1]);
  assert.equal(end("short"), end("muchlonger"));
  assert.doesNotMatch(project.text("out/a-big-page.html"), /eq:x/);
});
