import assert from "node:assert/strict";
import { test } from "node:test";
import { assertLines, filesBelow, Project, squeezed } from "../support/project.js";

const tex = (strings) => strings.raw[0];
const article = (body, preamble = "") =>
  `\\documentclass{article}\n${preamble}\n\\begin{document}\n${body}\n\\end{document}\n`;
const said = ({ stderr }) => stderr.split("\n").filter((line) => /: (?:error|warning): /.test(line));

const project = new Project({
  "songs.lytex": tex`\documentclass[twocolumn]{article}
\input{layout}
\begin{document}
\begin{lilypond}[noragged-right]
\include "lyrics.ily" { c'1 \break d'1 \break e'1 } \addlyrics \words
\end{lilypond}

100\% \lilypond[inline,fragment]{c'} and \lilypond[inline=0.5,fragment]{c'} in \lilypondversion.
% \lilypond{ wrong
\include{parts/second}
\end{document}
`,
  "layout.tex": tex`\usepackage{house}
\def\preLilyPondExample{(pre)}\def\postLilyPondExample{(post)}
\newcommand{\betweenLilyPondSystem}[1]{\\(between #1)\\}
`,
  "house.sty": tex`\usepackage[paperwidth=500bp,paperheight=700bp,textwidth=420bp,columnsep=20bp]{geometry}`,
  "lyrics.ily": "words = \\lyricmode { Morgenröte Ζεύς lullaby }\n",
  "parts/second.lytex": tex`\def\betweenLilyPondSystem#1{\endinput}
Note.\footnote{\lilypondfile[printfilename,verbatim]{a_b&c.ly}}
`,
  "a_b&c.ly": tex`% \end{verbatim} \undefined
{ c'1 \break d'1 } \addlyrics { kept dropped }
`,
});

function typeset(folder, ...commands) {
  project.tool("sh", "-c", `cd ${folder} && ${commands.join(" && ")}`);
}
const pdflatex = (name) => `pdflatex -interaction=nonstopmode -halt-on-error ${name}`;
const textOf = (pdf) => squeezed(project.tool("pdftotext", "-raw", pdf, "-"));

test("a LaTeX book goes through pdflatex, with its hooks, its column's width and searchable lyrics", async () => {
  assert.deepEqual(said(await project.run("book --pdf -o out songs.lytex")), []);
  typeset("out", `TEXINPUTS=.:..: ${pdflatex("songs")}`);
  const text = textOf("out/songs.pdf");
  assert.match(text, /\(pre\) ?Morgenröte \(between 1\) Ζεύς \(between 2\) lullaby ?\(post\)/);
  assert.match(text, /100% \(pre\) ?\(post\) and \(pre\) ?\(post\) in 2\.\d+\.\d+\./);
  assert.match(text, /a_b&c\.ly % \\end\{verbatim\} \\undefined .*\(pre\) ?kept ?\(post\)/);
  assert.equal(project.tool("pdfimages", "-list", "out/songs.pdf").trim().split("\n").length, 2);

  const converted = project.read("out/songs.tex");
  const [, first] = /\\input\{([^}]+)-systems/.exec(converted);
  const width = Number(/Page size: +(\d+)/.exec(project.tool("pdfinfo", `out/${first}-2.pdf`))[1]);
  // The column has 200 points, of which a millimetre stays free.
  assert.ok(width >= 197 && width <= 199, `${width}`);
  assert.match(converted, /raisebox\{-0\.30*\\height\}.*raisebox\{0\.50*\\height\}/);
  assert.equal(converted.split("\n").indexOf("% \\lilypond{ wrong"), 8);
  const [target, ...sources] = project.read("out/songs.dep").trim().split(" ");
  assert.equal(target, "out/songs.tex:");
  assert.deepEqual(
    sources,
    ["a_b&c.ly", "house.sty", "layout.tex", "lyrics.ily", "parts/second.lytex", "songs.lytex"].map((name) =>
      project.path(name),
    ),
  );
});

