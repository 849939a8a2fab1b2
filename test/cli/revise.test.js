// The commands that write among the sources.
import assert from "node:assert/strict";
import { chmodSync, lstatSync, mkdirSync, statSync, symlinkSync } from "node:fs";
import { test } from "node:test";
import { chapter, manual, music, Project } from "../support/project.js";

const part = (words, label) => chapter("One", `${words}\n\n${music(`{ c'1^"${label}" }`)}`);

test("sync-music writes in the manual's encoding, or changes no file at all", async () => {
  const original = "Documentation/en/guide/one.itely";
  const main = "@include guide/one.itely";
  const project = new Project({
    "Documentation/en/guide.tely": manual(main),
    [original]: part("Hello.", "A"),
  });
  const marker = `@c Translation of GIT committish: ${project.commit()}\n`;
  const translations = (label) => ({
    "Documentation/cs/guide/one.itely": Buffer.from(marker + part("Ahoj.", label)),
    "Documentation/de/guide/one.itely": Buffer.from(marker + part("Hallo.", label), "latin1"),
    "Documentation/fr/guide/one.itely": Buffer.from(marker + part("Ça va.", label), "latin1"),
  });
  const legacy = manual(`@documentencoding ISO-8859-1\n${main}`);
  project.write({
    ...translations("A"),
    "Documentation/de/guide.tely": legacy,
    "Documentation/fr/guide.tely": legacy,
  });
  const assertHolds = (label) => {
    for (const [name, bytes] of Object.entries(translations(label)))
      assert.deepEqual(project.bytes(name), bytes);
  };

  project.write({ [original]: part("Hello.", "A♭ €") });
  const { stderr, stdout } = await project.run("translations sync-music", 1);
  assert.match(stderr, /de\/guide\/one.itely:7:1: error: .*ISO-8859-1 has no "♭", "€"/);
  assert.equal(stdout, "");
  assertHolds("A");
  await project.write({ [original]: part("Hello.", "Fauré") }).run("translations sync-music");
  assertHolds("Fauré");
});

test("a link is followed within the project, with the file's permissions kept, and never out of it", async () => {
  const text = manual(chapter("Rhythms", "@ref{Rythms}"));
  const project = new Project({ "real/in.txt": text, "../out.txt": text });
  chmodSync(project.path("real/in.txt"), 0o640);
  symlinkSync("real/in.txt", project.path("a.texi"));
  symlinkSync("../out.txt", project.path("b.texi"));
  await project.run("check a.texi --fix");
  assert.ok(lstatSync(project.path("a.texi")).isSymbolicLink());
  assert.equal(statSync(project.path("real/in.txt")).mode & 0o777, 0o640);
  assert.match((await project.run("check b.texi --fix", 1)).stderr, /a link leads out of the project/);
  assert.equal(project.read("../out.txt"), text);

  mkdirSync(project.path("../elsewhere"));
  symlinkSync("../elsewhere", project.path("Documentation"));
  assert.match((await project.run("init", 2)).stderr, /a link leads out of the project/);
  assert.deepEqual([project.snapshot("../elsewhere"), project.has("partbook.json")], [{}, false]);
});

test("snippets index keeps comments, line ends and untagged snippets, and waits for one that it cannot read", async () => {
  const snippet = (tags) => `\\header { lsrtags = "${tags}" }\n`;
  const list = "# By difficulty\r\nz.ly\r\nbare.ly\r\ngone.ly\r\n";
  const project = new Project({
    "keys.snippet-list": list,
    "z.ly": snippet("keys"),
    "bare.ly": "{ c }",
    "a.ly": Buffer.from(`% é\n${snippet("keys")}`, "latin1"),
  });
  assert.match((await project.run("snippets index", 1)).stderr, /a.ly:1:1: error/);
  assert.equal(project.read("keys.snippet-list"), list);
  const { stdout } = await project.write({ "a.ly": snippet("keys") }).run("snippets index");
  assert.match(stdout, /without gone.ly/);
  assert.equal(project.read("keys.snippet-list"), "# By difficulty\r\na.ly\r\nz.ly\r\nbare.ly\r\n");
});
