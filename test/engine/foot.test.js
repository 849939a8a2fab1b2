import assert from "node:assert/strict";
import { test } from "node:test";
import { exampleOf, startEngraver } from "../support/engraver.js";
import { Project } from "../support/project.js";

test("titles, footnotes and the copyright are there on the last way of drawing too, which says that it has no links", async () => {
  const { engraver } = startEngraver({ way: { isolation: "once", output: "eps" } });
  const text = exampleOf(`\\include "title.ily" \\header { title = \\linked copyright = "C" }
{ \\footnote #'(1 . 1) "F" c'1 }`);
  const project = new Project({ "title.ily": 'linked = \\markup \\with-url "https://example.org" T' });
  const { load, messages } = await engraver.engrave({ text, folders: [project.path(".")] });
  assert.deepEqual(
    load().picture.systems.map(({ role, owner }) => [role, owner]),
    [
      ["title", undefined],
      [undefined, undefined],
      ["footnotes", 1],
      ["copyright", undefined],
    ],
  );
  assert.match(messages[0].text, /links are lost/);
});