test("an edit of included music is noticed, and without --pdf the book goes through DVI", async () => {
  project.edit("lyrics.ily", "lullaby", "reveille");
  assert.match((await project.run("book -o out songs.lytex")).stderr, /\(1 engraved/);
  typeset("out", "TEXINPUTS=.:..: latex -halt-on-error songs", "dvips songs", "ps2pdf songs.ps dvi.pdf");
  assert.match(textOf("out/dvi.pdf"), /Morgenröte .*Ζεύς .*reveille/);
});

test("faults name the line of the user's file, and TeX shows where music is missing", async () => {
  project.write({
    "bad.lytex": article("\\input{chapter}\n\\lilypondfile{absent.ly}\n\\input{nowhere}", "\\input{macros}"),
    "macros.tex": "\\newcommand{\\tune}{\\lilypond[inline,fragment]{c'\n}}\n\\nosuchcommand\n",
    "chapter.tex": "\\begin{lilypond}\n{ c'1\n  \\nosuchmusic }\n\\end{lilypond}\n",
    "open.lytex": article(
      "\\begin{lilypond}\n{ c'1 }\n\n\\lilypond{ { c'1 }\n\\lilypond[inline,fragment]{c'}",
      "% {absent}\n\\usepackage{ifthen, absent}\n",
    ),
  });
  const lines = said(await project.run("book --pdf -o bad bad.lytex", 1)).sort();
  assertLines(lines.slice(0, 3), [
    /^bad\.lytex:5:1: error: cannot find the music file "absent\.ly"/,
    /^bad\.lytex:6:8: warning: cannot find "nowhere"/,
    /^chapter\.tex:3:3: error: /,
  ]);
  assert.match(lines.at(-1), /^macros\.tex:3:1: warning: pdflatex says .*: Undefined control sequence/);
  assert.match(project.read("bad/bad.tex"), /music not engraved/);
  assertLines(said(await project.run("book --pdf -o bad open.lytex", 1)), [
    /^open\.lytex:6:1: error: \\begin\{lilypond\} is never closed/,
    /^open\.lytex:9:1: error: the brace after \\lilypond is never closed/,
    /^open\.lytex:3:1: warning: .*`absent\.sty' not found; the music gets .* 345pt/,
  ]);
});

test("--latex-program may have variables and options, and no shell reads it", async () => {
  project.script("mytex", 'echo "$MODE $1" > asked.txt; shift; exec pdflatex "$@"');
  project.write({ "short.lytex": article("\\lilypond[inline,fragment]{c'}") });
  const flags = ["book", "--pdf", "--inline-vshift=-0.1", "-o", "short", "short.lytex", "--latex-program"];
  assert.deepEqual(said(await project.run([...flags, "MODE='a b' ./mytex $(id)"])), []);
  assert.equal(project.read("asked.txt"), "a b $(id)\n");
  assert.match(project.read("short/short.tex"), /raisebox\{-0\.10*\\height\}/);
  assert.match((await project.run([...flags, "nolatex"], 2)).stderr, /"nolatex", which is not installed/);
});

test("beside its sources, it leaves plain files alone, keeps their encoding, and overwrites none", async () => {
  const own = new Project({
    "book/main.lytex": Buffer.from(
      article("Grüße \\input{plain} \\input{../common} \\input{part}"),
      "latin1",
    ),
    "book/plain.tex": "Plain.\n",
    "book/part.lytex": "Part.\n",
    "common.tex": "Common.\n",
    "book/clash.lytex": article("\\input{version}"),
    "book/version.tex": "\\lilypondversion\n",
  });
  const before = filesBelow(own.root);
  for (const part of ["Part.\n", "Edited.\n"]) {
    await own.write({ "book/part.lytex": part }).run("book -o book book/main.lytex");
    assert.equal(own.read("book/part.tex"), part);
  }
  assert.deepEqual(
    filesBelow(own.root).filter((name) => !before.includes(name)),
    ["book/.partbook.json", "book/main.dep", "book/main.tex", "book/part.tex"],
  );
  assert.match(
    own.bytes("book/main.tex").toString("latin1"),
    /Grüße \\input\{plain\} \\input\{\.\.\/common\}/,
  );
  const { stderr } = await own.run(["book", "--cache", project.cache, "-o", "book", "book/clash.lytex"], 2);
  assert.match(stderr, /would overwrite .*version\.tex/);
  assert.equal(own.read("book/version.tex"), "\\lilypondversion\n");
});

test("--filter changes the music alone", async () => {
  await project.run(["book", "-o", "filtered", "-F", "tr c g", "short.lytex"]);
  assert.equal(project.read("filtered/short.tex"), article("\\lilypond[inline,fragment]{g'}"));
});

test("build names the command for such documents", async () => {
  project.write({ "a.lyxml": "" });
  for (const [name, advice] of [
    ["songs.lytex", /run "partbook book --pdf --output=out songs\.lytex", and then pdflatex/],
    ["a.lyxml", /run "partbook book .*a\.lyxml", and then dblatex/],
  ])
    assert.match((await project.run(`build ${name}`, 2)).stderr, advice);
});
