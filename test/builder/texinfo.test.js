import assert from "node:assert/strict";
import { test } from "node:test";
import { assertLines, chapter, manual, Project, squeezed } from "../support/project.js";

/** Source, a selector within its chapter, and the text of what that finds. */
const cases = {
  typography: ["``a'' -- b --- @code{--x ``} @dots{}", "p", "“a” – b — --x `` …"],
  accents: ["@\"u @'{e} @,{c} @v{s} @ss{} @U{266D} @^{@dotless{i}}", "p", "ü é ç š ß ♭ î"],
  values: [
    "@set who the reader\n@value{who}.\n@clear who\n@ifset who\nno\n@end ifset\n@ifclear who\nyes\n@end ifclear",
    "p",
    "the reader. yes",
  ],
  formats: [
    "@iftex\nno\n@end iftex\n@ifnotinfo\na\n@end ifnotinfo\n@inlinefmtifelse{html,b,no}\n@latex\nno\n@end latex",
    "p",
    "a b",
  ],
  macros: [
    "@macro pair{A,B}\n\\B\\/\\A\\\\\\\n@end macro\n@pair{a\\, b, @emph{c, d}}\n@unmacro pair\n@ifcommandnotdefined pair\ngone\n@end ifcommandnotdefined",
    "p",
    "c, d/a, b\\ gone",
  ],
  recursion: ["@rmacro wrap{X}\n(\\X\\)\n@end rmacro\n@alias around = wrap\n@around{@wrap{x}}", "p", "((x))"],
  linemacro: [
    "@linemacro swap{A,B}\n\\B\\ \\A\\\n@end linemacro\n@swap {one two} three four",
    "p",
    "three four one two",
  ],
  includes: ["@set part extra\n@include @value{part}.itexi", "p", "Included."],
  verbatim: ["@verbatim\n@code{x} -- {\n@end verbatim", "pre", "@code{x} -- {"],
  verb: ["@verb{|@a{|}", "code", "@a{"],
  enumerate: ["@enumerate c\n@item one\n@item two\n@end enumerate", "ol[type=a][start=3] li:last", "two"],
  table: ["@table @code\n@item a\n@itemx b\nBoth.\n@end table", "dt code, dd", "abBoth."],
  multitable: [
    "@multitable @columnfractions .5 .5\n@headitem H @tab I\n@item a @tab b\n@end multitable",
    "thead th:last, tbody td:last",
    "Ib",
  ],
  definition: [
    "@deftypefn {Library Function} int abs (int @var{x})\n@deftypefnx Macro int ABS (x)\nSize.\n@end deftypefn",
    "dt:first",
    "Library Function: int abs (int x)",
  ],
  defblock: [
    "@defblock\n@defline Builtin index (string)\nFinds.\n@end defblock",
    "dt",
    "Builtin: index (string)",
  ],
  quotation: ["@quotation Note\nMind.\n@author Someone\n@end quotation", "blockquote p:first", "Note: Mind."],
  footnote: ["A@footnote{B.\n\nC.}", ".footnotes li p", "B.C."],
  float: ["@float Figure,fig\nX\n@caption{Cap}\n@end float\n\n@ref{fig}", "p a", /^Figure \d+\.1$/],
  floats: ["@listoffloats Figure", ".floats li", /^Figure \d+\.1: Cap$/],
  math: ["@math{\\frac{a}{b^2}}", "math mfrac msup", "b2"],
  references: [
    "@anchor{spot}@xref{spot,,here}, (@pxref{Top}) @link{spot,there} @uref{https://example.org,site}",
    "p",
    "See here, (see Guide) there site",
  ],
  "raw HTML": [
    '@html\n<div class="box">\n@end html\n\nInside.\n\n@html\n</div>\n@end html\n\nOutside.',
    ".box p",
    "Inside.",
  ],
  "Japanese lines": ["日本語の\n文章です。\nLatin\nwords", "p", "日本語の文章です。Latin words"],
  indices: [
    "@syncodeindex fn cp\n@cindex @sortas{b}zebra\n@cindex ant @subentry red\n@findex cat\n@cindex ``eel''\n@cindex dog @seeentry{cat}\n@printindex cp",
    ".term",
    "absABSantredzebracatdog“eel”",
  ],
};

const fileOf = (name) => name.replaceAll(" ", "-");
const project = new Project({
  "guide.texi": manual(
    Object.entries(cases)
      .map(([name, [source]]) => chapter(name, source))
      .join(""),
  ),
  "extra.itexi": "Included.",
});
const built = project.build("guide.texi --strict");

for (const [name, [, selector, expected]] of Object.entries(cases)) {
  test(`Texinfo: ${name}`, async () => {
    await built;
    const found = project
      .page(`out/guide/${fileOf(name)}.html`)("main")
      .find(selector);
    const text = squeezed(found.text());
    assert[typeof expected === "string" ? "equal" : "match"](text, expected);
  });
}

