import assert from "node:assert/strict";
import { before, test } from "node:test";
import sharp from "sharp";
import { followLinks, readInfo } from "../support/info.js";
import { assertLines, chapter, filesBelow, manual, music, Project } from "../support/project.js";

const source = `\\input texinfo
@setfilename other-name.info
@settitle Harp Guide
@dircategory Strings
@direntry
* Harp: (other-name).  Playing the harp.
* pedals: (other-name)Pedals.  All seven.
@end direntry
@copying
Free to copy.
@end copying

@node Top
@top Harp Guide
@ifinfo
For Info and text.
@end ifinfo
@ifplaintext
For text only.
@end ifplaintext
@ifnotinfo
For the rest.
@end ifnotinfo

@node Tuning
@chapter Tuning à l'école

@code{c} @samp{s} @var{v} @emph{e} @strong{b} @key{RET} @uref{https://a.example,site}
@uref{https://b.example,x,alone} @strong{Note well}@footnote{Déjà vu.}

@cindex key: flat
@xref{Pedals}. See @ref{Pedals,short,Long title} now, @ref{Op. 3@comma{} no. 2,,the study},
@ref{A: B}, @ref{spot,a: label} and @ref{Files,,,emacs}.

@noindent
Flush.

@multitable @columnfractions .2 .5
@headitem Note @tab Use
@item @ref{A very long name that no narrow column can hold} @tab beside
@item 日本語 @tab wide
@end multitable

@deffn Command pluck string @var{force}
Sounds it.
@end deffn

@cindex key: flat
Second place.

@node Pedals
@chapter Pedals
${"これは長い文章です。".repeat(9)}

@anchor{spot}
@cindex spot
Here.
@node Op. 3@comma{} no. 2
@section Study
@cindex study
Text\x1f.
@node A: B
@section Colon
@cindex colon
Text.
@node (Rare) cases
@section Rare
@node A very long name that no narrow column can hold, Index, Nowhere, Top
@section Long

@lilypond
{ c'4^"up" \\bar "|." }
@end lilypond
${music("{ d'2 }", "verbatim")}
@image{frame}
@image{photo}

@node Index
@appendix Index
@printindex cp
@printindex fn
@bye
`;

const photo = await sharp({ create: { width: 2, height: 2, channels: 3, background: "red" } })
  .png()
  .toBuffer();
const project = new Project({ "x.tely": source, "frame.txt": "+--+\n|  |\n+--+\n", "photo.png": photo });
const shown = (node) =>
  project.tool("env", "LC_ALL=C.UTF-8", "info", "-f", "out/x.info", "-n", node, "-o", "-");
let said;
before(async () => {
  ({ said } = await project.build("x.tely --format info,text --jobs 1"));
});

test("what Info or plain text cannot show is said at its line", () => {
  assertLines(said, [
    /x\.tely:61: warning: Info and plain text cannot show the control character U\+001F/,
    /x\.tely:68: warning: there is no node "Nowhere", so Info's Prev pointer follows the outline/,
    /x\.tely:79: warning: plain text cannot show the picture "photo"/,
  ]);
});

test("an Info file has its directory entry, nodes, pointers, tags and coding", () => {
  const text = project.read("out/x.info");
  assert.match(text, /^This is x\.info, .*\n\nFree to copy\.\n\nINFO-DIR-SECTION Strings\n/);
  assert.ok(text.endsWith("\nLocal Variables:\ncoding: utf-8\nEnd:\n"));
  project.tool("install-info", "out/x.info", "dir");
  assert.match(
    project.read("dir"),
    /^Strings\n\* Harp: \(x\)\. +Playing the harp\.\n\* pedals: \(x\)Pedals\. +All seven\.$/m,
  );

  const { nodes, tags, byName } = readInfo(project.path("out/x.info"));
  assert.deepEqual(
    nodes.map(({ Node, Next, Prev, Up }) => [Node.slice(0, 12), Next?.slice(0, 12), Prev, Up].join("|")),
    [
      "Top|Tuning||(dir)",
      "Tuning|Pedals|Top|Top",
      "Pedals|Index|Tuning|Top",
      "Op. 3, no. 2|A: B||Pedals",
      "A: B|[Rare] cases|Op. 3, no. 2|Pedals",
      "[Rare] cases|A very long |A: B|Pedals",
      "A very long |Index|[Rare] cases|Top",
      "Index||Pedals|Top",
    ],
  );
  assert.deepEqual(
    tags.filter(({ kind }) => kind === "Node").map(({ name, offset }) => [name, offset]),
    nodes.map(({ Node, start }) => [Node, start]),
  );
  const at = (name) =>
    project.bytes("out/x.info").subarray(byName.get(name).offset).toString().split("\n")[0];
  assert.equal(at("spot"), "   Here.");
  assert.equal(at("Tuning-Footnote-1"), "   (1) Déjà vu.");
});

