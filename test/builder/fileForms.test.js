import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { test } from "node:test";
import iconv from "iconv-lite";
import { assertLines, chapter, manual, music, Project } from "../support/project.js";

function sources(word, encoding = "UTF-8") {
  const main = (body) => manual(body).replace("@settitle", `@documentencoding ${encoding}\n@settitle`);
  return {
    "Documentation/en/guide.tely": main("@include part.itely"),
    "Documentation/en/part.itely": chapter(
      "One",
      `${word} and\nmore.\n\n@itemize @bullet\n@item A\n@end itemize\n\n@ifhtml\nB\n@end ifhtml\n@verbatim\nC\n@end verbatim\n${music("{ c'1 }", "verbatim")}\n@lilypondfile[texidoc,doctitle,verbatim]{tune.ly}`,
    ),
    "Documentation/en/tune.ly": `\\header {\n doctitle = "Tune"\n texidoc = "${word}\nhere."\n}\n\\markup "${word}"\n`,
    "Documentation/de/guide.tely": main("@lilypondfile[texidoc]{tune.ly}"),
    "Documentation/de/texidocs/tune.texidoc": `texidocde = "${word}\nhier."\n`,
  };
}

async function outputOf(files, cache, name) {
  const project = new Project(files, name);
  if (cache) cpSync(cache, project.cache, { recursive: true });
  await project.build("--format split,big --strict");
  return project;
}

const words = { latin: "Größe", japanese: "音符の表" };
const clean = {};
const utf16 = (text) => iconv.encode(text, "utf-16le", { addBOM: true });
const forms = {
  "a byte-order mark": { save: (text) => `\ufeff${text}` },
  "UTF-16, little-endian": { save: utf16 },
  "UTF-16, big-endian": { save: (text) => utf16(text).swap16() },
  CRLF: { save: (text) => text.replaceAll("\n", "\r\n") },
  CR: { save: (text) => text.replaceAll("\n", "\r") },
  "no final newline": { save: (text) => text.trimEnd() },
  "spaces after @end": { save: (text) => text.replace(/^@end .*/gm, "$&  \t") },
  tabs: { save: (text) => text.replace(/^(@\w+) /gm, "$1\t") },
  "ISO-8859-1": { encoding: "ISO-8859-1", save: (text) => iconv.encode(text, "latin1") },
  Shift_JIS: { word: "japanese", encoding: "Shift_JIS", save: (text) => iconv.encode(text, "shift_jis") },
  "spaces and other letters in the path": { name: "mein Büchlein 楽譜", save: (text) => text },
};

for (const [form, { save, word = "latin", encoding, name }] of Object.entries(forms)) {
  test(`files saved with ${form} give the clean files' output`, async () => {
    clean[word] ??= await outputOf(sources(words[word]));
    assert.match(clean[word].text("out/guide/index.de.html"), new RegExp(`${words[word]} hier`));
    const files = Object.entries(sources(words[word], encoding)).map(([path, text]) => [path, save(text)]);
    const project = await outputOf(Object.fromEntries(files), name ? undefined : clean[word].cache, name);
    assert.deepEqual(project.snapshot(), clean[word].snapshot());
  });
}

test("a file that music includes may have any of these forms too", async () => {
  const files = (save) => ({
    "Documentation/en/g.tely": manual(music('\\include "a.ily"')),
    "Documentation/en/a.ily": save('% A comment\n\\markup "Größe"\n'),
  });
  const pictures = async (save) =>
    Object.entries((await outputOf(files(save))).snapshot("out/lily"))
      .map(([, digest]) => digest)
      .sort();
  const wanted = await pictures((text) => text);
  assert.equal(wanted.length, 2);
  for (const form of ["UTF-16, little-endian", "CR"])
    assert.deepEqual(await pictures(forms[form].save), wanted, form);
});

test("bytes that do not fit the encoding are reported with their line", async () => {
  const project = new Project({ "g.texi": iconv.encode(manual("Fine.\nGröße"), "latin1") });
  assertLines((await project.build("g.texi --format big", 1)).said, [
    /^g.texi:7: error: this line has bytes that are not UTF-8/,
  ]);
  assert.match(project.text("out/g-big-page.html"), /Fine/);
});

test("each declared code page gives its own characters", async () => {
  const samples = { "windows-1252": "“Œuvre” – 5 €", "ISO-8859-15": "Œuvre 5 €", "KOI8-R": "Нота" };
  const files = Object.entries(samples).map(([encoding, text]) => [
    `Documentation/en/${encoding}.texi`,
    iconv.encode(manual(`@documentencoding ${encoding}\n${text}`), encoding),
  ]);
  const project = new Project(Object.fromEntries(files));
  await project.build("--format big --strict");
  for (const [encoding, text] of Object.entries(samples))
    assert.equal(project.text(`out/${encoding}-big-page.html`), `Guide${text}`);
});

test("a Markdown file in a code page gets advice that it can follow", async () => {
  const project = new Project({ "g.md": iconv.encode("# Guide\n\n“Größe”\n", "windows-1252") });
  const { said } = await project.build("g.md --format big", 1);
  assertLines(said, [/^g.md:3: error: .* not UTF-8; save the file as UTF-8, .*iconv -f windows-1252/]);
  assert.doesNotMatch(said[0], /documentencoding/);
});
