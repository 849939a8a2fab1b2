import assert from "node:assert/strict";
import { test } from "node:test";
import { manual, music } from "../support/project.js";
import { en, fr, history, including, listed, node, statuses, translatedNode } from "../support/translated.js";

const macros = `@macro q{TEXT}
@quoteleft{}\\TEXT\\@quoteright{}
@end macro
@macro keyword{TEXT}
@findex \\TEXT\\
@end macro
@macro box{CLASS}
@html
<div class="\\CLASS\\"></div>
@end html
@end macro
@macro rbook{NODE}
@ref{\\NODE\\,,,guide}
@end macro
@macro more
@subheading Further reading
@end macro
`;

/** Each row has an old text, today's, and what is listed; then the translation's text, if that matters. */
async function assertRows(rows, name, section, translated, wrap) {
  const text = (column) => wrap(rows.map((row, index) => section(`S${index}`, row[column])).join(""));
  const own = wrap(
    rows.map((row, index) => translated(`T${index}`, `S${index}`, row[3] ?? "Texte.")).join(""),
  );
  const lines = listed(await statuses(history({ [name]: text(0) }, { [name]: own }, { [name]: text(1) })));
  const outcome = (index) =>
    lines.find((line) => line.startsWith(`${name}: S${index} `))?.replace(/^\S+ \S+ /, "") ?? "";
  assert.deepEqual(
    rows.map(([, today], index) => `${today} => ${outcome(index)}`),
    rows.map(([, today, wanted]) => `${today} => ${wanted}`),
  );
}

test("in Texinfo, only what a reader sees is a change of words", () =>
  assertRows(
    [
      ["Hold @code{ped} down.", "Hold @samp{ped}@tie{}down.", "markup"],
      ["Below.\n@menu\n* S0:: The first.\n@end menu", "Below.", "markup"],
      ["@cindex old\n@keyword a\nText.", "@cindex new\n@keyword{b}\n@anchor{Here}\nText.", "markup"],
      [
        "One.\n\nTwo.",
        "@need 800\nOne.@*\n@sp 2\n@noindent\n@indentedblock\nTwo.\n@end indentedblock",
        "markup",
      ],
      ["A `tie' in caf@'e 2nd", "A @q{tie} in café @var{2}nd", "markup"],
      ["@box{left}\nText.\n@seeing", "@box{right}\nText.\n@more", "markup"],
      ["Rests, see @ref{S0}.", "Rests (@pxref{S0}).", "markup"],
      ["A notehead, e.g. a Round one", "A note head, e.g., a round one.", "markup"],
      ["@itemize\n@item A\n@end itemize", "@table @asis\n@item A\n@end table", "markup"],
      ["Read S0.", "Read @rbook{S0}.", "markup"],
      ["Read @rbook{Gone}.", "Read @rbook{S1}.", "markup"],
      ["@uref{http://a.example,Here}", "@uref{https://a.example,Here}", "markup"],
      ["One. Two.", "One.", "changed !"],
      ["Left then right.", "Right then left.", "changed !"],
      ["Play @code{c} softly.", "Play @samp{c} very softly.", "changed 1 !"],
      ["Play @code{c'}.", "Play @code{c,}.", "changed !"],
      ["Set @code{autoBeam}.", "Set @code{autobeam}.", "changed !"],
      ["Shift by 2.", "Shift by -2.", "changed !"],
      ["Read @ref{S0}.", "Read @ref{S1}.", "changed 1 !"],
      ["@q{Old}", "@q{New}", "changed 1 !"],
      ["A@footnote{Old.}", "A@footnote{New.}", "changed 1 !"],
      ["@html\n<p>Old</p>\n@end html", "@html\n<p>New</p>\n@end html", "changed 1 !"],
      ["@example\nold\n@end example", "@example\nnew\n@end example", "changed 1 !"],
      ["@example\nold\n@end example", "@example\nnew\n@end example", "", "@example\nnew\n@end example"],
      [music("{c1}", "quote,verbatim"), music("{\n  c1\n}", "verbatim, quote"), ""],
      [music("{ c1 }"), music("{ d1 }"), "changed !", music("{ c1 }")],
      [music("{ c1 }"), music("{ d1 }"), "", music("{ d1 }")],
      [music("{ c1 }"), "", "changed !", music("{ c1 } % à moi")],
    ],
    "guide.tely",
    node,
    translatedNode,
    (text) => macros + manual(text),
  ));

test("in Markdown too", () =>
  assertRows(
    [
      ["Hold *it* down.", "Hold __it__&nbsp;`down`.", "markup"],
      ["* One\n* Two", "1. One\n\n   > Two", "markup"],
      ["A [link](http://a.example).", "A [link][a].\n\n[a]: https://a.example", "markup"],
      ["Text.", '<a id="x"></a>Text.<br>', "markup"],
      ["One. Two.", "One.", "changed !"],
      ["![Old](a.png)", "![New](a.png)", "changed 1 !"],
      ["Run `a.b`.", "Run `a-b`.", "changed !"],
      ["```sh\nold\n```", "```sh\nnew\n```", "changed 1 !"],
      ["```lilypond\n{ c1 }\n```", "```lilypond\n{ d1 }\n```", "changed !"],
    ],
    "guide.md",
    (name, body) => `## ${name}\n\n${body}\n\n`,
    (name, original, body) => `## ${name}\n<!-- translationof: ${original} -->\n\n${body}\n\n`,
    (text) => `# Guide\n\n${text}`,
  ));