test("the reader follows every menu entry, reference and index entry, whatever their names hold", async () => {
  const { counts, faults } = await followLinks(project.path("out/x.info"));
  assert.deepEqual(faults, []);
  assert.deepEqual(counts, { reference: 6, "menu entry": 7, "index entry": 6, elsewhere: 1 });
});

test("an index entry names the line where it stands", () => {
  const entries = [...shown("Index").matchAll(/^\* (.*): +(Tuning|Pedals)\. +\(line +(\d+)\)/gm)];
  assert.deepEqual(
    entries.map(
      ([, term, node, line]) => `${term} = ${shown(node).split("\n")[line - 1].trim().slice(0, 13)}`,
    ),
    ["key: flat = *Note Pedals:", "key: flat <1> = Second place.", "spot = Here.", "pluck = -- Command: p"],
  );
});

test("text is marked, filled and aligned by the columns that it takes", () => {
  assert.match(
    shown("Top"),
    /\*\*\n\nFor Info and text\.\n\n\* Menu:\n\n\* Tuning::\n\* Pedals::\n\* Index::\n/,
  );
  const text = shown("Tuning");
  assert.match(
    text,
    /^1 Tuning à l’école\n\*{18}\n\n‘c’ ‘s’ V _e_ \*b\* <RET> site \(https:\/\/a\.example\) alone _Note well_\(1\)\n/m,
  );
  assert.match(text, /\n {3}\*Note Pedals::\. See \*note short: Pedals\. now,/);
  assert.match(text, /\n\nFlush\.\n/);
  assert.match(text, /^ -- Command: pluck string FORCE\n {5}Sounds it\.$/m);
  const column = /^Note +(?=Use)/m.exec(text)[0].length;
  assert.ok(text.includes(`\n日本語${" ".repeat(column - 6)}wide\n`));
  const lines = shown("Pedals").match(/^[これは長い文章です。]+$/gm);
  assert.deepEqual(
    lines.map(({ length }) => length),
    [36, 36, 18],
  );
});

