// The corners of the language that texi2any accepts.
import assert from "node:assert/strict";
import { test } from "node:test";
import { decodeText } from "../../dist/engine/source/decode.js";
import { assertLines } from "../support/project.js";
import { read, readFully } from "../support/sketch.js";

const define = (head, body, command = "macro") => `@${command} ${head}\n${body}\n@end ${command}\n`;
const pair = define("pair {a, b}", "[\\a\\|\\b\\]", "linemacro");
const defined = (line) => `@deffn ${line}\n@end deffn`;

/** Source, what is read of it, and the warnings. */
const cases = {
  "a line macro's call goes on after @": [
    `${define("stop {name, ranks}", "@defline Stop \\name\\ \\ranks\\", "linemacro")}@defblock\n@stop mixture (four, @\nfive)\nLoud.\n@end defblock`,
    "table(term(strong(code(mixture)) var((four, five)))Loud. |)",
  ],
  "but not after @ and a space": [`${pair}@pair one two@ \nafter`, "[one|two ] after"],
  "it goes on between its arguments": [`${pair}@pair one @\n  two\nafter`, "[one|two] after"],
  "and within braces, but not past a comment": [
    `${pair}@pair {a\nb} {c @b{@i{d}}} @c no\nafter`,
    "[a b|c bold(italic(d))] after",
  ],
  "space may stand before any braces": [
    `${define("none", "N")}@set v V\na @dots {} b @TeX\n{} @b\n {c} @value {v} @verb {|d|} @none {} @inlinefmt {html, e} @U {41}`,
    "a … b TeX bold(c) V typewriter(d) N e A",
  ],
  "a glyph without braces keeps the space after it": ["@bullet a", "• a"],
  "accents take the next letter, and stack": ['@^ a @ringaccent\nu @={@"u} @tieaccent{ts}', "â ů ǖ t͡s"],
  "braces may close after the macro that opens them": [
    `${define("aside", "@inlinefmtifelse{tex, no,")}${define("raw", "@verb{|")}@aside{} yes} @raw{}@x|}`,
    "yes typewriter(@x)",
  ],
  "a comma within @verb parts no arguments": [
    `${define("two{a,b}", "\\b\\\\a\\")}@two{@verb{|,|}, x}`,
    "xtypewriter(,)",
  ],
  "macros and values name files, flags, formats and blocks": [
    `${define("part", "in.texi")}${define("q", "quotation")}@set name on\n@set on\n@set form html\n@include @part{}\n@ifset @value{name}@c why\nset\n@end ifset\n@quotation\n@inlinefmt{@value{form},web}\n@end @q{}`,
    "Included set web",
  ],
  "the later of a macro, an alias and an index counts": [
    `@alias x = b\n${define("x{a}", "<\\a\\>")}@x{1}\n${define("opindex{a}", "no")}@defindex op\n@opindex two`,
    "<1> indexEntry()",
  ],
  "@definfoenclose takes a backslash as it is": ["@definfoenclose cmd,\\,!\n@cmd{relative}", "\\relative!"],
  "TeX's first lines are no text, except in an example": [
    "\\language=3\n\\input ../texinfo-ja\n@example\n\\input texinfo\n@group\n\\input texinfo.tex\n@end group\n@end example",
    "\\input texinfo \\input texinfo.tex",
  ],
  "DEL starts a comment": ["one \x7f not this\ntwo", "one two"],
  "a formula may have a blank line": ["@math{a\n\n+b} c", "$a+b$ c"],
  "commands work in raw HTML, and its last word stays apart": [
    "@inlineraw{html, <u>@b{a}</u>}\n@html\nword\n@end html\nnext",
    "html()bold(a)html() html()next",
  ],
  "@ at the end of another line does not continue it": ["@cindex entry @\nText.", "indexEntry()Text."],
  "an index entry keeps its anchor and footnote": [
    "@cindex a@anchor{b}@footnote{c}",
    "indexEntry()b()footnote(c )",
  ],
  "braces on a definition's line only group": [
    defined("{Two words} @\n a{b c}d {e} f"),
    "table(term(indexEntry()strong(code(ab cd)) var(e f)))",
  ],
  "a flag takes the space from before a bracket": [
    `@set txidefnamenospace\n${defined("F f (x)")}`,
    "table(term(indexEntry()strong(code(f))var((x))))",
  ],
  "a type may have its own line": [
    "@deftypefnnewline on\n@deftypefun int f\n@end deftypefun",
    "table(term(indexEntry()code(int)break()strong(code(f))))",
  ],
  "@clickstyle": ["@click{} \n@clickstyle @result\n@click{}", "→ ⇒"],
  "a list may name any command for its mark": ["@itemize @verb\n@item a\n@end itemize", "list(a |)"],
  "a definition without a name": [
    "@defvr Stop\nText.\n@end defvr",
    "table(term(strong(code()))Text. |)",
    /^1: @defvr needs the name/,
  ],
  "a table without columns": [
    "@multitable\n@item a\n@end multitable",
    "multitable(row(a |))",
    /^1: @multitable needs/,
  ],
  "a macro without its arguments": [
    `${define("two{a,b}", "(\\a\\)")}@two x`,
    "() x",
    /^4: @two needs its 2 arguments/,
  ],
  "a list in a node's description": [
    "@node N\n@nodedescriptionblock\n@anchor{a}\n@itemize\n@item x\n@end itemize\n@end nodedescriptionblock",
    "N(N)a()",
    /^4: leaving this out/,
  ],
};

for (const [name, [source, text, ...warnings]] of Object.entries(cases))
  test(`Texinfo: ${name}`, () => {
    const found = readFully(source, "html", { "in.texi": "Included" });
    assert.equal(found.text, text);
    assertLines(found.said, warnings);
    assert.deepEqual(found.errors, []);
  });

test("what only texinfo.tex has is unknown outside print, and so is a misspelt command within it", () => {
  assertLines(read("@inmargin{a}", "html").said, [/unknown command @inmargin/]);
  assertLines(read("@emhp{a}\n@nothing").said, [/@emhp/, /@nothing/]);
});

test("print warns of a file of TeX, and of a font without braces", () => {
  const { text, said, errors } = readFully("@input hyphens.tex\n@w{@bf Loud}", "tex");
  assert.deepEqual([text, errors], ["unbroken( Loud)", []]);
  assertLines(said, [/^1: .*without "hyphens.tex"/, /^2: .*write @b\{/]);
});

test("@documentencoding may name ISO-2022-JP or EUC-CN", () => {
  const decoded = (name, hex) =>
    decodeText(
      Buffer.concat([Buffer.from(`@documentencoding ${name}\n`), Buffer.from(hex, "hex")]),
    ).text.split("\n")[1];
  assert.equal(decoded("ISO-2022-JP", "1b2442323b335a1b2842"), "音楽");
  assert.equal(decoded("EUC-CN", "d2f4c0d6"), "音乐");
});
