import assert from "node:assert/strict";
import { test } from "node:test";
import { composerOf } from "../../dist/builder/project/songbook/composers.js";
import { piecesOf, readContents } from "../../dist/engine/source/contents.js";
import { lyricsIn } from "../../dist/engine/source/lyrics.js";
import { assertLines, Project, squeezed } from "../support/project.js";

const song = (header, notes = "{ c'1 }") => `\\header { ${header} }\n${notes}\n`;
const headings = (project, name) => {
  const $ = project.page(name);
  return $("main h2, main h3")
    .toArray()
    .map((one) => `${one.tagName} ${squeezed($(one).text())}`)
    .filter((text) => text.length > 4);
};

test("a title is read from strings, markup and variables", () => {
  const titles = {
    'title = "A \\"b\\""': 'A "b"',
    'title = #"Hash" composer = "X"': "Hash",
    'title = \\markup \\bold \\with-url "https://example.org" "Linked"\ncomposer = "X"': "Linked",
    'title = \\markup { Suite in \\concat { B \\flat } \\override #\'(font-name . "Serif") major }':
      "Suite in B♭ major",
    "title = \\markup \\column { \\Name \\line { \\char ##x2014 two } }": "Outer — two",
    "title = \\Name composer = \\Name": "Outer",
    "title = #defined": "Defined",
    'own = "Own" title = \\markup \\fromproperty #\'header:own': "Own",
    '\\shared subtitle = "S"': "Shared",
    'title = ##f % title = "Old"\n': undefined,
  };
  const before = 'Name = "Outer"\n#(define defined "Defined")\nshared = \\header { title = "Shared" }\n';
  for (const [header, title] of Object.entries(titles))
    assert.equal(readContents(before + song(header)).header.get("title"), title, header);
});

test("definitions alone print nothing", () => {
  const silent = [
    "tune = \\relative c' { c1 }\nwords = \\lyricmode { la }",
    'staff = \\new Staff \\with { instrumentName = "A" } { c\'1 } \\addlyrics { la }',
    "b = { c'1 }\na = \\b\n\\addlyrics { la }\nc = \\relative\n{ c1 }",
    "whole = \\score { { c'1 } }\n\\paper { indent = 0 }\n\\layout { }",
    "f = #(define-music-function () () #{ { c'1 } #})\nsign = \\markup \\bold { x }",
  ];
  const printing = [
    "size = 5\n\\relative c' { c1 }",
    "tune = { c'1 }\n\\tune",
    "a = \\b\n\\new Staff << c' e' >>",
    "\\markup Preface",
    "b = { c'1 }\na = \\b\n<< \\a >>",
    "b = { c'1 }\na = \\transpose c d \\b\n{ \\a }",
  ];
  assert.deepEqual(
    [...silent, ...printing].filter((text) => readContents(text).hasOutput),
    printing,
  );
});

test("a file's pieces have the fields of the headers around them", () => {
  const source = `\\header { title = "Suite" composer = "A" }
\\book {
  \\bookpart { \\header { title = "One" } \\score { { c'1 } } \\score { { c'1 } \\midi { } } }
  \\score { { c'1 } \\header { piece = "Two" composer = "B" } }
}`;
  assert.deepEqual(
    piecesOf(readContents(source)).map(({ title, fields }) => `${title} ${fields.get("composer")}`),
    ["One A", "Two B"],
  );
});

test("lyrics become words, without their commands", () => {
  const source = `a = \\lyricmode { \\set stanza = "1." Mor4 -- ning __ _ has \\skip 4 \\override LyricText.font-shape = #'italic
  \\repeat unfold 2 { bro -- ken, } \\revert LyricText.font-shape "like it" }
{ c'1 } \\addlyrics { שָׁ -- לוֹם } \\new Lyrics \\with { alignAboveContext = "x" } \\lyricsto "v" \\a`;
  assert.deepEqual(lyricsIn(source), ["Morning has broken, like it", "שָׁלוֹם"]);
});

test("composers are listed by their last names", () => {
  const names = {
    "Johann Sebastian Bach (1685–1750)": "Bach, Johann Sebastian",
    "Music: L. van Beethoven, 1824": "Beethoven, L. van",
    "Bach, J. S.": "Bach, J. S.",
    "Traditional Irish": "Traditional Irish",
    "German Carol": "German Carol",
    滝廉太郎: "滝廉太郎",
  };
  for (const [written, listed] of Object.entries(names))
    assert.equal(composerOf(new Map([["composer", written]])), listed);
  assert.equal(
    composerOf(
      new Map([
        ["composer", "A B"],
        ["indexcomposer", "Own"],
      ]),
    ),
    "Own",
  );
});

