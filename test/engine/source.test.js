import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { compose } from "../../dist/engine/compose.js";
import { parseOptions } from "../../dist/engine/options.js";
import { verbatimExcerpt } from "../../dist/engine/source/excerpt.js";
import { readBareHeader, readHeader } from "../../dist/engine/source/header.js";
import { tokenize } from "../../dist/engine/source/lexer.js";

const kinds = (source) =>
  tokenize(source)
    .filter(({ kind }) => kind !== "space" && kind !== "punctuation")
    .map(({ kind, text }) => `${kind} ${text}`);
const soup = (...pieces) =>
  fc
    .array(fc.oneof(fc.constantFrom(...pieces), fc.string({ unit: "binary", maxLength: 2 })), {
      maxLength: 60,
      size: "max",
    })
    .map((parts) => parts.join(""));
const seeded = { seed: 2024, numRuns: 1500 };

test("in lyrics, 1.*3 is a duration and a note's name is a word", () => {
  assert.deepEqual(kinds("\\lyricmode { \\skip 1.*3 a4 } a4"), [
    "keyword \\lyricmode",
    "command \\skip",
    "duration 1.*3",
    "text a",
    "duration 4",
    "pitch a",
    "duration 4",
  ]);
});

test("the lexer goes into Scheme, into music within it, and back", () => {
  assert.deepEqual(kinds("#(if a #{ c #} d) e"), [
    "scheme #",
    "keyword if",
    "scheme a",
    "pitch c",
    "scheme d",
    "pitch e",
  ]);
});

test("a markup without braces ends after its text, and chords have modifiers", () => {
  assert.deepEqual(kinds("c^\\markup \\bold a b"), [
    "pitch c",
    "keyword \\markup",
    "command \\bold",
    "text a",
    "pitch b",
  ]);
  assert.deepEqual(kinds("\\chordmode { c1:m7 }").slice(1), ["pitch c", "duration 1", "chord :m7"]);
});

test("any text comes back whole from the lexer, and the header readers take any text", () => {
  const text = soup(
    "{",
    "}",
    "#",
    "#{",
    "#}",
    "(",
    ")",
    '"',
    "\\",
    "%",
    "%{",
    "\n",
    " ",
    "\\markup ",
    "\\header ",
    "\\lyricmode",
    "\\chords",
    "\\override ",
    "\\score",
    "a",
    "=",
    "4.",
    "<<",
    ">>",
    "$",
    ";",
  );
  fc.assert(
    fc.property(text, (source) => {
      const tokens = tokenize(source);
      assert.equal(tokens.map((token) => token.text).join(""), source);
      assert.ok(tokens.every((token) => source.startsWith(token.text, token.offset)));
      for (const { offset } of [...readHeader(source).values(), ...readBareHeader(source).values()])
        assert.equal(source[offset - 1], '"');
    }),
    seeded,
  );
});

test("header fields are read with their escapes, and not from comments", () => {
  const header = readHeader(
    '% texidoc = "no"\n\\header { %{ doctitle = "no" %}\n texidoc = "A \\"b\\" @code{\\\\c} \\d" doctitle = #"T" }',
  );
  assert.equal(header.get("texidoc").value, 'A "b" @code{\\c} \\d');
  assert.equal(header.get("doctitle").value, "T");
});

test("verbatim shows what stands between its marks", () => {
  assert.equal(verbatimExcerpt("a\n} % begin verbatim\n\n  b\n% end verbatim\nc"), "  b");
});

test("options have values, units and no forms, and the last counts", () => {
  assert.deepEqual(
    parseOptions(
      'verbatim, noragged-right,quote,noquote,line-width=5\\cm,indent=1\\in,relative=2,staffsize=16,alt="a, b",notime',
    ),
    {
      options: {
        verbatim: true,
        raggedRight: false,
        quote: false,
        lineWidth: 50,
        indent: 25.4,
        relative: 2,
        staffSize: 16,
        alt: "a, b",
        time: false,
      },
      problems: [],
    },
  );
});

test("old spellings work, and the warning gives today's", () => {
  const { options, problems } = parseOptions("lilyquote,singleline,26pt,linewidth=3\\cm,center,noverbatim");
  assert.deepEqual(options, {
    quote: true,
    raggedRight: true,
    staffSize: 26,
    lineWidth: 30,
    verbatim: false,
  });
  assert.equal(problems.length, 6);
  assert.match(problems[2], /write "staffsize=26"/);
  assert.match(parseOptions("fragment verbatim").problems[0], /write "fragment,verbatim"/);
});

test("no option's text becomes Scheme or breaks the paper block", () => {
  const text = soup(
    "papersize=",
    "staffsize=",
    "line-width=",
    "paper-width=",
    "relative=",
    "indent=",
    ",",
    '"',
    "(",
    ")",
    "#",
    "\\cm",
    "1",
    ".",
    "a4",
    " ",
    "-",
  );
  fc.assert(
    fc.property(text, (written) => {
      const composed = compose("MUSIC", parseOptions(written).options, { lineWidth: 100, exampleIndent: 10 });
      const lines = composed.text.split("\n");
      assert.equal(lines[composed.linesBefore], "MUSIC");
      for (const line of lines.filter((one) => one.includes("#(")))
        assert.match(
          line,
          /^\s*#\((?:set-global-staff-size [\d.]+|set-paper-size (?:"[\w -]+"|'\(cons( \(\* -?[\d.]+ mm\)){2}\)))\)$/,
        );
    }),
    seeded,
  );
});

test("an example's own paper decides its line from the lilypond-book of 2.25.10 on", () => {
  const widthOf = (written, version) =>
    /line-width = ([\d.]+)/.exec(
      compose("", parseOptions(written).options, { lineWidth: 160, exampleIndent: 10 }, version).text,
    )?.[1];
  assert.deepEqual(
    ["2.24.4", "2.25.9", "2.25.10", "2.26.0"].map((version) =>
      widthOf("papersize=a8landscape,quote", version),
    ),
    ["136", "136", undefined, undefined],
  );
  assert.equal(widthOf("paper-width=90\\mm", "2.26.0"), undefined);
  assert.equal(widthOf("papersize=a6,line-width=80\\mm,quote", "2.26.0"), "56");
  assert.equal(widthOf("quote", "2.26.0"), "136");
});
