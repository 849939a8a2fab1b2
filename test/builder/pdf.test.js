import assert from "node:assert/strict";
import { test } from "node:test";
import sharp from "sharp";
import { assertLines, chapter, manual, music, Project } from "../support/project.js";

const rows = Array.from({ length: 60 }, (_, row) => `@item cell${row} @tab more\n`).join("");
const blue = sharp({ create: { width: 40, height: 20, channels: 3, background: "#00f" } });
const project = new Project({
  "Documentation/en/book.tely": manual(
    [
      "@afivepaper\n@copying\nFree to copy.\n@end copying\n@titlepage\n@title The Book\n@author The Authors\n@page\n@insertcopying\n@end titlepage\n",
      chapter(
        "Tables",
        `@cindex table @subentry long\n@cindex twice\n@cindex twice\n@xref{Scores}. @ref{Top,,,other,Other}\n\n@multitable @columnfractions .5 .5\n@headitem Leftmost @tab Rightmost\n${rows}@end multitable`,
      ),
      chapter(
        "Scores",
        `@cindex twice\nMarker.\n\n${music("\\repeat unfold 25 { c'1 \\break }")}\n${music(`{ c'1 } % ${"wide".repeat(60)}end`, "verbatim")}\n@math{\\sqrt{x^2}} Привет ♭\n\n${music("{ c'2 2 } \\addlyrics { Gloria fine }")}\n@image{a}@image{b}@image{c}@image{d}`,
      ),
      "@node Index\n@appendix Index\n@printindex cp",
    ].join(""),
    "The Book",
  ),
  "Documentation/en/other.texi": manual("Other."),
  "Documentation/ja/other.texi": manual(
    chapter("楽譜", "日本語の文章は、単語の間に空白を置きません。".repeat(12)),
  ),
  "Documentation/en/a.png": await blue.png().toBuffer(),
  "Documentation/en/b.jpg": await blue.jpeg().toBuffer(),
  "Documentation/en/c.svg":
    '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><circle r="9"/></svg>',
  "d.eps": "%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 10 10\n5 5 4 0 360 arc fill\n",
});
project.tool("ps2pdf", "-dEPSCrop", "d.eps", "Documentation/en/d.pdf");
await project.build("--format pdf --strict");
const pages = project.tool("pdftotext", "-layout", "out/book.pdf", "-").split("\f");
const pageWith = (pattern) => pages.findLastIndex((page) => pattern.test(page));
const scoresPage = pageWith(/Marker\./) - pageWith(/cell0\b/) + 1;

test("a book has its front matter, paper, metadata, tags and bookmarks", () => {
  assert.match(pages[0], /The Book\s+The Authors/);
  assert.match(pages[1], /Free to copy/);
  assert.match(pages[2], new RegExp(`2\\s+Scores\\s+${scoresPage}\\n\\s*A\\s+Index.*\\biii\\s*$`, "s"));
  assert.match(
    project.tool("pdfinfo", "out/book.pdf"),
    /Title: +The Book\nAuthor: +The Authors.*Tagged: +yes.*419\.5\d* x 595/s,
  );
  assert.match(
    project.tool("pdftohtml", "-xml", "-i", "-stdout", "out/book.pdf"),
    /<item page="\d+">2\s+Scores<\/item>/,
  );
});

test("references and the index name the right pages, each once", () => {
  assert.match(pages[3], new RegExp(`See Scores \\(page\\s${scoresPage}\\)`));
  assert.match(pages[pageWith(/twice,/)], new RegExp(`table\\s+long, 1\\s+twice, 1, ${scoresPage}\\s`));
  assert.match(project.tool("pdfinfo", "-url", "out/book.pdf"), /other\.pdf/);
});

test("a table repeats its head, and music breaks between systems below a running head", () => {
  assert.match(pages[pageWith(/cell59/)], /^\s*Chapter 1: Tables.*Leftmost\s+Rightmost/s);
  assert.ok(pageWith(/wideend|end\n/) >= pageWith(/Marker\./) + 2);
  assert.equal(project.tool("pdfinfo", "-struct", "out/book.pdf").match(/^\s*Figure/gm).length, 25 + 2 + 4);
  assert.equal(project.tool("pdfimages", "-list", "out/book.pdf").match(/ 40 +20 /g).length, 2);
});

