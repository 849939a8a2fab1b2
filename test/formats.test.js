// Stored files as version 1 of each format has them. These fixtures never change; a later version adds its own.
import assert from "node:assert/strict";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { manual, Project } from "./support/project.js";

const source = { "Documentation/en/guide.texi": manual("Text.") };

test("an output folder's manifest of version 1 tells which files are stale", async () => {
  const publication = {
    manual: "old",
    language: "en",
    suffix: "",
    format: "split",
    title: "Old",
    ofTree: true,
  };
  const project = new Project({
    ...source,
    "out/old/index.html": "",
    "out/old/mine.html": "",
    "out/.partbook.json": { version: 1, parts: { "old split": { publication, files: ["old/index.html"] } } },
  });
  await project.build("--format big");
  assert.deepEqual(Object.keys(project.snapshot("out/old")), ["mine.html"]);
});

test("a published site's manifest of version 1 keeps its versions and redirects", async () => {
  const releases = {
    "doc/v1": { files: { "index.html": "0" }, redirects: {}, fingerprints: {} },
    "doc/v2": {
      files: { "gone.html": "0" },
      redirects: { "guide/a.html": "guide/index.html" },
      fingerprints: {},
    },
  };
  const project = new Project({
    ...source,
    "www/doc/v1/index.html": "one",
    "www/doc/v2/gone.html": "",
    "www/.partbook-published.json": { version: 1, releases },
  });
  await project.run("publish --format split --to www --site-version v2");
  assert.deepEqual(
    ["v1/index.html", "v2/guide/a.html", "v2/gone.html"].map((name) => project.has(`www/doc/${name}`)),
    [true, true, false],
  );
  assert.match(project.read("www/doc/versions.js"), /\["v2","v1"\]/);
});

test("a baseline of version 1 is compared with", async () => {
  const picture =
    '<svg xmlns="http://www.w3.org/2000/svg" width="9pt" height="9pt" viewBox="0 0 9 9"><rect width="5" height="5"/></svg>';
  const id = "0".repeat(32);
  const project = new Project({
    "tests/a.ly": "{ c'1 }",
    "out/baseline/baseline.json": { version: 1, lilypond: "2.24.1", tests: { "a.ly": id } },
    [`out/baseline/${id}.json.gz`]: gzipSync(
      JSON.stringify({ failed: false, picture, systems: [picture], log: "old words", midi: [] }),
    ),
  });
  const [{ file, distance, log }] = (await project.json("regtest check tests", 1)).changed;
  assert.deepEqual([file, distance > 0.5, log], ["a.ly", true, true]);
  assert.match(project.text("out/index.html"), /old words/);
});
