import assert from "node:assert/strict";
import { test } from "node:test";
import { findLilyPond } from "../../dist/engine/lilypond/installation.js";
import { assertLines, Project } from "../support/project.js";

test("a later release of the engine's own series is engraved with a warning, and a later series is not", async () => {
  const [series] = /\d+\.\d+/.exec(findLilyPond({ path: process.env.PARTBOOK_LILYPOND }).version);
  const project = new Project({
    "tune.ily": `\\version "${series}.99"\ntune = { c'1 }`,
    "a.md": `~~~ly\n\\version "${series}.99" \\include "tune.ily" { \\tune }\n~~~\n\n~~~ly\n\\version "2.98.0" { c'1 }\n~~~\n`,
  });
  const { said, examples } = await project.build("a.md --format big", 1);
  assertLines(said, [
    /^a.md:1: warning: .*although this music names [\d.]+99/,
    /^a.md:5: error: program too old/,
  ]);
  assert.deepEqual([examples.engraved, examples.failed], [1, 1]);
});