test("no word runs off the page, and mathematics, lyrics, Cyrillic and Japanese are text", () => {
  for (const [name, margin] of [
    ["book", 385],
    ["other.ja", 535],
  ]) {
    const ends = [...project.tool("pdftotext", "-bbox", `out/${name}.pdf`, "-").matchAll(/xMax="([\d.]+)"/g)];
    assert.ok(Math.max(...ends.map(([, end]) => Number(end))) < margin, name);
  }
  assert.match(pages.join("").normalize("NFKC"), /√.*Привет ♭.*Gloria\s+fine/s);
  assert.equal(
    project.tool("pdftotext", "out/other.ja.pdf", "-").replace(/\s/g, "").split("単語の間に空白").length,
    13,
  );
});

test("equal inputs give equal bytes, and an edit that the book does not show remakes nothing", async () => {
  const [first, second] = ["one", "two"].map(
    (name) => new Project({ "a.texi": manual("Made @today{}.") }, name),
  );
  const options = { env: { SOURCE_DATE_EPOCH: "86400" } };
  for (const own of [first, second]) await own.build("a.texi --format pdf", 0, options);
  assert.deepEqual(first.bytes("out/a.pdf"), second.bytes("out/a.pdf"));
  assert.match(first.tool("pdftotext", "out/a.pdf", "-"), /Made January 2, 1970/);
  assert.equal(
    (await first.edit("a.texi", "Made", "@c A comment\nMade").build("a.texi --format pdf", 0, options)).files
      .written,
    0,
  );
});

test("a character that no font has is a located warning that names a package", async () => {
  const { said } = await new Project({ "a.texi": manual("Fine é 日.\nBut \u{10FFF0}.") }).build(
    "a.texi --format pdf",
  );
  assertLines(said, [/^a.texi:7: warning: no font has .*U\+10FFF0.*fonts-noto/]);
});

test("a project's template replaces the look, and its faults are located", async () => {
  const own = new Project({
    "a.texi": manual("@cartouche\nBoxed.\n@end cartouche"),
    "partbook.json": { version: 1, pdfTemplate: "own.typ" },
    "own.typ": '#import "/default.typ": *\n#let cartouche(body) = [Mind: #body]\n',
  });
  await own.build("a.texi --format pdf");
  assert.match(own.tool("pdftotext", "out/a.pdf", "-"), /Mind: Boxed/);
  assertLines((await own.edit("own.typ", "#body]", "#bdy]").build("a.texi --format pdf", 1)).said, [
    /^own.typ:2: error: .*bdy/,
  ]);
  assert.ok(own.has("out/a.pdf"));
});

test("a reference to another manual opens its PDF at a place of that name", async () => {
  const own = new Project({
    "Documentation/en/a.texi": manual("@ref{Second,,,b} @ref{Spot,,,b} @ref{Bare,,,b} @ref{Top,,,b}"),
    "Documentation/en/b.texi": manual(
      "@node First\n@chapter First\n@node Second\n@chapter Second\n@page\nOne @anchor{Spot}line.\n@page\n@node Bare\nText.",
    ),
  });
  await own.build("--format pdf --strict");
  const urls = own.tool("pdfinfo", "-url", "out/a.pdf").match(/b\.pdf\S*/g);
  assert.deepEqual(urls, ["b.pdf#Second", "b.pdf#Spot", "b.pdf#Bare", "b.pdf"]);
  const places = own.tool("pdfinfo", "-dests", "out/b.pdf");
  for (const [name, text] of [
    ["Second", /2 +Second/],
    ["Spot", /^One line\.$/m],
    ["Bare", /Text\./],
  ]) {
    const [, page] = new RegExp(`^ *(\\d+) .*"${name}"`, "m").exec(places);
    assert.match(own.tool("pdftotext", "-layout", "-f", page, "-l", page, "out/b.pdf", "-"), text);
  }
});
