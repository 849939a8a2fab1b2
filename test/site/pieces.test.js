import assert from "node:assert/strict";
import { test } from "node:test";
import { VFile } from "vfile";
import { Document } from "../../dist/builder/document/Document.js";
import { texinfoScheme } from "../../dist/builder/document/urlScheme.js";
import { parseTexinfo } from "../../dist/builder/texinfo/parseTexinfo.js";
import { build } from "../../dist/index.js";
import { Recorder } from "../../dist/site/formats/html/Recorder.js";
import { chapter, manual, Project } from "../support/project.js";

function recorderFor(...texts) {
  const source = manual(texts.map((text, index) => chapter(`C${index}`, text)).join(""));
  const root = parseTexinfo(source, new VFile({ path: "a.texi" }), { format: "html", files: {} });
  return new Recorder({ document: new Document(root, texinfoScheme(), () => {}) });
}

test("a piece depends on just what was asked for, also by a command that nobody has described", () => {
  const first = recorderFor("One.", "Two.", "Three.");
  const { trace } = first.record(() => first.surroundings.document.divisions[2].blocks);
  const holds = (recorder) => recorder.basis === first.basis && recorder.holds(trace);
  assert.ok(holds(recorderFor("One,\n\nand more.", "Two.", "Other.")));
  assert.ok(!holds(recorderFor("One.", "Other.", "Three.")));
});

test("after each kind of edit, the pages are those of a clean build", async () => {
  const svg = '<svg xmlns="http://www.w3.org/2000/svg"/>';
  const project = new Project({
    "g.texi": manual(
      `@copying\nFree.\n@end copying\n${[
        chapter("A", "@cindex one\nFirst@footnote{Note}. @anchor{Spot}"),
        chapter("B", "@float Figure,Fig\n@image{picture}\n@caption{Old}\n@end float"),
        chapter("C", "@cindex two\n@ref{Spot} @ref{Fig} @ref{Later} @uref{notes.txt}@footnote{Second}"),
        chapter("D", "@insertcopying\n@listoffloats Figure\n@printindex cp"),
      ].join("")}`,
    ),
    "partbook.json": { version: 1, search: false },
  });
  const edit = (old, replacement) => () => project.edit("g.texi", old, replacement);
  const run = (out) =>
    build({
      path: project.path("g.texi"),
      out: project.path(out),
      cache: project.cache,
      formats: ["split", "big"],
    });
  await run("out");
  const changes = [
    edit("First", "Foremost"),
    edit("Free.", "Gratis."),
    edit("{Old}", "{New}"),
    edit("@cindex one", "@cindex two"),
    edit("@footnote{Note}", ""),
    edit("@anchor{Spot}", "\n@float Figure,Earlier\nText\n@end float\n@anchor{Later}"),
    edit("@chapter B", "@chapter Bee"),
    () => project.write({ "picture.svg": svg, "notes.txt": "Notes" }),
    () => project.write({ "picture.svg": `${svg}\n` }),
    () => project.remove("picture.svg"),
  ];
  for (const [index, change] of changes.entries()) {
    const before = project.snapshot();
    change();
    const [incremental, clean] = [await run("out"), await run(`clean${index}`)];
    assert.notDeepEqual(project.snapshot(), before, `change ${index}`);
    assert.deepEqual(project.snapshot(), project.snapshot(`clean${index}`), `change ${index}`);
    assert.deepEqual(incremental.diagnostics, clean.diagnostics);
  }
});
