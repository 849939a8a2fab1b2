import assert from "node:assert/strict";
import { before, test } from "node:test";
import { strFromU8, unzipSync } from "fflate";
import { parseOptions } from "../../dist/engine/options.js";
import { assertLines, chapter, manual, music, Project, squeezed } from "../support/project.js";

const lines = (count) => `\\repeat unfold ${count} { g'4 a' b' c'' \\break }`;
const suite = `\\header { copyright = "Given to all" }
\\bookpart {
  \\header { title = "Prelude" }
  \\markup \\with-link #'jig "to the Jig"
  { c''2 \\footnote #'(1 . 2) "Doubtful" e''2 \\pageBreak g'1^"overleaf" }
}
\\bookpart { \\header { title = "Jig" copyright = ##f } \\label #'jig { c'1 } }
`;
const scripts = ["سلام", "שלום, עולם", "श्री कृष्ण किरण", "さくら office"];
const chapters = {
  Notes: music(`\\header { copyright = "Mine to give" }
{ c''2 \\footnote #'(1 . 2) "Flat at first" e''2 }
\\markup { Verse \\auto-footnote one "Of the verse" }`),
  Links: music(
    `{ c'1^\\markup \\with-url "https://example.org/a?b=1&c" listen _\\markup \\with-url "javascript:x" no }`,
  ),
  Scripts:
    music(scripts.map((text) => `\\markup "${text}"`).join("\n")) +
    music(`{ c'2 d' e' f' g' a' b' c'' }
\\addlyrics { Hal -- le -- lu -- jah, a way a -- bove }
\\addlyrics { Сла -- ва Бо -- гу שָׁ -- לוֹם कि -- रण }
{ c'32 d' } \\addlyrics { \\override LyricHyphen.minimum-distance = 0 مصطفى -- كتاب }`),
  // Each title comes at another height, so that one falls at a page's foot.
  Titles: [6, 4, 5, 3, 7, 6]
    .map((count, index) =>
      music(`\\header { title = "Song${index}" }\n{ c'1^"start${index}" ${lines(count)} }`),
    )
    .join("\n"),
  Tall: music(
    `{ c'1^"unshrunk" }\n\\markup "${"wide ".repeat(60)}"\n\\markup \\column #(map (lambda (n) "verse") (iota 70))`,
  ),
  Chosen: ["systems=1", 'systems="2-,9"']
    .map((option) =>
      music(
        `\\header { title = "Heading" copyright = "Always" }
{ c''1^"first" \\break \\footnote #'(1 . 1) "Late" d''1^"second" }`,
        option,
      ),
    )
    .join("\n@page\n"),
  Whole: "@cindex Jig\n@lilypondfile[pages]{suite.ly}",
  Part: "@lilypondfile[pages=2]{suite.ly}\n@page\n@printindex cp",
};

let project;
let built;
let pages;
const pageOf = (words) => pages.findIndex((page) => page.includes(words));

before(async () => {
  const body = Object.entries(chapters).map(([name, text]) => chapter(name, text));
  project = new Project({ "book.tely": manual(`@afivepaper\n${body.join("")}`), "suite.ly": suite });
  built = await project.build("book.tely --format split,pdf,epub");
  pages = project.tool("pdftotext", "out/book.pdf", "-").split("\f").map(squeezed);
});

test("what is left out or does not exist gets a warning at its example", () => {
  assertLines(built.said, [
    /book.tely:\d+: warning: leaving out the link to "javascript:x"/,
    /book.tely:\d+: warning: there is no system 9: the score has 2/,
    /book.tely:\d+: warning: the chosen pages lack the copyright line/,
  ]);
});

test("footnotes and the copyright follow music that has no pages", () => {
  assert.match(pages[pageOf("Flat at first")], /Verse one.*Flat at first.*Of the verse.*Mine to give/);
});

