import assert from "node:assert/strict";
import { renameSync } from "node:fs";
import { test } from "node:test";
import fc from "fast-check";
import { build } from "../../dist/index.js";
import { chapter, filesBelow, manual, music, Project, until } from "../support/project.js";

const path = (name) => `Documentation/${name}`;
const start = () => ({
  [path("en/a.tely")]: manual(
    `@include part.itely\n${chapter("Links", `@ref{N0,,,b} @cindex first\n${music('\\include "tune.ily"')}\n@printindex cp`)}`,
  ),
  [path("en/part.itely")]: chapter("N0", "Text."),
  [path("en/tune.ily")]: "{ c'1 }",
  [path("en/b.texi")]: manual(chapter("N0", "Words. @ref{N0,,,a}")),
  [path("de/b.texi")]: manual("@node K\n@chapter K\n@translationof N0\nWorte."),
});

const changes = [
  (project, file, n) =>
    project.write({ [file]: project.read(file).replace(/(@chapter .*\n)/, `$1Word${n}.\n`) }),
  (project, file, n) => project.write({ [file]: project.read(file).replace(/N\d/g, `N${n}`) }),
  (project, file, n) =>
    project.write({ [file]: project.read(file).replace(/(@bye\n)?$/, `${chapter(`M${n}`)}$1`) }),
  (project, file) => project.remove(file),
  (project, file, n) => renameSync(project.path(file), project.path(file.replace(/\w+(?=\.\w+$)/, `r${n}`))),
  (project, _, n) => project.write({ [path("en/tune.ily")]: `{ ${"cde"[n]}'1 }` }),
  (project, _, n) =>
    project.write({
      [path("de/part.itely")]: chapter(`N${n}`),
      [path("de/a.tely")]: manual("@include part.itely"),
    }),
  (project) => project.write(start()),
];

for (const [seed, formats] of [
  [1, ["split", "big"]],
  [2, ["split", "big"]],
  [3, ["split", "big", "pdf"]],
]) {
  test(`an incremental build equals a clean one after random edits, renames and deletions (seed ${seed})`, async () => {
    const project = new Project({ ...start(), [path("en/steady.texi")]: manual("Steady.") });
    const run = (out) => build({ path: project.root, out: project.path(out), cache: project.cache, formats });
    await run("out");
    const steps = fc.sample(fc.noBias(fc.tuple(fc.constantFrom(...changes), fc.nat(99), fc.nat(2))), {
      seed,
      numRuns: formats.includes("pdf") ? 4 : 10,
    });
    for (const [index, [change, which, n]] of steps.entries()) {
      const files = filesBelow(project.root).filter(
        (name) => /^Documentation/.test(name) && !name.includes("steady"),
      );
      change(project, files[which % files.length], n);
      const [incremental, clean] = [await run("out"), await run(`clean${index}`)];
      assert.deepEqual(project.snapshot(), project.snapshot(`clean${index}`), `step ${index}: ${change}`);
      assert.deepEqual(incremental.diagnostics, clean.diagnostics);
    }
  });
}

test("stale pages go, and neither a stranger's files nor other manuals do", async () => {
  const project = new Project({ ...start(), "out/b/mine.html": "mine", "out/index.html": "my home page" });
  await project.build("--format split --no-music");
  await project
    .edit(path("en/b.texi"), "@node N0", "@node Other")
    .build("--manual b --lang en --format split");
  assert.deepEqual(
    ["b/N0.html", "b/Other.html", "b/N0.de.html", "a/N0.html"].map((name) => project.has(`out/${name}`)),
    [false, true, true, true],
  );
  assert.deepEqual(
    [project.read("out/b/mine.html"), project.read("out/index.html")],
    ["mine", "my home page"],
  );
});

test("an --out that could overwrite sources is refused", async () => {
  const project = new Project(start());
  const before = project.snapshot(".");
  for (const out of [".", "..", "Documentation", "Documentation/en"])
    assert.match((await project.run(`build --out ${out}`, 2)).stderr, /could overwrite the sources/);
  assert.deepEqual(project.snapshot("."), before);
});

const large = (word) => ({
  "g.tely": manual(
    Array.from({ length: 150 }, (_, n) =>
      chapter(`${word}${n}`, n < 4 ? music(`{ ${"cdef"[n]}'1 }`) : "Text."),
    ).join(""),
  ),
});
const flags = "g.tely --format split,big";
const reference = new Project(large("Now"));
const wanted = () => reference.build(flags).then(() => reference.snapshot());

test("after a kill at any stage, the next build is right", async () => {
  const stages = [
    (project) => filesBelow(project.home).some((name) => name.includes("pictures-")),
    (project) => project.has("out/g/Then3.html"),
    (project) => project.has("out/g-big-page.html"),
  ];
  for (const hasReached of stages) {
    const project = new Project(large("Then"));
    const run = project.start(`build ${flags}`.split(" "));
    await until(() => {
      try {
        return hasReached(project);
      } catch {
        return false;
      }
    }, `${hasReached}`);
    run.child.kill("SIGKILL");
    await run.ended;
    await project.write(large("Now")).build(flags);
    assert.deepEqual(project.snapshot(), await wanted());
  }
});

test("two builds can share one cache", async () => {
  const project = new Project(large("Now"));
  await Promise.all(["one", "two"].map((out) => project.build(`${flags} --out ${out}`)));
  for (const out of ["one", "two"]) assert.deepEqual(project.snapshot(out), await wanted());
});

for (const full of ["out", "cache"]) {
  test(`a full disk under the ${full} folder is a clear error, and with room again the build is right`, async () => {
    const project = new Project({ ...large("Now"), "disk/keep": "" });
    // The small disk lasts as long as this shell, which builds before and after it makes room.
    const script =
      'head -c 19950000 /dev/zero > disk/filler; "$@"; echo "status $?"; rm disk/filler; "$@" && if [ -d disk/out ]; then cp -r disk/out out; fi';
    const wrapper = [
      "bwrap",
      "--dev-bind",
      "/",
      "/",
      "--size",
      "20000000",
      "--tmpfs",
      project.path("disk"),
      "sh",
      "-c",
      script,
      "sh",
    ];
    const { stdout, stderr } = await project.run(`build ${flags} --${full} disk/${full}`, 0, { wrapper });
    assert.match(stdout, /^status 2$/m);
    assert.match(stderr, /partbook: error: the disk is full/);
    assert.deepEqual(project.snapshot(), await wanted());
  });
}
