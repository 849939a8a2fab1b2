import assert from "node:assert/strict";
import { test } from "node:test";
import { tokenize } from "../../dist/engine/source/lexer.js";
import { definedIn, namesIn } from "../../dist/engine/source/names.js";
import { brokenLinksIn } from "../support/links.js";
import { chapter, filesBelow, manual, music, Project } from "../support/project.js";

const shown = (notes) => music(notes, "verbatim");

function linksOn(project, page, selector = "pre.lilypond a") {
  const $ = project.page(`out/${page}`);
  return [...$(selector)].map((link) => `${$(link).text()} ${link.attribs.href}`);
}

function assertNoneBroken(project) {
  const pages = filesBelow(project.path("out")).filter((name) => name.endsWith(".html"));
  assert.deepEqual(brokenLinksIn(project.path("out"), pages), []);
}

test("a name's kind follows from where it stands, and the example's own are left out", () => {
  const tokens = tokenize(String.raw`
    tune = { c\breve. } "my tune" = { d } #(define (helper x) x) #(define-markup-command (loud l p) () x)
    \paper { indent = 0 } \header { style = "x" }
    \layout { \context { \Staff \name Mine \consists "Bar_engraver" fontSize = 1 } }
    \new Mine = Upper { \tune \helper \override Hairpin.bound-details.left = 1 \tweak color 1 c % \comment
      \tiny c^\markup \tiny \loud "\string" }`);
  assert.deepEqual(
    [...namesIn(tokens, definedIn(tokens)).values()].map(({ kind, text }) => `${kind} ${text}`),
    String.raw`command \breve, command \paper, setting indent, command \header, command \layout, command \context,
      command \Staff, command \name, command \consists, object Bar_engraver, property fontSize, command \new,
      command \override, object Hairpin, property bound-details, command \tweak, property color, command \tiny,
      command \markup, markup \tiny`.split(/,\s+/),
  );
});

test("shown music links to the index entry that introduces a name, in the reader's language", async () => {
  const notes = shown(
    "mine = { c' }\n{ \\tuplet 3/2 { \\mine \\tiny \\tuplet 3/2 c' c'^\\markup \\tiny x } \\bar \"|\" }",
  );
  const project = new Project({
    "Documentation/en/guide.tely": manual(
      chapter("Beams", "@findex \\tuplet\n@findex \\mine\nIn passing.") +
        chapter("Tuplets", "Text.\n@findex \\tuplet") +
        chapter("Markup commands", "@findex \\tiny\nText.") +
        chapter("Sizes", "@cindex \\tiny\nText."),
    ),
    "Documentation/de/guide.tely": manual(
      `@node Triolen\n@chapter Triolen\n@translationof Tuplets\n\n@findex \\tuplet\nText.`,
    ),
    "Documentation/en/songs.tely": manual(chapter("Song", notes)),
    "Documentation/de/songs.tely": manual(`@node Lied\n@chapter Lied\n@translationof Song\n\n${notes}`),
    "Documentation/en/book.md": "# Book\n\n## The `\\bar` command\n\nText.\n",
  });
  const flags = "--no-music --format split,big";
  await project.build(flags);
  const tuplet = "\\tuplet ../guide/Tuplets.html#index-_005ctuplet-1";
  const [music, markup, bar] = linksOn(project, "songs/Song.html").filter((link) => link !== tuplet);
  assert.equal(music, "\\tiny ../guide/Sizes.html#index-_005ctiny-1");
  assert.equal(markup, "\\tiny ../guide/Markup-commands.html#index-_005ctiny");
  assert.equal(bar, "\\bar ../book/The-_005cbar-command.html");
  assert.deepEqual(linksOn(project, "songs/Song.html", "pre a[tabindex=-1]"), [tuplet]);
  assert.deepEqual(linksOn(project, "songs/Song.de.html").slice(0, 2), [
    "\\tuplet ../guide/Tuplets.de.html#index-_005ctuplet",
    music,
  ]);
  assert.equal(
    linksOn(project, "songs-big-page.html")[0],
    "\\tuplet guide-big-page.html#index-_005ctuplet-1",
  );
  assertNoneBroken(project);

  project.edit("Documentation/en/guide.tely", "Text.\n@findex \\tuplet", "Text.");
  await project.build(flags);
  assert.equal(linksOn(project, "songs/Song.html")[0], "\\tuplet ../guide/Beams.html#index-_005ctuplet");
});

test("in LilyPond's tree, objects and properties lead to the Internals Reference, which lists their examples", async () => {
  const colour = (object) => shown(`{ \\override ${object}.color = #red c' }`);
  const project = new Project({
    VERSION: "MAJOR_VERSION=2\nMINOR_VERSION=24\nPATCH_LEVEL=0\n",
    "Documentation/en/macros.itexi": "",
    "Documentation/en/internals.texi": manual(
      chapter("Stem") +
        chapter("Beam") +
        chapter(
          "User backend properties",
          "@table @asis\n@item @anchor{property-color}color\nText.\n@end table",
        ),
    ),
    "Documentation/en/notation.tely": manual(
      chapter("Colours", colour("Accidental") + colour("Stem")) + chapter("Again", colour("Accidental")),
    ),
  });
  await project.build("--no-music --format split");
  const [, stem, property] = linksOn(project, "notation/colours.html");
  assert.equal(stem, "Stem ../internals/stem.html");
  assert.equal(property, "color ../internals/user-backend-properties.html#property_002dcolor");
  const second = ["Colours ../notation/colours.html#colours.2"];
  assert.deepEqual(linksOn(project, "internals/stem.html", ".uses a"), second);
  assert.deepEqual(
    linksOn(project, "internals/user-backend-properties.html", "dt:has(#property_002dcolor) + dd .uses a"),
    second,
  );
  assert.match(project.page("out/notation/colours.html")('[id="colours.2"] pre').text(), /Stem/);

  project.edit("Documentation/en/notation.tely", "Stem", "Beam");
  await project.build("--no-music --format split");
  assert.deepEqual(linksOn(project, "internals/stem.html", ".uses a"), []);
  assert.deepEqual(linksOn(project, "internals/beam.html", ".uses a"), second);
});