test("a link in a score works in HTML, PDF and EPUB", () => {
  const url = "https://example.org/a?b=1&c";
  const links = project.page("out/book/Links.html")(".music .score-link");
  assert.deepEqual(
    links.toArray().map(({ attribs }) => attribs.href),
    [url],
  );
  const [left, top] = links.attr("style").match(/[\d.]+(?=%)/g);
  assert.ok(left > 20 && top < 10, "it lies above the note");
  assert.deepEqual(project.tool("pdfinfo", "-url", "out/book.pdf").match(/\w+:\S+/g), [url]);
  const epub = Object.values(unzipSync(project.bytes("out/book.epub"))).map((bytes) => strFromU8(bytes));
  assert.ok(epub.some((text) => /class="score-link" href="https:\/\/example.org\/a/.test(text)));
});

test("text in any script is copied as it was written", () => {
  const text = pages[pageOf("さくら")];
  for (const words of ["سلام", "שלום", "עולם", ",", "श्री कृष्ण किरण", "さくら office"])
    assert.ok(text.includes(words), `${words} in ${text}`);
});

test("lyrics are found as whole words", () => {
  assert.match(pages[pageOf("Hallelujah")], /Hallelujah,.* a way .*above/);
  for (const word of ["Слава", "Богу", "किरण", "مصطفىكتاب"])
    assert.ok(pages[pageOf("Hallelujah")].includes(word), word);
});

test("a title stays on the page of its first system", () => {
  for (let index = 0; index < 6; index++) assert.equal(pageOf(`Song${index}`), pageOf(`start${index}`));
  assert.ok(pageOf("Song5") > pageOf("Song0") + 2);
});

test("what is too tall or too wide shrinks alone", () => {
  const boxes = project.tool("pdftotext", "-bbox", "out/book.pdf", "-");
  const height = (word) => {
    const [, top, bottom] = new RegExp(`yMin="([\\d.]+)" xMax="[\\d.]+" yMax="([\\d.]+)">${word}<`).exec(
      boxes.slice(boxes.indexOf("unshrunk") - 100),
    );
    return bottom - top;
  };
  assert.ok(height("unshrunk") > 10 && height("verse") < 7, `${height("unshrunk")} ${height("verse")}`);
});

test("chosen systems bring their own title and footnotes, and the copyright", () => {
  const first = pageOf("Heading");
  assert.match(pages[first], /Heading first Always/);
  assert.match(pages[first + 1], /Chosen (\d+ )?second 1Late Always/);
  for (const wrong of ["systems=0", "systems=3-2", "pages=x", "settings"])
    assert.equal(parseOptions(wrong).problems.length, 1, wrong);
});

test("whole pages keep their breaks and feet, under the book's numbers and in its contents and index", () => {
  const first = pageOf("Doubtful");
  const number = first - pageOf("Flat at first") + 1;
  assert.match(pages[first], new RegExp(`^7 Whole .*\\b${number}\\b.*Doubtful Given to all$`));
  assert.ok(!pages[first - 1].includes("Whole"), "the heading has no page of its own");
  assert.match(pages[first + 1], /overleaf/);
  assert.ok(!pages.join().includes("Music engraving by"));
  const contents = squeezed(project.tool("pdftotext", "-layout", "-f", "2", "-l", "2", "out/book.pdf", "-"));
  assert.ok(
    contents.includes(`Whole ${number} Prelude ${number} Jig ${number + 2} 8 Part ${number + 3}`),
    contents,
  );
  assert.match(pages[first + 3], /^8 Part .*overleaf/);
  assert.ok(pages[first + 4].includes(`Jig, ${number + 2}`));
  const linked = project.tool(
    "pdftohtml",
    "-stdout",
    "-xml",
    "-hidden",
    "-f",
    `${first + 1}`,
    "-l",
    `${first + 1}`,
    "-i",
    "out/book.pdf",
  );
  assert.match(linked, new RegExp(`href="[^"]*#${first + 3}"`));
});

test("a web page closes the gap above a whole page's foot", async () => {
  const short = new Project({
    "a.md": `# A\n\n\`\`\`lilypond pages\n\\header { copyright = "Ours" } { c'1 }\n\`\`\`\n`,
  });
  await short.build("a.md --format big");
  const height = Number(short.page("out/a-big-page.html")(".music img").attr("height"));
  assert.ok(height > 55 && height < 120, `${height}`);
});

test("a house style holds for the project or one manual, and its settings are part of the key", async () => {
  const text = manual(music("{ \\motif }") + music("{ c'1 }", "staffsize=10,nosettings"));
  const house = new Project({
    "Documentation/en/one.tely": text,
    "Documentation/en/two.tely": text,
    "style/house.ily": "motif = { c'1 }",
    "partbook.json": {
      version: 1,
      music: {
        options: "verbatim",
        settings: "style/house.ily",
        manuals: { two: { options: "staffsize=40" } },
      },
    },
  });
  const widths = (name) =>
    house
      .page(`out/${name}-big-page.html`)(".with-source img")
      .toArray()
      .map(({ attribs }) => Number(attribs.width));
  assert.deepEqual((await house.build("--format big")).said, []);
  const [[usual, small], [large, alsoSmall]] = [widths("one"), widths("two")];
  assert.ok(large > 1.8 * usual && small < 0.6 * usual && small === alsoSmall);
  house.write({ "style/house.ily": "motif = { c'1 d' e' }" });
  const { examples } = await house.build("--format big");
  assert.deepEqual([examples.engraved, examples.cached], [2, 1]);
  house.edit("partbook.json", '"two"', '"too"');
  assert.match((await house.run("build", 2)).stderr, /"music.manuals" names "too", which is not in/);
  house.edit("partbook.json", '"verbatim"', '"verbatin,systems=1"');
  const { stderr } = await house.run("build", 2);
  assert.match(stderr, /partbook.json:4:\d+: error: music.options: .*"verbatin": there is no such option/);
  assert.match(stderr, /a choice of systems or pages must stand at its example/);
});

test("a score's relative link leads to the site from an EPUB, or has a warning", async () => {
  const own = new Project({ "a.md": '```lilypond\n\\markup \\with-url "tune.mp3" listen\n```\n' });
  assertLines((await own.build("a.md --format epub")).said, [
    /^a.md:1: warning: in the EPUB, the link to "tune.mp3"/,
  ]);
  own.write({ "partbook.json": { version: 1, publish: { baseUrl: "https://example.org/" } } });
  await own.build("a.md --format epub --strict");
  const epub = Object.values(unzipSync(own.bytes("out/a.epub"))).map((bytes) => strFromU8(bytes));
  assert.ok(epub.some((text) => text.includes('href="https://example.org/a/tune.mp3"')));
});

test("a title stays with a first system that fills the page", async () => {
  const tall = `\\header { title = "Tutti" }\n{ c'1^"flute" _\\markup \\column #(map (lambda (n) "more") (iota 50)) }`;
  const own = new Project({ "a.tely": manual(`@afivepaper\n${chapter("A", music(tall))}`) });
  await own.build("a.tely --format pdf");
  const all = own.tool("pdftotext", "out/a.pdf", "-").split("\f");
  assert.match(
    all.find((page) => page.includes("Tutti")),
    /flute/,
  );
});
