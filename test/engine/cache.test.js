import assert from "node:assert/strict";
import { cpSync, statSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { filesBelow, manual, music, Project } from "../support/project.js";

const files = {
  "guide.tely": manual(
    `${music("{ c'1 }")}\nText.\n\n${music('\\include "outer.ily"\n{ \\tune }')}\n${music('\\markup \\epsfile #X #10 "dot.eps"')}\n${music('\\markup #(ly:gulp-file (string-append "wo" "rd"))')}\n${music("{ c'1 }")}`,
  ),
  "outer.ily": '\\include "inner.ily"\n',
  "inner.ily": "tune = { e'1 }\n",
  "dot.eps": "%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 10 10\n5 5 4 0 360 arc fill\n",
  word: "one",
};
const flags = "guide.tely --format split,big";
const project = new Project(files);
const engraved = async (own = project, more = "") => (await own.build(`${flags} ${more}`)).examples.engraved;

test("equal examples are engraved once, and a second build neither engraves nor writes", async () => {
  assert.deepEqual((await project.build(flags)).examples, {
    total: 4,
    engraved: 4,
    cached: 0,
    failed: 0,
    skipped: 0,
  });
  const times = () =>
    filesBelow(project.path("out")).map((name) => statSync(project.path("out", name)).mtimeMs);
  const before = times();
  assert.deepEqual((await project.build(flags)).examples, {
    total: 4,
    engraved: 0,
    cached: 4,
    failed: 0,
    skipped: 0,
  });
  assert.deepEqual(times(), before);
});

test("the cache serves a copy of the project elsewhere, with its lines moved", async () => {
  const copy = new Project(files, "another name").edit("guide.tely", "@node Top", "\n\n\n@node Top");
  cpSync(project.cache, copy.cache, { recursive: true });
  assert.equal(await engraved(copy), 0);
  assert.deepEqual(copy.snapshot("out/lily"), project.snapshot("out/lily"));
});

test("without LilyPond, --no-music uses what the cache has, and a build with music says what is missing", async () => {
  const options = { env: { PATH: project.path("nowhere"), PARTBOOK_LILYPOND: "" } };
  const { examples } = await project.build(`${flags} --no-music --out quiet`, 0, options);
  assert.equal(examples.cached, 4);
  assert.equal(project.page("quiet/guide-big-page.html")(".music img").length, 5);
  assert.equal((await new Project(files).build(`${flags} --no-music`, 0, options)).examples.skipped, 4);
  assert.match(
    (await project.run(`build ${flags}`, 2, options)).stderr,
    /cannot find the program "lilypond"/,
  );
});

for (const [what, name, old, replacement] of [
  ["an example", "guide.tely", "{ \\tune }", "{ \\tune \\tune }"],
  ["a nested include", "inner.ily", "e'1", "f'1"],
  ["an EPS file", "dot.eps", "5 5 4", "5 5 2"],
  ["a file whose name is computed", "word", "one", "two"],
]) {
  test(`after an edit of ${what}, exactly that one is engraved`, async () => {
    const pictures = () =>
      Object.entries(project.snapshot("out/lily"))
        .filter(([path]) => path.endsWith(".svg"))
        .map(([, digest]) => digest);
    const before = pictures();
    assert.equal(await engraved(project.edit(name, old, replacement)), 1);
    assert.equal(pictures().filter((digest) => !before.includes(digest)).length, 1);
  });
}

test("a damaged entry is engraved again, and verify finds one", async () => {
  const damage = () => {
    const [name] = filesBelow(project.cache).filter((one) => one.startsWith("pictures"));
    project.write({ [join(project.cache, name)]: "damaged" });
  };
  const before = project.snapshot();
  await project.run("cache prune --days 0");
  assert.equal((await project.json("cache stats")).entries, 0);
  assert.equal(await engraved(), 4);
  damage();
  assert.equal(await engraved(project, "--out again"), 1);
  assert.deepEqual(project.snapshot("again"), before);
  assert.deepEqual((await project.json("cache verify")).damaged, []);
  damage();
  assert.equal((await project.json("cache verify", 1)).damaged.length, 1);
});

test("prune keeps what is recent, and never touches a stranger's file", async () => {
  project.write({ [join(project.cache, "notes.txt")]: "mine" });
  assert.equal((await project.json("cache prune")).removed.entries, 0);
  assert.ok((await project.json("cache prune --max-size 0")).removed.entries > 0);
  assert.deepEqual(filesBelow(project.cache), ["notes.txt"]);
});
