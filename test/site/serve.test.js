import assert from "node:assert/strict";
import { renameSync, symlinkSync } from "node:fs";
import { request } from "node:http";
import { after, test } from "node:test";
import { openPage } from "../support/browser.js";
import { chapter, manual, music, Project, until } from "../support/project.js";

const [main, part] = ["guide.tely", "parts/part.itely"].map((name) => `Documentation/en/${name}`);
const project = new Project({
  ".gitignore": "out\n",
  [main]: manual(
    chapter("One", `${"Filler.\n\n".repeat(100)}@include parts/part.itely\n${music('\\include "tune.ily"')}`),
  ),
  [part]: "First words.\n",
  "Documentation/en/tune.ily": "{ c'1 }",
});
project.commit();
const run = project.start(["serve", "--port", "0"]);
after(() => run.child.kill());
await until(() => run.stdout.includes("written"), "the first build");
const [site] = /http:\S+/.exec(run.stdout);
const page = await openPage(`${site}guide/One.html`);
const shows = (words) => page.locator(`main p:has-text("${words}")`).waitFor();

test("an edit shows in the open page, which keeps its place", async () => {
  await page.evaluate(() => scrollTo({ top: 1500, behavior: "instant" }));
  project.write({ [part]: "Second words.\n" });
  await shows("Second words");
  await page.waitForFunction(() => scrollY === 1500);
});

test("editors' atomic saves are seen, again and again", async () => {
  for (const words of ["Third words", "Fourth words"]) {
    project.write({ [`${part}.tmp`]: words });
    renameSync(project.path(`${part}.tmp`), project.path(part));
    await shows(words);
  }
});

test("a source that is a link is watched where it leads, also after the link is set anew", async () => {
  project
    .write({ "../shared/one.itely": "Linked words.\n", "../other/one.itely": "Other words.\n" })
    .remove(part);
  symlinkSync("shared", project.path("../current"));
  symlinkSync(project.path("../current/one.itely"), project.path(part));
  await shows("Linked words");
  project.write({ "../shared/one.itely": "Edited words.\n" });
  await shows("Edited words");
  project.tool("ln", "-sfn", "other", "../current");
  await shows("Other words");
  project.remove(part);
  project.write({ [part]: "Plain words.\n" });
  await shows("Plain words");
});

test("an edit of a file that music includes changes the picture", async () => {
  const before = await page.getAttribute(".music img", "src");
  project.write({ "Documentation/en/tune.ily": "{ d'1 }" });
  await page.locator(`.music img:not([src="${before}"])`).waitFor({ state: "attached" });
});

test("an error shows with its file and line, and goes when a new include mends it", async () => {
  project.write({ [part]: "\n@include later/new.itely\n" });
  await page.locator('#pb_errors:has-text("parts/part.itely:2:1: cannot find the file")').waitFor();
  project.write({ "Documentation/en/later/new.itely": "New words.\n" });
  await shows("New words");
  await page.locator("#pb_errors").waitFor({ state: "detached" });
  project.remove("Documentation/en/later");
  await page.locator("#pb_errors").waitFor();
});

test("it survives a branch switch that replaces a folder", async () => {
  project.git("checkout", "-q", "-b", "other");
  project.remove("Documentation/en/parts");
  project.edit(main, "@include parts/part.itely", "Branch words.").commit();
  await shows("Branch words");
  project.git("checkout", "-q", "main");
  await shows("First words");
  project.write({ [part]: "Last words.\n" });
  await shows("Last words");
});

test("it listens on loopback, and serves nothing outside the output", async () => {
  const { hostname, port } = new URL(site);
  const status = (path, headers) =>
    new Promise((done) =>
      request({ hostname, port, path, headers }, (answer) => done(answer.resume().statusCode)).end(),
    );
  symlinkSync(project.path(main), project.path("out/link.txt"));
  assert.equal(hostname, "127.0.0.1");
  assert.equal(await status("/"), 200);
  for (const path of [
    `/../${main}`,
    `/%2e%2e/${main}`,
    `/..%2f${main}`,
    `/${project.path(main)}`,
    "/link.txt",
    "/.partbook.json",
    "/a%00",
  ])
    assert.equal(await status(path), 404, path);
  assert.equal(await status("/", { host: "example.org" }), 403);
});