test("music is a picture for Emacs, and its source for other readers", async () => {
  const tags = [...project.read("out/x.info").matchAll(/\[image src="([^"]+)"/g)].map(([, path]) => path);
  assert.deepEqual(
    filesBelow(project.path("out")).filter((path) => path.startsWith("x-figures")),
    tags.toSorted(),
  );
  assert.equal(tags.length, 3);
  const { format, width } = await sharp(project.bytes(`out/${tags[0]}`)).metadata();
  assert.ok(format === "png" && width > 50);
  assert.match(
    shown("A very long name that no narrow column can hold"),
    /\n {5}\{ c'4\^"up" \\bar "\|\." \}\n\n {5}\{ d'2 \}\n\n {5}\[Music example\]\n\n\+--\+\n\| {2}\|\n\+--\+\n\[photo\]/,
  );
});

test("plain text has contents and references in words, and none of Info's signs", () => {
  const text = project.read("out/x.txt");
  assert.doesNotMatch(text, /[^\n\P{Cc}]|\* Menu|\*note|For the rest/iu);
  assert.match(
    text,
    /^Harp Guide\n\*+\n\nFor Info and text\. For text only\.\n\n +Free to copy\.\n\nContents\n=+\n\n1 Tuning à l’école\n2 Pedals\n {2}2\.1 Study\n/,
  );
  assert.match(text, /See Pedals \[2\]\. See Long title \[2\] now/);
  assert.match(text, /\{ c'4\^"up" \\bar "\|\." \}\n\n {5}\{ d'2 \}\n\n\+--\+/);
  assert.match(text, /^colon: 2\.2\nkey: flat: 1\n/m);
});

test("a tree's Info files have the names of @setfilename, and refer to each other by them", async () => {
  const named = (name, body) => manual(body).replace("\n", `\n@setfilename ${name}.info\n`);
  const tree = new Project({
    "Documentation/en/guide.texi": named(
      "harp-guide",
      `@footnotestyle separate\n@ref{Sizes,,,notes}@footnote{Far.}\n${chapter("Care", "@menu\n* old: v1.2.\n@end menu")}${chapter("v1.2", "@cindex old\n@printindex cp")}`,
    ),
    "Documentation/ja/guide.texi": named(
      "harp-guide",
      "@ref{Care,,,harp-guide}\n@direntry\n* Guide: (harp-guide).\n@end direntry",
    ),
    "Documentation/en/twin.texi": named("harp-guide", ""),
    "Documentation/en/notes.md":
      "# Notes\n\nSee [sizes](#sizes), [care](guide.texi).\n\n## Sizes\n\n<b>Big</b> <video></video>\n",
  });
  const { said: messages } = await tree.build("--format info,split");
  assertLines(
    messages,
    [
      /twin\.texi:2: warning: the Info file is twin\.info, since "harp-guide"/,
      /notes\.md:7: warning: Info leaves out this <video>/,
    ].toReversed(),
  );
  const names = ["harp-guide", "harp-guide.ja", "notes", "twin"];
  const all = new Map(names.map((name) => [name, readInfo(tree.path(`out/${name}.info`))]));
  assert.match(
    all.get("harp-guide").nodes[0].text,
    /\*note \(notes\)Sizes::\(1\) \(\*note Top-Footnote-1::\)/,
  );
  assert.match(all.get("harp-guide.ja").nodes[0].text, /\*note \(harp-guide\)Care::/);
  assert.match(all.get("notes").nodes[0].text, /See \*note sizes: Sizes, \*note care: \(harp-guide\)Top\./);
  assert.match(all.get("notes").nodes[1].text, /\*Big\*/);
  assert.match(tree.read("out/notes.info"), /^\* notes: \(notes\)\. +Notes$/m);
  assert.match(tree.read("out/harp-guide.ja.info"), /^\* Guide \[ja\]: \(harp-guide\.ja\)\.\s*$/m);
  const { counts, faults } = await followLinks(tree.path("out/harp-guide.info"), all);
  assert.deepEqual([counts, faults], [{ reference: 2, "menu entry": 3, "index entry": 1, elsewhere: 0 }, []]);
  for (const page of ["out/index.html", "out/guide/index.html"])
    assert.equal(tree.page(page)('a[href$="harp-guide.info"]').text(), "Info");
});

test("in LilyPond's tree, Info files and their pictures go by its makefile's names", async () => {
  const tree = new Project({
    VERSION: "MAJOR_VERSION=2\nMINOR_VERSION=24\nPATCH_LEVEL=1\n",
    "Documentation/en/macros.itexi": "",
    "Documentation/pictures/logo.png": photo,
    "Documentation/en/music-glossary.tely": manual(chapter("clef")),
    "Documentation/en/web.texi": manual(
      "@setfilename web.info\n@ref{clef,,,music-glossary} @ref{Top,,,web}\n\n@image{lilypond/pictures/logo}",
    ),
  });
  await tree.build("--manual web,music-glossary --format info --strict");
  assert.ok(tree.has("out/music-glossary.info"));
  const text = tree.read("out/lilypond-web.info");
  assert.match(text, /\*note \(music-glossary\)clef:: \*note Top::/);
  assert.ok(tree.bytes(`out/${/src="(lilypond-web-figures\/.*?)"/.exec(text)[1]}`).equals(photo));
});
