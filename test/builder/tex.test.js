import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { assertLines, chapter, manual, Project } from "../support/project.js";
import { read } from "../support/sketch.js";

const { raw } = String;
const tex = (body) => `@tex\n${body}\n@end tex\n`;
const only = (name, body) => `@${name}\n${body}\n@end ${name}\n`;
const macro = (head, body) => `@macro ${head}\n${body}\n@end macro`;

const inPrint = {
  "formulas and the prose between": [
    `Let\n${tex(raw`$$x = {1\over 2}$$ hold, % why?` + raw`${"\n"}{\bf so} $x < 1$ is @emph{true}`)}here.`,
    raw`Let $x={1\over2}$hold, bold(so) $x<1$ is emph(true) here.`,
  ],
  "accents in their font, and phrases apart from their formula": [
    tex(raw`{\it Faur\'e} $a @r{or} b$`),
    raw`italic(Fauré) $a\{\text{or}}\b$`,
  ],
  "a block within a line": ["a @tex$b$@end tex c @inlineraw{tex,$d$} e", "a $b$ c $d$ e"],
  "a block that ends a macro": [
    `${macro("f{x}", "@tex\n$\\x\\$%\n@end tex")}\nIf @f{a} or @f{b}, then.`,
    "If $a$ or $b$, then.",
  ],
  "TeX's macros, called from both sides": [
    `${tex(raw`\gdef\half#1{{#1\over2}}\gdef\by{\ifmmode\times\else$\times$\fi}\def\to#1:#2.{#2#1}\to a:b.`)}@math{@half{y}@by{}z} 2@by{}3 @half{w}`,
    raw`ba ${"$"}{y\over2}\timesz$ 2$\times$3 ${"$"}{w\over2}$`,
  ],
  "a table with rules": [
    tex(
      raw`\hbox to\hsize{\vbox{\halign{\hfil#&\vrule#&&\tt#\cr Key&&Sharps&Flats\cr\noalign{\hrule} D&&2&$0$\cr}}}`,
    ),
    "multitable(head(Key |typewriter(Sharps) |typewriter(Flats) |)row(D |typewriter(2) |$0$ |))",
  ],
  "changed categories": [tex(raw`\catcode${"`"}!=0 \catcode${"`"}\\=12 !relax a\b!par c`), raw`a\b c`],
  "settings, which print nothing": [
    `a\n${tex(raw`\global\parskip=3pt plus 1pt \font\big=cmr10 scaled 1200 \mystyle\vskip-2\baselineskip`)}b`,
    "a b",
  ],
  "commands of texinfo.tex": [
    "@ii{a} @inmargin{b, c} @inleftmargin{d, e}\n@medskip\n@tt{f} @tclose{--g}\n@numberedsec H",
    "italic(a) marginNote(b)marginNote(c) marginNote(d, e) typewriter(f) code(--g) section(H)",
  ],
  "plain TeX outside a block": [
    "@hsize=6in\n@gdef@piece{Coda}\na@hskip 1.5em plus 1fil b @hbox{c} @piece{}\n@centerline{d}",
    "a b unbroken(c) Coda d",
  ],
};

for (const [name, [source, text]] of Object.entries(inPrint))
  test(`print has ${name}`, () => assert.deepEqual(read(source), { text, said: [] }));

test("a block or conditional closes within a line, and the rest of the line stays", () => {
  const source = "a @iftex b @end iftex c @tex d@end tex e @ifhtml f @end ifhtml g @docbook h @end docbook i";
  assert.deepEqual(read(source), { text: "a b c d e g i", said: [] });
  assert.deepEqual(read(source, "html"), { text: "a c e f g i", said: [] });
  assert.equal(read(`${only("ifinfo", "@c @end ifinfo\n@@end ifinfo no")}yes`).text, "yes");
});

test("words on the line of a command that takes none stay, or have a warning", () => {
  const source = "@group one\n@end group two\n@display three\n@end display\n@verbatim four\n@end verbatim";
  assert.deepEqual(read(source), {
    text: "one two three",
    said: ['5: leaving out "four": the text of @verbatim starts on the next line'],
  });
});

