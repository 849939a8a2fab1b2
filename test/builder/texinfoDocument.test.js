// A whole manual in Texinfo 7.3: its front matter, the wording of its references, and its anchors.
import assert from "node:assert/strict";
import { test } from "node:test";
import { chapter, manual, Project, squeezed } from "../support/project.js";

const project = new Project({
  "g.texi": String.raw`\input texinfo
@documentinfo
@author The Organists
@subtitle Second Printing
@title Stops and Ranks
@end documentinfo
@copying
@anchor{licence}Copy at will.
@cindex copying
@end copying
@publication
@anchor{press}Set by the vestry.
@end publication
@maketitle

@node Foreword
@unnumbered A word before
Early text.

@node Top
@top Stops
@insertcopying

@node flues
@chapter Flue pipes
@namedanchor{lip, the upper lip}Titles: @ref{flues}, @ref{lip}, @ref{note}, @ref{licence}, @ref{press}, @ref{Foreword}.

@xrefautomaticsectiontitle off
Names: @ref{flues}, @ref{lip}, @ref{note}, @ref{plan}.

Others: @ref{Reeds,,,organ}, @ref{(organ)}, @ref{,,,,A Printed Book}.

@float Figure, plan
Plan.
@caption{The long caption}
@shortcaption{The short one}
@end float
@float Figure, side
@shortcaption{Only short}
@end float
@listoffloats Figure

@defmethod Pipe speak loudly
@end defmethod
@insertcopying
@iftex
Voiced @inmargin{Verso, Recto} by ear.
@page
Tuned @inmargin{Verso, Recto} by @inleftmargin{Always}fork.
@end iftex

@node note
@xrefname A side note
Unheaded.

@node lists
@appendix Lists
@set txiindexhyphenignore
@cindex @code{--zz}
@printindex cp
@printindex fn
@bye
`,
});
const built = project.build("g.texi --format big,pdf --strict");
const big = async () => (await built) && project.page("out/g-big-page.html");
const texts = ($, selector) =>
  $("main")
    .find(selector)
    .toArray()
    .map((element) => squeezed($(element).text()));

test("a reference shows a title, or where that is switched off a name, and says if it leads to another manual", async () => {
  const $ = await big();
  assert.deepEqual(
    texts($, "p").filter((text) => /^(?:Titles|Names|Others)/.test(text)),
    [
      "Titles: Flue pipes, the upper lip, A side note, licence, press, A word before.",
      "Names: flues, lip, note, Figure 1.1.",
      "Others: (organ)Reeds, (organ), A Printed Book.",
    ],
  );
});

test("a node may stand before Top, @xrefname makes no heading, and an appendix is called so", async () => {
  const $ = await big();
  assert.deepEqual(texts($, ":is(h1, h2):not(.letter)"), [
    "Stops",
    "A word before",
    "1 Flue pipes",
    "Appendix A Lists",
  ]);
  assert.ok(texts($, "p").includes("Early text."));
  assert.match(project.tool("pdftotext", "out/g.pdf", "-"), /\fAppendix A\s+Lists/);
});

test("the anchors and index entries of @copying stand once, where it is first inserted, and every link holds", async () => {
  const $ = await big();
  assert.equal(texts($, "p").filter((text) => text === "Copy at will.").length, 2);
  assert.equal($("[id=licence]").length, 1);
  assert.deepEqual(texts($, ".index-entries li"), ["copying Top", "--zz lists", "speak on Pipe flues"]);
  const targets = $("main a[href^='#']")
    .toArray()
    .map(({ attribs }) => attribs.href);
  assert.ok(targets.includes("#licence") && targets.includes("#index-speak"));
  assert.deepEqual(
    targets.filter((href) => $(`[id="${href.slice(1)}"]`).length !== 1),
    [],
  );
});

test("a short caption is listed, and shown if there is no other", async () => {
  const $ = await big();
  assert.deepEqual(texts($, "figcaption"), ["Figure 1.1: The long caption", "Figure 1.2: Only short"]);
  assert.deepEqual(texts($, ".floats li"), ["Figure 1.1: The short one", "Figure 1.2: Only short"]);
});

test("@maketitle makes the title page and its back", async () => {
  await built;
  const [front, back] = project.tool("pdftotext", "out/g.pdf", "-").split("\f").map(squeezed);
  assert.equal(front, "Stops and Ranks Second Printing The Organists");
  assert.equal(back, "Set by the vestry. Copy at will.");
});

test("@inmargin stands in the outer margin, with the text for its side", async () => {
  await built;
  const words = project.tool("pdftotext", "-bbox", "out/g.pdf", "-");
  // The text of a letter page reaches from 90 to 522 points.
  const sides = [...words.matchAll(/xMin="([\d.]+)".*xMax="([\d.]+)".*>(Verso|Recto|Always)</g)].map(
    ([, from, to, word]) => `${word} ${to < 90 ? "left" : from > 522 ? "right" : "within"}`,
  );
  assert.deepEqual(sides.sort(), ["Always left", "Recto right", "Verso left"]);
});

test("sections and headings have the anchors of texi2any, before and since 7.3", async () => {
  const own = new Project({
    "g.texi": manual(
      `@documentencoding UTF-8\n${chapter("Reeds")}@node two\n@chapter Reeds\n@section 8' -- and more\n@section Flûte\n@heading It's loud\n@node @error{}\n@section Last @expansion{}\n`,
    ),
  });
  await own.build("g.texi --format big");
  own.tool("texi2any", "--html", "--no-split", "--no-warn", "-o", "theirs.html", "g.texi");
  const theirs = own.page("theirs.html")("[id]").toArray();
  const wanted = [...theirs.map(({ attribs }) => attribs.id), "Flute", "Fl_00fbte"];
  for (const id of [
    "Reeds-2",
    "g_t8_0027-_002d_002d-and-more",
    "It_0027s-loud",
    "Last-_21a6",
    "error_002d_002d_003e",
  ])
    assert.ok(wanted.includes(id), id);
  const $ = own.page("out/g-big-page.html");
  assert.deepEqual(
    wanted.filter((id) => $(`[id="${id}"]`).length !== 1),
    [],
  );
  assert.equal($("[id=Reeds-2]").parent().attr("id"), "two");
});

test("other manuals are found in all of texi2any's lists, by their bare names", async () => {
  const own = new Project({
    "g.texi": manual(["../old/a", "b.info", "c", "d", "e"].map((name) => `@ref{N,,,${name}}`).join(" ")),
    "htmlxref.cnf": "a node https://one.test/a\ne node\n",
    ".texinfo/htmlxref.cnf": "a node https://two.test/a/\na mono https://two.test/a.html\n",
    "htmlxref.d/more.cnf": "b node https://one.test/b/\nb chapter https://one.test/chapters/\n",
    "user/texinfo/htmlxref.cnf": "c mono https://one.test/c.html\ne node https://two.test/e/\n",
    "partbook.json": { version: 1, search: false },
  });
  await own.build("g.texi --format split,big", 0, { env: { XDG_CONFIG_HOME: own.path("user") } });
  const links = (name) =>
    own
      .page(name)("main p a")
      .toArray()
      .map(({ attribs }) => attribs.href.replace("#N", ""));
  assert.deepEqual(links("out/g/index.html"), [
    "https://one.test/a/N.html",
    "https://one.test/b/N.html",
    "https://one.test/c.html",
    "../d/N.html",
    "../e/N.html",
  ]);
  assert.deepEqual(links("out/g-big-page.html").slice(0, 2), [
    "https://two.test/a.html",
    "https://one.test/chapters/N.html",
  ]);
});
