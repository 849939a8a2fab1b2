import assert from "node:assert/strict";
import { test } from "node:test";
import { assertLines, chapter, filesBelow, manual, music, Project } from "../support/project.js";

/** Makes a manual large enough for threads, and no slower. */
const ballast = "@c Nothing is said here, but at some length, and many times over.\n".repeat(16_000);

/** Loaded in every thread. It notes the thread's tasks, and ends the thread at those that DIE names, LIVES times. */
const spy = `
const { isMainThread, parentPort } = require("node:worker_threads");
const fs = require("node:fs");
if (!isMainThread) {
  const on = parentPort.on.bind(parentPort);
  parentPort.on = (name, listener) => on(name, (turn) => {
    const task = turn.start && [turn.start.kind, turn.start.input.parts?.[0].commission.key].join(" ").trim();
    if (task) fs.appendFileSync("tasks.txt", task + "\\n");
    const count = fs.readFileSync("tasks.txt", "utf8").split("\\n").filter((one) => one === task).length;
    if (process.env.DIE?.split(",").includes(task) && count <= process.env.LIVES) process.exit(3);
    listener(turn);
  });
}`;

function tree(padding = ballast) {
  const notes = [..."cdefga"].map((note) => music(`{ ${note}'1 }`)).join("");
  const project = new Project({
    "spy.cjs": spy,
    "tasks.txt": "",
    "Documentation/en/a.tely": manual(padding + chapter("One", `@ref{Two,,,b} @ref{Lost}\n${notes}`)),
    "Documentation/en/b.tely": manual(chapter("Two", `@ref{One,,,a}\n${music("{ c'1 }")}`)),
  });
  const translation = `@node Zwei\n@chapter Zwei\n@translationof Two\n${music("{ c'1 }")}`;
  const stamp = `@ignore\nTranslation of GIT committish: ${project.commit()}\n@end ignore\n`;
  project.write({ "Documentation/de/b.tely": manual(stamp + translation) });
  project.edit("Documentation/en/b.tely", "@ref{One", "New words. @ref{One").commit();
  return project;
}

const spying = (project, env) => ({ env: { NODE_OPTIONS: `--require ${project.path("spy.cjs")}`, ...env } });
const tasksOf = (project) => project.read("tasks.txt").split("\n").filter(Boolean);

const reference = tree();
const alone = reference.build("--jobs 1", 0, spying(reference));

test("threads make the same site as one job does, and only where there is work for them", async () => {
  const { said, examples } = await alone;
  assert.deepEqual(tasksOf(reference), []);
  assertLines(said, [/a\.tely:\d+: warning: there is no node or anchor "Lost"/]);
  assert.ok(reference.has("out/translation-diffs/de-b.html"));

  const flags = "--jobs 3 --out three --cache other";
  const threaded = await reference.build(flags, 0, spying(reference));
  assert.deepEqual([threaded.said, threaded.examples], [said, examples]);
  assert.deepEqual(reference.snapshot("three"), reference.snapshot());
  for (const task of ["parts a split", "parts a pdf", "parts b.de split", "draw", "diffs"])
    assert.ok(tasksOf(reference).includes(task), task);

  await reference.write({ "tasks.txt": "" }).build(flags, 0, spying(reference));
  assert.deepEqual(tasksOf(reference), []);
  const small = tree("");
  await small.build("--jobs 3 --format big --no-music", 0, spying(small));
  assert.deepEqual(tasksOf(small), []);
});

test("the tasks of a thread that dies are run again", async () => {
  await alone;
  const env = { DIE: "parts a split", LIVES: "1" };
  reference.write({ "tasks.txt": "" });
  await reference.build("--jobs 2 --out again", 0, spying(reference, env));
  assert.equal(tasksOf(reference).filter((task) => task === env.DIE).length, 2);
  assert.deepEqual(reference.snapshot("again"), reference.snapshot());
  assert.deepEqual(filesBelow(reference.env.TMPDIR), []);
});

test("a manual that takes a thread's memory is an error that costs only itself", async () => {
  const project = new Project({
    "Documentation/en/huge.texi": manual("@emph{a} ".repeat(400_000)),
    "Documentation/en/small.texi": manual("Words."),
  });
  const env = { NODE_OPTIONS: "--max-old-space-size=48" };
  const { said } = await project.build("--jobs 2 --format big", 1, { env });
  assertLines(said, [/huge\.texi:1: error: cannot make the big HTML: .* its thread ran out of memory/]);
  assert.match(project.text("out/small-big-page.html"), /Words\./);
});

test("an output folder that cannot be made is a clear error, also where threads would start", async () => {
  const project = new Project({ "a.texi": manual(ballast) });
  const wrapper = ["bwrap", "--dev-bind", "/", "/", "--ro-bind", project.root, project.root];
  const { stderr } = await project.run("build a.texi --jobs 2 --format big", 2, { wrapper });
  assert.match(stderr, /^partbook: error: .*(?:read-only|no such file)/);
});