const texts = {
  ties: "A tie joins two notes of one pitch into a longer note.",
  slurs: "A slur asks the player to go from note to note without a break.",
  beams: "A beam takes the place of the flags of short notes.",
  stems: "Stems point down from the middle line upwards.",
};

test("a section is followed to another file and name, and only new words bring a notice", async () => {
  const main = including("parts/a.itely", "parts/b.itely");
  const project = history(
    {
      "guide.tely": main,
      "parts/a.itely":
        node("Start", "See @ref{Slurs}.") +
        node("Ties", texts.ties) +
        node("Slurs", texts.slurs) +
        node("Beams", texts.beams),
      "parts/b.itely": node("Stems", texts.stems),
    },
    {
      "guide.tely": main,
      "parts/a.itely": ["Start", "Ties", "Slurs", "Beams"]
        .map((name) => translatedNode(`Les ${name}`, name, "Texte."))
        .join(""),
      "parts/b.itely": translatedNode("Hampes", "Stems", "Texte."),
    },
    {
      "guide.tely": including("parts/a.itely", "parts/b.itely", "parts/c.itely"),
      "parts/a.itely": node("Start", "See @ref{Legato}."),
      "parts/b.itely": `${node("Stems", texts.stems) + node("Ties", texts.ties)}@node Legato\n@chapter Slurs\n\n${texts.slurs}\n`,
      "parts/c.itely": node("Beaming", texts.beams.replace("short", "quick")) + node("Flags", "Flags wave."),
    },
  );
  const files = await statuses(project);
  assert.equal((await project.json("translations status --manual guide")).files.length, 4);
  assert.deepEqual(listed(files), [
    "guide.tely: Top markup",
    "parts/a.itely: Start markup",
    "parts/a.itely: Ties moved to parts/b.itely",
    "parts/a.itely: Legato moved was Slurs to parts/b.itely",
    "parts/a.itely: Beaming changed 2 ! was Beams to parts/c.itely",
  ]);
  assert.deepEqual(
    Object.values(files).map(
      ({ manual: name, state, words, drift }) => `${name} ${state} ${words} ${drift.length}`,
    ),
    ["guide outdated 0 0", "guide outdated 2 0", "guide current 0 0", "guide untranslated 3 0"],
  );
  await project.build("--format split --no-music");
  assert.deepEqual(
    ["index", "Start", "Ties", "Slurs", "Beams"].filter(
      (name) => project.page(`out/guide/${name}.fr.html`)(".notice").length,
    ),
    ["Beams"],
  );

  // The translator moves one by hand, and stamps the file in which another stays.
  const ties = translatedNode("Les Ties", "Ties", "Texte.");
  project.edit(fr("parts/a.itely"), ties, "").edit(fr("parts/b.itely"), "Texte.\n\n", `Texte.\n\n${ties}`);
  await project.run(`translations stamp ${fr("parts/a.itely")}`);
  project
    .edit(fr("parts/a.itely"), "of Slurs", "of Legato")
    .edit(fr("parts/a.itely"), "of Beams", "of Beaming");
  project.edit(en("parts/b.itely"), "without a break", "smoothly");
  assert.deepEqual(listed(await statuses(project)), [
    "guide.tely: Top markup",
    "parts/a.itely: Legato changed 1 !",
  ]);
});

test("Markdown's headings need not be unique, nor name their originals", async () => {
  const part = (title, body) => `## ${title}\n\n${body}\n\n`;
  const project = history(
    {
      "book/index.md": `# Book\n\n${part("Example", texts.ties)}${part("Example", texts.slurs)}${part("Stems", texts.stems)}`,
      "book/more.md": `# More\n\n${part("Example", texts.beams)}`,
    },
    {
      "book/index.md": `# Livre\n\n${part("Un", "A.")}${part("Deux", "B.")}${part("Hampes", "C.")}`,
      "book/more.md": `# Plus\n\n${part("Trois", "D.")}`,
    },
    {
      "book/index.md": `# Book\n\n${part("Example", texts.slurs)}`,
      "book/more.md": `# More\n\n${part("Example", `${texts.beams} Good.`)}${part("Stems", texts.stems)}`,
    },
  );
  assert.deepEqual(listed(await statuses(project)), [
    "book/index.md: Example removed !",
    "book/index.md: Stems moved to book/more.md",
    "book/more.md: Example changed 1 !",
  ]);
});

test("a section that has only lost its node brings no notice, nor does the one that has taken it in", async () => {
  const [first, second] = [node("Notes", "Two kinds."), `${texts.slurs}\n\n${music("{ c'( d') }")}`];
  const project = history(
    {
      "guide.tely": manual(
        first + node("Slurs", second) + node("Beams", texts.beams) + node("Stems", texts.stems),
      ),
    },
    {
      "guide.tely": manual(["Notes", "Slurs", "Beams", "Stems"].map((name) => node(name, "Texte.")).join("")),
    },
    {
      "guide.tely": manual(
        `${first}@subheading Slurs\n\n${second}${node("Beams", `${texts.beams} ${texts.stems.replace("down", "up")}`)}`,
      ),
    },
  );
  const files = await statuses(project);
  assert.deepEqual(listed(files), [
    "guide.tely: Notes markup",
    "guide.tely: Beams changed 8 !",
    "guide.tely: Slurs removed",
    "guide.tely: Stems removed !",
  ]);
  assert.equal(files["guide.tely"].sections[2].mergedInto, "Notes");
});
