import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "cheerio";
import { Project } from "../support/project.js";

const listing = (music, role = "", media = "mediaobject") =>
  `<${media}><textobject><programlisting role='${role}' language="lilypond">${music}</programlisting></textobject ></${media}>`;
const untouched = `<!-- ${listing("wrong")} --><programlisting language="lilypond">shown only</programlisting>`;

const project = new Project({
  "book.lyxml": `<?xml version="1.0"?>
<!DOCTYPE book [ <!ENTITY long SYSTEM "parts/long.lyxml"> ]>
<book xmlns:xi="http://www.w3.org/2001/XInclude">${untouched}
<para id="short">${listing('&lt;c e&gt;1 <![CDATA[^"<b> & all"]]>', "relative=2\n verbatim", "inlinemediaobject")}</para>
<xi:include href="parts/song.lyxml"/>&long;
</book>`,
  "parts/song.lyxml":
    '<mediaobject id="song"><imageobject><imagedata align="center" fileref="song.ly" role="printfilename"/></imageobject><caption>Sung</caption></mediaobject>',
  "parts/song.ly": "{ c'1 \\break d'1 } \\addlyrics { first second }\n",
  "parts/long.lyxml": listing("\\repeat unfold 14 { c'1 \\break }", "fragment"),
  "bad.lyxml": `<article>\n${listing("{ c'1\n\\nosuchmusic }")}</article>`,
});
const xml = (name) => load(project.read(name), { xml: true });
const references = ($) =>
  $("imagedata")
    .toArray()
    .map(({ attribs }) => attribs.fileref);

test("DocBook gets a PDF and a PNG for its music, in included files too, and keeps all else", async () => {
  await project.run("book -o out book.lyxml");
  const [main, song, long] = ["book", "parts/song", "parts/long"].map((name) => xml(`out/${name}.xml`));
  assert.ok(
    project.read("out/book.xml").includes(`${untouched}\n<para id="short"><inlinemediaobject><image`),
  );
  assert.match(project.read("out/book.xml"), /SYSTEM "parts\/long\.xml".*href="parts\/song\.xml"/s);
  assert.equal(main("#short programlisting").text(), '<c e>1 ^"<b> & all"');
  assert.deepEqual(
    ["caption", "filename"].map((name) => song(`#song ${name}`).text()),
    ["Sung", "song.ly"],
  );
  const [pdf, png] = references(song);
  assert.equal(song("imagedata[align=center]").length, 2);
  assert.match(project.tool("pdftotext", project.path("out/parts", pdf), "-"), /first\s+second/);
  assert.ok(project.has(`out/parts/${png}`));
  // Music that is taller than a page comes system by system.
  assert.deepEqual([long("mediaobject").length, references(long).length], [14, 28]);
  assert.ok([...references(main), ...references(long)].every((name) => project.has(`out/${name}`)));
});

test("a fault in DocBook's music names its line, and --filter keeps the music text", async () => {
  assert.match((await project.run("book -o bad bad.lyxml", 1)).stderr, /^bad\.lyxml:3:1: error: /m);
  await project.run(["book", "-o", "filtered", "-F", "tr e g", "book.lyxml"]);
  assert.equal(xml("filtered/book.xml")("#short programlisting").text(), '<c g>1 ^"<b> & all"');
});