test("page names and anchors are those of texi2any", async () => {
  const names = ["A b_c", "3 ways", "Ünï-code", "C++ @code{@@x}", "What's -- that?", "日本"];
  const own = new Project({
    "g.texi": `\\input texinfo\n@documentencoding UTF-8\n@node Top\n@top G\n\n${names.map((name) => chapter(name, `@anchor{at ${name}}Text.`)).join("")}@bye\n`,
  });
  await own.build("g.texi --format split,big");
  own.tool("texi2any", "--html", "-o", "theirs", "g.texi");
  own.tool("texi2any", "--html", "--no-split", "-o", "theirs.html", "g.texi");
  assert.deepEqual(Object.keys(own.snapshot("out/g")), Object.keys(own.snapshot("theirs")));
  const ids = (name, selector) =>
    own
      .page(name)(selector)
      .toArray()
      .map(({ attribs }) => attribs.id);
  const wanted = ids("theirs.html", "div.chapter, div.chapter-level-extent, [id^=at]");
  assert.equal(wanted.length, 12);
  assert.deepEqual(
    wanted.filter((id) => !ids("out/g-big-page.html", "[id]").includes(id)),
    [],
  );
});

test("a node without a menu gets one, with descriptions, and htmlxref.cnf places other manuals", async () => {
  const own = new Project({
    "g.texi": manual("@node One\n@chapter One\n@nodedescription The first.\n@xref{Some Node,,,other,Other}."),
    "htmlxref.cnf": `G = https://example.org\nother node \${G}/other/\nother mono \${G}/other.html\n`,
  });
  await own.build("g.texi --format split,big");
  assert.equal(squeezed(own.page("out/g/index.html")(".menu").text()), "1 One The first.");
  assert.equal(
    own.page("out/g/One.html")("main p a").attr("href"),
    "https://example.org/other/Some-Node.html#Some-Node",
  );
  assert.equal(
    own.page("out/g-big-page.html")("main p a").attr("href"),
    "https://example.org/other.html#Some-Node",
  );
});

test("a fault within a macro's argument or an include is reported where it was written, and its text stays", async () => {
  const own = new Project({
    "g.texi": manual("@macro m{A}\n<\\A\\>\n@end macro\n@m{fine\n@emhp{kept}}\n@include part.texi"),
    "part.texi": "\n@example\nopen\n",
  });
  assertLines((await own.build("g.texi --format big", 1)).said, [
    /^g.texi:10: error: unknown command @emhp; did you mean "@emph"/,
    /^part.texi:2: error: @example is never closed/,
  ]);
  assert.match(own.text("out/g-big-page.html"), /<fine kept> ?open/);
});

test("old music commands work, with a warning", async () => {
  const own = new Project({
    "g.tely": manual(
      "@mudela[fragment verbatim]\nc'1\n@end mudela\n\n@lilypond[singleline] { d'1\n}\n@end lilypond\n\n@lilypond[fragment] e'1\n@end lilypond\n\n@mudelafile{a.ly}",
    ),
    "a.ly": "{ f'1 }",
  });
  const { examples, said } = await own.build("g.tely --format big");
  assert.equal(examples.engraved, 4);
  assertLines(said, [
    /write @lilypond$/,
    /write "fragment,verbatim"/,
    /write "ragged-right"/,
    /write @lilypondfile$/,
  ]);
});

test("a menu may name a node that print lacks", async () => {
  const own = new Project({
    "g.texi": manual("@menu\n* Online::\n@end menu\n@ifnottex\n@node Online\n@chapter Online\n@end ifnottex"),
  });
  assert.deepEqual((await own.build("g.texi --format big,pdf")).said, []);
});

test("a menu further on in a node takes the automatic one's place", async () => {
  const own = new Project({
    "g.texi": manual(`@unnumbered Welcome\n@menu\n* One::\n@end menu\n${chapter("One")}`),
  });
  await own.build("g.texi --format split");
  assert.equal(squeezed(own.page("out/g/index.html")(".menu").text()), "1 One");
});

test("an old manual's own @seealso is a macro", async () => {
  const own = new Project({
    "g.texi": manual("@macro seealso\n@subsubheading See also\n@end macro\n@seealso\nMore."),
  });
  await own.build("g.texi --format big --strict");
  assert.match(own.text("out/g-big-page.html"), /See also ?More/);
});

test("slips that lose no text are warnings, and an index entry may stand in braces", async () => {
  const own = new Project({
    "g.texi": manual(`@vindex{term}\n@file(.dvi)\n@raggedright\nOpen.\n${chapter("Next", "@printindex vr")}`),
  });
  assertLines((await own.build("g.texi --format big")).said, [
    /:7: warning: @file needs/,
    /:8: warning: @raggedright is never closed/,
  ]);
  assert.equal(own.page("out/g-big-page.html")(".term").text(), "term");
});

test("a node named index goes on with the top page, and brings its menu", async () => {
  const own = new Project({
    "g.texi": manual(`@node index\n@unnumbered Welcome\n@menu\n* One::\n@end menu\n${chapter("One")}`),
  });
  await own.build("g.texi --format split");
  assert.equal(squeezed(own.page("out/g/index.html")(".menu").text()), "1 One");
});