test("a folder of songs is a book with contents and indices, with no configuration", async () => {
  const project = new Project(
    {
      "LICENSE.md": "Free.",
      "10-last.ly": song('title = "Anthem, @ {last}" composer = "Clara Schumann"'),
      // The command has long had another name.
      "2-old.ly": `\\version "2.10.0"\n${song('title = "Old"', "{ c'1\\sustainDown }")}`,
      "carols/b.ly": 'Title = "Bells"\n\\include "frame.ly"\n',
      "carols/set.ly": `\\score { { c'1 } \\header { piece = "Jig" composer = "Ann Zeta" } } \\pageBreak
\\score { { d'1 } \\header { piece = "Reel" } }`,
      "carols/no_name.ly": "{ e'1 e' } \\addlyrics { Glo -- ry }",
      "shared/frame.ly": "\\header { title = \\Title } { g'1 }",
      "unused.ly": "tune = { c'1 }",
    },
    "my-songs",
  );
  const { said, examples } = await project.build("--format big,pdf");
  assertLines(said, [
    /b.ly:2: warning: taking "frame.ly" and other includes from shared; .*"includePaths": \["shared"\]/,
    /no_name.ly:1: warning: found no title .* "No name"/,
    /unused.ly:1: warning: leaving out this file \(nothing in it seems to print\)/,
  ]);
  assert.equal(examples.engraved, 5);
  assert.deepEqual(headings(project, "out/my-songs-big-page.html"), [
    "h2 Old",
    "h2 Anthem, @ {last}",
    "h2 Carols",
    "h3 Bells",
    "h3 No name",
    "h3 Jig / Reel",
    "h2 Index of titles",
    "h2 Index of composers",
  ]);
  assert.match(project.text("out/my-songs-big-page.html"), /Glory/);
  const text = squeezed(project.tool("pdftotext", "-raw", "out/my-songs.pdf", "-"));
  assert.match(
    text,
    /^My songs Contents Old 1 Anthem, @ \{last\} 2 Carols 3 Bells 4 No name 5 Jig \/ Reel 6 /,
  );
  assert.match(text, /A Anthem, @ \{last\}, 2 B Bells, 4 J Jig, 6 N No name, 5 O Old, 1 R Reel, 7/);
  assert.match(text, /S Schumann, Clara Anthem, @ \{last\}, 2 Z Zeta, Ann Jig, 6/);

  // The output folder has .ly files too.
  project.write({ "3-new.ly": song('title = "Old" subtitle = "Again"') });
  assert.equal((await project.build("--format big --no-music")).examples.total, 6);
  assert.ok(headings(project, "out/my-songs-big-page.html").includes("h2 Old (Again)"));
});

test("the configuration chooses the songs and their order, also beside Markdown", async () => {
  const project = new Project({
    "notes.md": "# Notes",
    "a.ly": song('title = "Alpha"'),
    "b.ly": song('title = "Beta"'),
    "draft.ly": song('title = "Draft"'),
    "partbook.json": {
      version: 1,
      sourceLanguage: "de",
      songbook: { songs: ["b.ly", "a.ly"] },
      music: { options: "nopages" },
    },
  });
  await project.build("--format big,pdf --no-music");
  assert.match(project.tool("pdftotext", "-f", "3", "-l", "3", "out/project.pdf", "-"), /Beta.*Alpha/s);
  assert.deepEqual(headings(project, "out/project-big-page.html"), [
    "h2 Beta",
    "h2 Alpha",
    "h2 Verzeichnis der Titel",
  ]);
  await project.build("draft.ly --format big --no-music --out one");
  assert.equal(project.page("one/draft-big-page.html")("h1").text(), "Draft");
  project.remove("a.ly");
  assert.match((await project.run("build", 2)).stderr, /"songbook.songs" names .*a.ly, which does not exist/);
});

test("of scores and pages in one folder, the fewer are left out with a warning", async () => {
  const project = new Project({
    "notes.md": "# Notes",
    "a.ly": song('title = "Alpha"'),
    "b.ly": song('title = "Beta"'),
  });
  const build = async () => (await project.build("--format big --no-music")).said;
  assertLines(await build(), [/^notes.md:1: warning: leaving out this page, .* songbook/]);
  assert.deepEqual(headings(project, "out/project-big-page.html").slice(0, 2), ["h2 Alpha", "h2 Beta"]);
  project.write({ "plans.md": "# Plans" });
  assertLines(await build(), [/^a.ly:1: warning: leaving out this score and 1 more, .*"songbook": \{\}/]);
  project.remove("plans.md");
  project.write({ "notes.md": "# Notes\n\n![](a.ly)" });
  assertLines(await build(), []);
  assert.deepEqual(headings(project, "out/project-big-page.html"), ["h2 1 Notes"]);
});
