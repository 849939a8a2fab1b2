import assert from "node:assert/strict";
import { before, test } from "node:test";
import { load } from "cheerio";
import { strFromU8, unzipSync } from "fflate";
import { assertLines, chapter, manual, music, Project } from "../support/project.js";

const source = manual(
  chapter(
    "Noten",
    `@cindex Noten
${music("{ c'8[ d'] }", "verbatim")}
${music("{ \\repeat unfold 9 { c'1 \\break } }")}
@math{\\mathop{\\sum} \\hbox{x}} a ]]> b\x01 @ref{Ende} @ref{A,,,other} @uref{https://a.example/a b|c}@footnote{Unten.}

@html
<p align=center><b>offen<br><font color=red>rot</font> &nbsp;<a href="#Ende">hin</a>
<iframe src="https://a.example"></iframe>
@end html`,
  ) + chapter("Ende", "@section Schluss\n@printindex cp"),
  "Harfe & Co",
).replace(
  "@node Top",
  "@documentlanguage de\n@titlepage\n@title Harfe\n@author Verein\n@end titlepage\n@node Top",
);

const project = new Project({ "x.tely": source });
let said;
let files;
const xml = (path) => load(strFromU8(files[`EPUB/${path}`]), { xml: true });
before(async () => {
  ({ said } = await project.build("x.tely --format epub --jobs 1", 0, { env: { TZ: "Asia/Tokyo" } }));
  files = unzipSync(project.bytes("out/x.epub"));
});

test("an EPUB is an archive of well-formed files that its package lists", () => {
  assert.equal(project.bytes("out/x.epub").toString("latin1", 30, 58), "mimetypeapplication/epub+zip");
  // Python, which comes with LilyPond, reads archives and XML strictly.
  const parseAll =
    "import zipfile, xml.dom.minidom as m; z = zipfile.ZipFile('out/x.epub'); " +
    "print(len([m.parseString(z.read(n)) for n in z.namelist() if n != 'mimetype' and n[-4:] != '.css']))";
  assert.equal(Number(project.tool("python3", "-c", parseAll)), Object.keys(files).length - 2);
  assert.match(strFromU8(files["META-INF/container.xml"]), /<rootfile full-path="EPUB\/package\.opf"/);
  const $ = xml("package.opf");
  const listed = $("item").map((_, { attribs }) => `EPUB/${attribs.href}`);
  assert.deepEqual(listed.toArray(), Object.keys(files).slice(3));
  assert.deepEqual(
    ["title", "language", "creator"].map((name) => $(`dc\\:${name}`).text()),
    ["Harfe & Co", "de", "Verein"],
  );
  assert.equal($('[properties="mathml"]').attr("href"), "page-2.xhtml");
  assert.equal($("itemref").length, 5);
});

test("its contents and all other links lead to places in it, or to the web", () => {
  const $ = xml(xml("package.opf")('[properties="nav"]').attr("href"));
  assert.deepEqual(
    $("nav > ol > li > a")
      .map((_, a) => $(a).text())
      .toArray(),
    ["Harfe & Co", "1 Noten", "2 Ende"],
  );
  assert.equal($("li li").text(), "2.1 Schluss");
  const outward = [];
  for (const page of Object.keys(files).flatMap((path) => /^EPUB\/(.*\.xhtml)$/.exec(path)?.[1] ?? []))
    for (const { attribs } of xml(page)("a")) {
      const [path, id] = attribs.href.split("#");
      if (path.includes(":")) outward.push(path);
      else assert.equal(xml(path || page)(`[id="${id}"]`).length, 1, attribs.href);
    }
  assert.deepEqual(outward, ["https://a.example/a%20b%7Cc"]);
});

test("music is drawn as vectors, and a tall example system by system", () => {
  const $ = xml("page-2.xhtml");
  assert.deepEqual(
    $(".music")
      .map((_, one) => $(one).find("img").length)
      .toArray(),
    [1, 9],
  );
  for (const { attribs } of $("img")) assert.match(strFromU8(files[`EPUB/${attribs.src}`]), /^<svg .*<path/s);
  assert.equal($("pre.lilypond").text(), "{ c'8[ d'] }");
  assert.equal($("html").attr("xml:lang"), "de");
});

test("formulas hold to MathML 3, which has styles only on mstyle and only text in an operator", () => {
  const $ = xml("page-2.xhtml");
  assert.equal($("math").attr("xmlns"), "http://www.w3.org/1998/Math/MathML");
  assert.equal($("mstyle[scriptlevel] > mtext").text(), "x");
  assert.equal($("mo").text(), "∑");
  assert.equal($("mo *, mtext[scriptlevel]").length, 0);
});

test("the author's HTML keeps its meaning, and what is left out is said", () => {
  const $ = xml("page-2.xhtml");
  assert.match($(".center strong").text(), /^offenrot \u00a0hin/);
  assert.equal($(".center a").attr("href"), "page-3.xhtml#Ende");
  assertLines(said, [
    /x\.tely:\d+: warning: the EPUB cannot show the character U\+0001/,
    /x\.tely:\d+: warning: in the EPUB, references to the manual "other" stay plain text/,
    /x\.tely:\d+: warning: the EPUB leaves out this <iframe>/,
  ]);
});

test("equal sources give equal bytes, in any time zone and beside other formats", async () => {
  await project.build("x.tely --format epub,big --out again", 0, { env: { TZ: "America/Lima" } });
  assert.ok(project.bytes("again/x.epub").equals(project.bytes("out/x.epub")));
  assert.equal(project.page("again/x-big-page.html")("iframe").length, 1);
});

test("a tree's EPUBs refer to each other at the published site, and are published with it", async () => {
  const tree = new Project({
    "partbook.json": { version: 1, publish: { baseUrl: "https://docs.example/harp" } },
    "Documentation/en/a.md": "# A\n\nSee [more](b.md#more).\n",
    "Documentation/en/b.md": "# B\n\n## More\n",
  });
  await tree.run("publish --to site --format big,epub,info,text --strict");
  const page = strFromU8(unzipSync(tree.bytes("site/a.epub"))["EPUB/page-1.xhtml"]);
  assert.match(page, /<a href="https:\/\/docs\.example\/harp\/b\/More\.html">more<\/a>/);
  const links = tree
    .page("site/index.html")("dd a")
    .map((_, { attribs }) => attribs.href);
  assert.deepEqual(
    links.toArray(),
    ["a", "b"].flatMap((name) => ["-big-page.html", ".epub", ".info", ".txt"].map((end) => name + end)),
  );
});
