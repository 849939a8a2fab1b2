import assert from "node:assert/strict";
import { test } from "node:test";
import { LatexScanner } from "../../dist/book/latex/scan.js";
import { FileSource } from "../../dist/builder/texinfo/expand/sources.js";

const tex = (strings) => strings.raw[0];

function found(text) {
  const scanner = new LatexScanner((_, __, message) => assert.fail(message));
  return [...scanner.marks(new FileSource("a.lytex", text))].map(({ kind, name, written }) =>
    written ? `${written.kind} [${written.options}] ${written.body}` : `${kind} ${name ?? ""}`.trim(),
  );
}

test("comments, verbatim text and definitions are left alone", () => {
  for (const text of [
    tex`a \\% \lilypond{c}`,
    tex`\verb|\lilypond{c}| \verb*+\input{x}+ \lstinline[style=a]!\lilypond{c}!`,
    tex`\begin{verbatim*}\lilypond{c}\end{verbatim*} \begin{lstlisting}[a]\input{x}\end{lstlisting}`,
    tex`\DefineVerbatimEnvironment{code}{Verbatim}{} \begin{code}\lilypond{c}\end{code}`,
    tex`\def\lilypond{LilyPond} \newcommand{\lilypondfile}[1]{} \lilypondish{c} \\lilypond{c}`,
    tex`\includegraphics{x} \includeonly{x} \inputencoding{utf8}`,
  ])
    assert.deepEqual(found(text), [], text);
});

test("a percent sign that is text hides nothing", () => {
  for (const before of [tex`5\%`, tex`\verb|%|`, tex`\url{a%20b}`, tex`\verb|\begin{verbatim}|`])
    assert.deepEqual(found(`${before} \\lilypond{c} \\end{verbatim}`), ["inline [] c"], before);
});

test("music ends where LilyPond would have it end", () => {
  assert.deepEqual(found('\\lilypond[quote]{ { c^"}" } % }\n}'), ['inline [quote]  { c^"}" } % }\n']);
  assert.deepEqual(found('\\begin{lilypond}% \\end{lilypond}\nc^"5%" \\end{lilypond}'), [
    'block [] % \\end{lilypond}\nc^"5%" ',
  ]);
});

test("options stand before or after an environment's name, and may have comments", () => {
  assert.deepEqual(found("\\begin[quote]{lilypond}c\\end{lilypond}"), ["block [quote] c"]);
  assert.deepEqual(found("\\begin{lilypond}\n[quote,% why\nnotime]c[ d]\\end{lilypond}"), [
    "block [quote,\nnotime] c[ d]",
  ]);
  assert.deepEqual(found(tex`\musicxmlfile [absolute] {5%.xml}`), ["musicxml [absolute] 5%.xml"]);
});

test("files are named in braces, in quotes or bare", () => {
  assert.deepEqual(found(tex`\input{ a b } \input c/d \input "e f" \include{g}\lilypondversion9`), [
    "input a b",
    "input c/d",
    "input e f",
    "include g",
    "version",
  ]);
});
