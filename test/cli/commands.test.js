import assert from "node:assert/strict";
import { test } from "node:test";
import { checkout, manual, Project } from "../support/project.js";

test("every command's help has examples", async () => {
  const project = new Project();
  const seen = [];
  const visit = async (words) => {
    const { stdout } = await project.run([...words, "--help"]);
    assert.match(stdout, new RegExp(`Examples:\\n  partbook ${words.join(" ")}`));
    seen.push(words.join(" "));
    const below = [
      ...(stdout.split("Commands:")[1]?.split("Examples:")[0] ?? "").matchAll(/^ {2}(?!help)([\w-]+)/gm),
    ];
    for (const [, name] of below) await visit([...words, name]);
  };
  await visit([]);
  assert.ok(seen.includes("translations sync-music") && seen.includes("doctor"));
});

test("wrong usage ends with status 2 and says why", async () => {
  const project = new Project({ "Documentation/en/guide.texi": manual("@ref{Gone}"), file: "" });
  for (const [words, cause] of [
    ["build nowhere", /nowhere does not exist/],
    ["build --manual giude", /no manual "giude"/],
    ["build --lang xx", /no language "xx"/],
    ["build --format rtf", /no format "rtf"/],
    ["build --jobs 0", /whole number from 1/],
    ["build --out file", /it is a file/],
    ["build --cache file", /cannot use .*file as the cache/],
    ["bild", /Did you mean build/],
  ])
    assert.match((await project.run(words, 2)).stderr, cause);
  await project.run("build --format big");
  await project.run("build --format big --strict", 1);
});

test("init never overwrites, and doctor tries the tools", async () => {
  const project = new Project({ "partbook.json": { version: 1 } });
  assert.match((await project.run("init", 2)).stderr, /exists already/);
  assert.deepEqual(Object.keys(project.snapshot(".")), ["partbook.json"]);
  assert.match(
    (await project.run("doctor")).stdout,
    /ok {2}LilyPond .*on the fast path.*ok {2}Japanese fonts.*ok {2}Cache/s,
  );
  assert.match((await project.run("doctor --lilypond ./none", 2)).stdout, /!! {2}LilyPond +cannot find/);
});

test("Partbook's own manuals build without a warning or a broken link", async () => {
  const project = new Project();
  await project.run(["publish", checkout, "--to", "www", "--strict"]);
  for (const name of [
    "tutorial/index.ja.html",
    "tutorial.ja.pdf",
    "reference-big-page.html",
    "contributor/index.html",
  ])
    assert.ok(project.has(`www/${name}`), name);
});

test("doctor reports the scripts of the engine in use", async () => {
  const project = new Project();
  const version = /\d+\.\d+\.\d+/.exec(project.tool("lilypond", "--version"))[0];
  project.script("bin/lilypond", 'exec lilypond "$@"');
  project.script("bin/convert-ly", `echo ${version}`);
  project.script("bin/musicxml2ly", "echo 2.10.0");
  const { stdout } = await project.run("doctor --lilypond bin/lilypond");
  assert.ok(stdout.includes(`${version} at ${project.path("bin/convert-ly")}`), stdout);
  assert.match(stdout, /musicxml2ly +2\.10\.0 at .*bin\/musicxml2ly is not of LilyPond/);
});
