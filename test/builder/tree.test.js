import assert from "node:assert/strict";
import { test } from "node:test";
import { assertLines, chapter, manual, music, Project } from "../support/project.js";

const translated = (name, original, body) =>
  `@node ${name}\n@chapter ${name}\n@translationof ${original}\n\n${body}\n\n`;
const hrefs = ($, selector = "main p a") =>
  $(selector)
    .toArray()
    .map(({ attribs }) => attribs.href);
const snippet = (title, tags) =>
  `\\version "2.24.0"\n\\header {\n lsrtags = "${tags}"\n texidoc = "About \\"${title}\\"."\n doctitle = "${title}"\n} % begin verbatim\n{ c'1 }\n`;

test("a translation takes the original's page names, and links to the original where it has no page", async () => {
  const project = new Project({
    "Documentation/en/guide.tely": manual(
      chapter("Rests", music("{ r1 }")) + chapter("Ties") + chapter("Slurs", "Curved."),
    ),
    "Documentation/en/usage.texi": manual(chapter("Running")),
    "Documentation/de/guide.tely": manual(
      translated(
        "Pausen",
        "Rests",
        `${music("{ r1 }")}\n@xref{Pausen}. @ref{Rests} @ref{Ties} @ref{Slurs} @ref{Running,,,usage} @ref{Nirgends}\n@cindex Zug\n@cindex Ärger\n@cindex Bogen\n@printindex cp`,
      ) + translated("Bögen", "Slurs", "@untranslated"),
    ),
  });
  const { examples, said } = await project.build("--format split");
  assert.equal(examples.total, 1);
  assertLines(said, [/^Documentation\/de\/guide.tely:14: warning: there is no node or anchor "Nirgends"/]);
  const $ = project.page("out/guide/Rests.de.html");
  assert.equal($("html").attr("lang"), "de");
  assert.deepEqual(hrefs($), [
    "#Rests",
    "#Rests",
    "../guide/Ties.html",
    "../guide/Slurs.html",
    "../usage/Running.html",
  ]);
  assert.match($("main p").text(), /^Siehe Pausen\. Pausen .* Nirgends\s*$/);
  assert.equal($(".term").text(), "ÄrgerBogenZug");
  assert.deepEqual(hrefs(project.page("out/guide/Ties.html"), ".languages a"), ["../guide/index.de.html"]);
});

test("a checkout of LilyPond gets its generated sources and its URLs", async () => {
  const project = new Project({
    VERSION: "MAJOR_VERSION=2\nMINOR_VERSION=24\nPATCH_LEVEL=0\n",
    "Documentation/en/macros.itexi":
      "@include version.itexi\n@macro lydoctitle{T}\n@unnumberedsubsec \\T\\\n@end macro\n",
    "Documentation/en/essay.tely": manual(
      `@include en/macros.itexi\n${chapter("Long Title", "For @version{}: @ref{NoteHead,,,internals}\n@include books.itexi\n@image{pictures/dot,,,,png}\n@image{ly-examples/song-small,,,,png}\n@lilypond[verbatim]\n{ \\tweak color #red c' }\n@end lilypond")}@node Minor Point\n@unnumberedsubsec Minor Point\n@include snippets/pitches.itely`,
    ),
    "Documentation/bib/books.bib":
      '@book{a, author = "J{\\"o}rg Beispiel", title = "Notes \\& Rests", year = 1999, note = {@emph{In print}}}',
    "Documentation/pictures/dot.eps":
      "%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 10 10\n5 5 4 0 360 arc fill\n",
    "Documentation/ly-examples/song.ly": "{ c'1 d' }",
    "Documentation/snippets/pitches-intro.itely": "@node Pitches\n@unnumbered Pitches\n\n@lysnippets\n",
    "Documentation/snippets/pitches.snippet-list": "high.ly\n",
    "Documentation/snippets/high.ly": snippet("High notes", "pitches").replaceAll("\n", "\r\n"),
  });
  await project.build("--manual essay --format split --strict");
  const $ = project.page("out/essay/long-title.html");
  assert.match(
    $("main").text(),
    /For 2\.24\.0: NoteHead.*Jörg Beispiel\. Notes & Rests\. 1999\. In print\./s,
  );
  assert.deepEqual([hrefs($, "main p a"), $("h2#minor-point").length], [["../internals/notehead.html"], 1]);
  // LilyPond 2.24 itself gives a property no anchor.
  assert.deepEqual(hrefs($, "pre a"), ["../internals/user-backend-properties.html#property_002dcolor"]);
  assert.equal(project.bytes("out/ly-examples/song-small.png").readUInt32BE(16), 600);
  assert.equal(project.bytes("out/pictures/dot.png").toString("latin1", 1, 4), "PNG");
  assert.match(project.text("out/essay/pitches.html"), /High notes ?About "High notes"\./);

  project.edit("VERSION", "=24", "=98");
  assertLines((await project.run("build --manual essay", 2)).stderr.trim().split("\n"), [
    /too old for these manuals, which are written for 2\.98\.0/,
  ]);
});