test("where TeX cannot be set, print has what other formats have, and says so", () => {
  const drawing = tex(raw`\hbox to 2in{left\vrule right}`);
  const forms = [
    drawing + only("ifdocbook", "no") + only("ifnottex", only("ifnotdocbook", "plain")),
    `${only("ifhtml", "plain")}${only("ifinfo", "no")}${only("iftex", drawing)}\n${only("ifnottex", "no")}`,
    only("ifinfo", "plain") + drawing,
    `${only("iftex", macro("f{a,b}", "@tex$\\a\\$@end tex"))}${only("ifnottex", macro("f{a,b}", "\\b\\"))}@f{\\odd, plain}`,
    `${tex(raw`\gdef\f#1{\odd{#1}}`)}${only("ifnottex", macro("f{a}", "pl\\a\\"))}@f{ain}`,
  ];
  for (const form of forms) {
    const { text, said } = read(`${form}\n\nEnd.`);
    assert.equal(text, "plain End.", form);
    assertLines(said, [
      /^\d+: cannot set .* is unknown\); the PDF has what the manual gives to other formats/,
    ]);
  }
  const alone = read(`Before.\n\n${drawing}\nAfter.\n${only("ifnottex", "no")}`);
  assert.equal(alone.text, "Before. left right After.");
  assertLines(alone.said, [
    /^3: cannot set this @tex block \(\\hbox to is unknown\); the PDF has only the words/,
  ]);
  assertLines(read(tex(raw`\input logo`)).said, [/^1: cannot set this @tex block \(\\input logo /]);
});

test("a macro that only other formats define serves print too, unless it is a sign of TeX", () => {
  const { text, said } = read(
    `${only("ifnottex", `${macro("ge", ">=")}\n${macro("dim", "softer")}`)}@math{a @ge{} b} @dim{}`,
  );
  assert.equal(text, raw`$a\geb$ softer`);
  assertLines(said, [/^9: @dim is not defined for print/]);
});

test("no TeX makes the reader throw or hang, or costs the text after it", () => {
  const piece = fc.constantFrom(
    ...raw`{ } $ $$ & # #1 \a \def\a \gdef\a#1 \let\a \halign \cr \noalign \hbox \bf \ifmmode \else \fi \catcode \global \csname \' \centerline ^ % = 1 x`.split(
      " ",
    ),
    "\n",
    "\n\n",
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 14, size: "max" }), (pieces) => {
      assert.match(read(`${tex(pieces.join(" "))}\nEnd.`).text, /End\.$/);
    }),
    { seed: 13, numRuns: 1000 },
  );
});

test("formulas are set in both formats, and one that cannot be is shown as written", async () => {
  const formulas = [
    "@math{1 @ge{} @var{top_n} @cdot 2@sup{3} @ne 5%}",
    raw`@math{@{ \root 3 \of q @}} @math{q divided by r}`,
    only(
      "displaymath",
      raw`\eqalign{f &= \cases{7 & if $k$ is odd\cr 8 & else\cr} \cr g &= \overline{\hat h}}`,
    ),
    only("displaymath", `${"w+".repeat(50)}9`),
    raw`@math{\odd z}`,
  ];
  const project = new Project({ "a.texi": manual(chapter("One", formulas.join("\n\n"))) });
  assertLines((await project.build("a.texi --format big,pdf")).said, [
    /^a.texi:23: warning: cannot set this formula \(\\odd is unknown\), so it is shown as written/,
  ]);
  const pdf = project.tool("pdftotext", "-raw", "out/a.pdf", "-");
  for (const text of [project.text("out/a-big-page.html"), pdf]) {
    const plain = text.normalize("NFKC");
    assert.match(
      plain.replace(/\s/g, ""),
      /1≥top_n⋅23≠5%\{.*q.*\}qdividedbyr.*7.*ifkisodd.*else.*(?:w\+){50}9\\oddz/,
    );
    assert.match(plain, /q\sdivided\sby\sr/);
  }
  const ends = project.tool("pdftotext", "-bbox", "out/a.pdf", "-").matchAll(/xMax="([\d.]+)"/g);
  assert.ok(Math.max(...[...ends].map(([, end]) => Number(end))) < 550);
});

test("TeX may ask whether a command exists, and set up its fonts, without a warning", () => {
  const asking = (name) => `\\ifx\\${name}\\undefined lacks\\else has\\fi`;
  const fonts = raw`\font\own = cmtt10 \global\hyphenchar\own = -1 \ifx\luatexversion\thisisundefined\else\directlua{f()}\fi`;
  assert.deepEqual(read(tex(fonts) + tex(`\\def\\mine{}${asking("mine")}, ${asking("other")}`)), {
    text: "has, lacks",
    said: [],
  });
});

test("a character's category ends with its group", () => {
  assert.deepEqual(read(tex(raw`{\catcode${"`"}t=12 }\def\title{Word}\title`)), { text: "Word", said: [] });
});
