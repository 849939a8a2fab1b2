import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { request } from "node:http";
import { after, test } from "node:test";
import { openInEditor } from "../../dist/site/serve/editor.js";
import { openPage } from "../support/browser.js";
import { findHeads, keysAsColours } from "../support/lights.js";
import { filesBelow, Project, until } from "../support/project.js";

const [main, part] = ["guide.tely", "a $(b) {line}'.itely"].map((name) => `Documentation/en/${name}`);
const project = new Project({
  "partbook.json": { version: 1, music: { settings: "keys.ily" } },
  "keys.ily": keysAsColours,
  [main]: [
    "\\input texinfo\n@node Top\n@top Guide\n\nFront words.\n\n@node One\n@chapter One\n\n@emph{First} words.\n",
    '@lilypond\n\\include "tune.ily"\n{\tc\'4 \\tune }\n@end lilypond\n',
    "@include a $(b) @{line@}'.itely\n\n@include linked.itely\n\n@bye\n",
  ].join("\n"),
  [part]: "@itemize\n@item\nListed words.\n@end itemize\n",
  "../outside.itely": "Outside words.\n",
  "Documentation/en/tune.ily": "\ntune = { g'4 }",
});
symlinkSync(project.path("../outside.itely"), project.path("Documentation/en/linked.itely"));
const log = project.path("../opened");
const editor = project.script("../my editor", `printf '%s|' "$@" >> '${log}'; echo >> '${log}'`);
const run = project.start(["serve", "--port", "0", "--format", "split,big"], {
  env: { PARTBOOK_EDITOR: `"${editor}" +{line}:{column} {file}` },
});
after(() => run.child.kill());
await until(() => run.stdout.includes("written"), "the first build");
const [site] = /http:\S+/.exec(run.stdout);
const page = await openPage(`${site}guide/One.html`);
const tells = (text) => page.locator("#pb_source output").getByText(text).waitFor();
const opened = () => (project.has(log) ? project.read(log).split("\n").slice(0, -1) : []);

async function assertOpens(action, file, place) {
  const count = opened().length;
  await action();
  await until(() => opened().length > count, "the editor");
  assert.deepEqual(opened().slice(count), [`+${place}|${project.path(file)}|`]);
}

test("with Alt, a paragraph gives its file and line, and a click opens the editor there", async () => {
  await page.getByText("First").hover({ modifiers: ["Alt"] });
  await tells(`${main}:10:7`);
  await assertOpens(() => page.getByText("Listed words").click({ modifiers: ["Alt"] }), part, "3:1");
});

test("a note opens its own place, also in an included file", async () => {
  const image = page.locator(".music img");
  const [heads, { width, height }] = [await findHeads(page.locator("figure")), await image.boundingBox()];
  const click = ({ x, y }) => image.click({ modifiers: ["Alt"], position: { x: x * width, y: y * height } });
  await assertOpens(() => click(heads[0]), main, "14:3");
  await assertOpens(() => click(heads[1]), "Documentation/en/tune.ily", "2:10");
});

test("the button does the same for the keyboard, on the big page too, and follows lines that an edit moves", async () => {
  await page.goto(`${site}guide-big-page.html`);
  await page.getByRole("button", { name: "Find source" }).press("Enter");
  const press = () => page.getByText("Listed words").press("Enter");
  await assertOpens(press, part, "3:1");
  await page.evaluate(() => addEventListener("partbook-built", () => document.body.classList.add("built")));
  project.edit(part, "@itemize", "@c More.\n@itemize");
  await page.locator("body.built").waitFor();
  await assertOpens(press, part, "4:1");
});

test("only the site's own pages open the editor, and only on the project's sources", async () => {
  const count = opened().length;
  await page.getByText("Outside words").click();
  await tells("no file of the project");
  const { hostname, port, origin } = new URL(site);
  const post = (about, headers, method = "POST") =>
    new Promise((done) => {
      const all = { "content-type": "application/json", ...headers };
      request({ hostname, port, path: "/.partbook/open", method, headers: all }, async (answer) =>
        done(`${answer.statusCode} ${Buffer.concat(await answer.toArray())}`),
      ).end(method === "POST" ? JSON.stringify({ file: main, line: 1, column: 1, ...about }) : undefined);
    });
  for (const headers of [
    {},
    { origin: "http://example.org" },
    { origin: "http://example.org", host: "example.org" },
    { origin, "content-type": "text/plain" },
  ])
    assert.match(await post({}, headers), /^403/);
  assert.match(await post({}, { origin }, "GET"), /^404/);
  for (const about of [{ file: "partbook.json" }, { file: "../outside.itely" }, { line: "1 --wait" }])
    assert.match(await post(about, { origin }), /fault/);
  await assertOpens(() => post({}, { origin }), main, "1:1");
  assert.equal(opened().length, count + 1);
  assert.deepEqual(page.faults, []);
});

test("the files that are served hold no place and no path", () => {
  for (const name of filesBelow(project.path("out")).filter((one) => !one.startsWith(".")))
    assert.ok(
      !project.read(`out/${name}`).includes(project.home) &&
        !project.read(`out/${name}`).includes("data-place"),
      name,
    );
});

test("an editor may be a URL, and one that is missing is an error", async () => {
  const place = { file: "/a b/c#&.md", line: 3, column: 4 };
  assert.equal(await openInEditor("edit://file{file}:{line}", place), "edit://file/a%20b/c%23%26.md:3");
  await assert.rejects(openInEditor(project.path("missing"), place), { code: "ENOENT" });
});