test("a folder of snippets is a manual by tags, with translated descriptions", async () => {
  const project = new Project({
    "partbook.json": { version: 1, snippets: [{ name: "tricks", folder: "tricks" }] },
    "Documentation/en/guide.texi": manual(""),
    "Documentation/de/texidocs/a.texidoc": 'doctitlede = "Erster"\ntexidocde = "Auf Deutsch."',
    "tricks/a.ly": snippet("First", "rhythms, staff notation"),
    "tricks/b.ly": snippet("Second", "rhythms"),
  });
  await project.build("--manual tricks --format big --strict");
  assert.match(
    project.text("out/tricks-big-page.de.html"),
    /Rhythms.*Erster ?Auf Deutsch\..*Second ?About.*Staff notation.*Erster/,
  );
  assert.deepEqual(Object.keys((await project.json("snippets list")).tags), ["rhythms", "staff-notation"]);

  project.write({
    "tricks/rhythms.snippet-list": "b.ly\ngone.ly\n",
    "tricks/c.ly": '\\header { lsrtags = "rhytms" }',
  });
  const { stderr } = await project.run("snippets check", 1);
  for (const fault of [
    "lacks a title",
    "lacks a description",
    "lacks a \\version",
    'unknown tag "rhytms"; did you mean "rhythms"',
    "snippet-list:2:1: error: gone.ly does not exist",
    "but rhythms.snippet-list lacks it",
  ])
    assert.ok(stderr.includes(fault), fault);
  await project.run("snippets index");
  assert.equal(project.read("tricks/rhythms.snippet-list"), "a.ly\nb.ly\n");
});

test("the configuration chooses manuals, language, paths, flags, pages, other manuals and styles", async () => {
  const project = new Project({
    "partbook.json": {
      version: 1,
      manuals: ["guide"],
      sourceLanguage: "fr",
      includePaths: ["parts"],
      flags: { edition: "third" },
      split: "chapter",
      urlScheme: "lilypond",
      externalManuals: { far: "https://example.org/far/" },
      css: ["own.css"],
      engine: { options: ["-dno-point-and-click"] },
    },
    "Documentation/fr/guide.texi": manual(chapter("Le Début", "@include p.itexi\n@node Sous\n@section Sous")),
    "Documentation/fr/draft.texi": manual(""),
    "parts/p.itexi": "@value{edition} @ref{A b,,,far}",
    "own.css": "p { color: red }",
  });
  await project.build("--format split --strict");
  assert.deepEqual(Object.keys(project.snapshot("out/guide")), [
    "index.html",
    "index_toc.html",
    "le-d_00e9but.html",
  ]);
  const $ = project.page("out/guide/le-d_00e9but.html");
  assert.deepEqual([$("main p").text(), hrefs($)], ["third A b", ["https://example.org/far/A-b.html#A-b"]]);
  assert.equal(project.read(`out/guide/${$("link[rel=stylesheet]:last").attr("href")}`), "p { color: red }");
  assert.ok(!project.has("out/draft"));
});

test("a wrong configuration is refused with its line", async () => {
  const project = new Project({ "Documentation/en/a.texi": manual("") });
  for (const [text, fault] of [
    [
      '{\n"version": 1,\n"playbak": true }',
      /^partbook.json:3:1: error: unknown key "playbak"; did you mean "playback"/,
    ],
    [
      '{ "version": 1,\n"engine": { "timeout": "long" } }',
      /^partbook.json:2:24: error: engine.timeout: .*number/,
    ],
    [Buffer.from('{ "version": 1,\n"title": "Größe" }', "latin1"), /^partbook.json:2:1: error: .*not UTF-8/],
    ['{ "version": 2 }', /^partbook.json:1:14: error: version: expected 1/],
    ['{ "version": 1\n"title": "A" }', /^partbook.json:2:1: error: this is not JSON: comma expected/],
  ])
    assert.match((await project.write({ "partbook.json": text }).run("build", 2)).stderr, fault);
});
