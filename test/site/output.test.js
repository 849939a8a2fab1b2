import assert from "node:assert/strict";
import { lstatSync, mkdirSync, statSync, symlinkSync, utimesSync } from "node:fs";
import { test } from "node:test";
import { digest } from "../../dist/engine/cache/files.js";
import { planChanges } from "../../dist/site/output/ownership.js";
import { chapter, manual, music, Project } from "../support/project.js";

const source = "Documentation/en/guide.texi";
const start = (more = {}) =>
  new Project({
    "partbook.json": { version: 1, search: false },
    [source]: manual(chapter("One", "First.") + chapter("Two", "Second.")),
    ...more,
  });
const split = "build --format split";

test("an edited or foreign file stops a build before anything changes, until --force", async () => {
  const project = start();
  await project.run(split);
  project.edit("out/guide/Two.html", "Second", "Mine").write({ "out/guide/Three.html": "mine" });
  project.write({ [source]: manual(["One", "Two", "Three"].map((name) => chapter(name, "New.")).join("")) });
  const before = project.snapshot();
  assert.match(
    (await project.run(split, 2)).stderr,
    /guide\/Three.html is not Partbook's\n +guide\/Two.html was changed after .*\n.*--force/,
  );
  assert.deepEqual(project.snapshot(), before);
  await project.run(`${split} --force`);
  await project.run(`${split} --out clean`);
  assert.deepEqual(project.snapshot(), project.snapshot("clean"));
});

test("an edited page that is no longer needed stays, and so does an edited home page", async () => {
  const project = start();
  await project.run(split);
  project.edit("out/guide/Two.html", "Second", "Mine").edit("out/index.html", "<main", "<!-- mine --><main");
  const { stderr } = await project.write({ [source]: manual("Empty.") }).run(`${split} --force`);
  assert.match(stderr, /index.html .* stays.*guide\/Two.html .* stays/s);
  assert.match(project.read("out/guide/Two.html") + project.read("out/index.html"), /Mine.*<!-- mine/s);
  assert.ok(!project.has("out/guide/One.html"));
});

test("no link in the output folder is followed, whatever its manifest says", async () => {
  const project = start({
    "../outside/keep.txt": "keep",
    "../outside/index.html": "keep",
    "out/.partbook.json": { version: 1, parts: { site: { files: ["guide/keep.txt", "guide/index.html"] } } },
  });
  symlinkSync("../../outside", project.path("out/guide"));
  symlinkSync("../../outside/keep.txt", project.path("out/.partbook-journal"));
  const before = project.snapshot("../outside");
  assert.match((await project.run(split, 2)).stderr, /guide is a link/);
  await project.run(`${split} --force`);
  assert.ok(lstatSync(project.path("out/guide")).isDirectory());
  assert.deepEqual(project.snapshot("../outside"), before);
});

test("a folder in a file's place is never replaced", async () => {
  const project = start({ "out/guide/One.html/mine.txt": "mine" });
  assert.match((await project.run(`${split} --force`, 2)).stderr, /guide\/One.html is a folder/);
  assert.deepEqual(Object.keys(project.snapshot()), ["guide/One.html/mine.txt"]);
});

test("where case is ignored, a page renamed by case is not deleted under its old name, nor hidden by its twin", () => {
  const disk = new Map([["tempo.html", "old"]]);
  const survey = {
    name: "out",
    ignoresCase: true,
    kindOf: (path) => (disk.has(path.toLowerCase()) ? "file" : undefined),
    read: (path) => Buffer.from(disk.get(path.toLowerCase())),
  };
  const wanted = new Map([
    ["Tempo.html", digest("new")],
    ["TEMPO.html", digest("redirect")],
  ]);
  assert.deepEqual(
    planChanges(survey, new Map([["tempo.html", [digest("old")]]]), { wanted, stale: ["tempo.html"] }),
    {
      clear: [],
      write: ["Tempo.html"],
      remove: [],
      notes: ["TEMPO.html is left out, since this disk cannot tell it from Tempo.html"],
    },
  );
});

test("--report replaces only a report, and may name a stream", async () => {
  const project = start();
  assert.match((await project.run(`${split} --report ${source}`, 2)).stderr, /guide.texi is no report/);
  assert.ok(!project.has("out") && project.read(source).includes("First."));
  for (const _ of ["new", "again"]) await project.run(`${split} --report r.json`);
  await project.run(`${split} --report /dev/stdout`, 0, {
    wrapper: ["sh", "-c", '"$@" | cat > piped', "sh"],
  });
  assert.match(project.read("piped"), /"diagnostics": \[\]/);
});

test("book keeps a file of the user's, also when documents are converted side by side", async () => {
  const names = ["a", "b", "c"];
  const texts = (word) =>
    Object.fromEntries(names.map((name) => [`${name}.tely`, manual(`${word}\n@include part.itely`)]));
  const project = new Project({ ...texts("Old"), "part.itely": "Part.\n", "part.texi": "mine" });
  assert.match((await project.run("book a.tely", 2)).stderr, /part.texi is not Partbook's/);
  assert.deepEqual([project.read("part.texi"), project.has("a.texi")], ["mine", false]);
  for (const word of ["Old", "New"]) {
    project.write(texts(word));
    await Promise.all(names.map((name) => project.run(`book -o out ${name}.tely`)));
  }
  assert.match(names.map((name) => project.read(`out/${name}.texi`)).join(""), /New.*New.*New/s);
  utimesSync(project.path("out/a.texi"), 1, 1);
  await project.run("book -o out a.tely");
  assert.ok(statSync(project.path("out/a.texi")).mtimeMs > 1000);
  project.edit("out/a.texi", "New", "Mine");
  assert.match((await project.run("book -o out a.tely", 2)).stderr, /a.texi was changed/);
});

test("book replaces what a release without manifests converted", async () => {
  const project = new Project({
    "a.tely": manual("New."),
    "out/a.texi": "Old.",
    "out/a.dep": "out/a.texi: /x/a.tely\n",
  });
  await project.run("book -o out a.tely");
  assert.match(project.read("out/a.texi"), /New\./);
});

test("regtest neither writes through a link nor over a page of the user's", async () => {
  const project = new Project({ "t.tely": manual(music("{ c'1 }")), "out/index.html": "mine" });
  mkdirSync(project.path("elsewhere"));
  symlinkSync("../elsewhere", project.path("out/baseline"));
  assert.match((await project.run("regtest baseline t.tely", 2)).stderr, /baseline is a link/);
  await project.run("regtest baseline t.tely --force");
  assert.match((await project.run("regtest check t.tely", 2)).stderr, /index.html is not Partbook's/);
  assert.deepEqual([project.read("out/index.html"), project.snapshot("elsewhere")], ["mine", {}]);
});
