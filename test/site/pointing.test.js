import assert from "node:assert/strict";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { shownRanges } from "../../dist/builder/document/shownRanges.js";
import { openPage, serveFolder } from "../support/browser.js";
import { findHeads, keysAsColours } from "../support/lights.js";
import { chapter, filesBelow, manual, music, Project } from "../support/project.js";

const fromFile = (name) => `@lilypondfile[verbatim]{${name}}\n`;
/** Each has its Texinfo, and what is marked for each head from left to right. */
const kinds = {
  "a fragment": [music("c4 d8\\p\n  <e g>", "verbatim,relative=1"), ["c4", "d8\\p", "e", "g"]],
  "tabs and wide characters": [music("{\tc'4 %{ 音𝄞 %}\td'2 \t e'4 }", "verbatim"), ["c'4", "d'2", "e'4"]],
  "an excerpt that also stands before its start": [fromFile("excerpt.ly"), ["", "c'4"]],
  "an included file": [music('\\include "tune.ily"\n{ \\tune f\'2 }', "verbatim"), ["", "f'2"]],
  "lines that are numbered anew": [
    music("\\sourcefileline 16\n{ c'4\n  d'4\n  e'4 }", "verbatim"),
    ["", "", ""],
  ],
};
const repeated = "% the tune\ntune = { c'4 d' }\n{ \\tune \\break \\tune }\n{ e'1 }";
const project = new Project({
  "partbook.json": { version: 1, music: { settings: "keys.ily" } },
  "keys.ily": keysAsColours,
  "Documentation/en/excerpt.ly": "a-note = { c'4 }\n{ \\a-note\n% begin verbatim\nc'4\n% end verbatim\n}",
  "Documentation/en/tune.ily": `${"\n".repeat(11)}tune = { e'2 }`,
  "Documentation/en/guide.tely": manual(
    chapter(
      "Kinds",
      Object.values(kinds)
        .map(([text]) => text)
        .join("\n"),
    ) +
      chapter("Repeated", `Words.\n\n${music(repeated, "verbatim")}`) +
      chapter("Unlisted", music(repeated)),
  ),
  "Documentation/de/guide.tely": manual(chapter("Repeated", music(repeated, "verbatim"))),
  "Documentation/po/de.po":
    'msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n\nmsgid "tune"\nmsgstr "langeMelodie"\n\nmsgid "the tune"\nmsgstr "die Melodie"\n',
});
await project.build("--format split,big --jobs 1 --strict");
const site = await serveFolder(project.path("out"));
const page = await openPage(`${site}guide/Kinds.html`);

const marked = (own) =>
  own.evaluate(() => [...(CSS.highlights.get("partbook-pointed") ?? [])].map(String).join("|"));

async function placeOf(figure, { x, y }) {
  const { width, height } = await figure.locator("img").boundingBox();
  return { position: { x: x * width, y: y * height } };
}

/** What is marked in the listing as the pointer comes to each head. */
async function pointAtEach(figure) {
  const heads = await findHeads(figure);
  const texts = [];
  for (const head of heads) {
    await figure.locator("img").hover(await placeOf(figure, head));
    await page.waitForFunction(() => window.partbookExamples);
    await page.waitForLoadState("networkidle");
    texts.push(await marked(page));
  }
  return texts;
}

test("nothing for pointing loads until a reader points", async () => {
  const scripts = () => page.$$eval("script[src]", (all) => all.map(({ src }) => src.split("/").at(-2)));
  assert.deepEqual(await scripts(), ["theme", "theme"]);
  await page.locator(".music a").first().press("ArrowRight");
  await page.locator(".spot").waitFor();
  assert.deepEqual(await scripts(), ["theme", "theme", "theme", "lily"]);
  assert.equal(await marked(page), "c4");
});

for (const [index, [name, [, expected]]] of Object.entries(kinds).entries())
  test(`a note marks its own place or none: ${name}`, async () => {
    assert.deepEqual(await pointAtEach(page.locator("figure").nth(index)), expected);
  });

for (const path of ["guide/Repeated.html", "guide/Repeated.de.html"])
  test(`a place marks all its notes, in every system and score: ${path}`, async () => {
    await page.goto(site + path);
    const figure = page.locator("figure");
    const heads = await findHeads(figure);
    const keysFor = async (text) => {
      await figure.locator(`code span:text-is("${text}")`).hover();
      await page.waitForFunction(
        (own) => String([...(CSS.highlights.get("partbook-pointed") ?? [])]).startsWith(own),
        text,
      );
      return figure.evaluate((element) => element.headsUnder(".spot").map(([head]) => head.keys[0]));
    };
    assert.deepEqual([await keysFor("d'"), await keysFor("e'")], [[62, 62], [64]]);
    assert.deepEqual((await pointAtEach(figure)).sort(), ["c'4", "c'4", "d'", "d'", "e'1"]);
    assert.equal(heads.length, 5);
    assert.equal((await figure.textContent()).includes("langeMelodie"), path.includes(".de"));
  });

test("on a phone and from disk, the first tap on a note marks it, and one beside the notes leads to the source", async () => {
  await page.goto(`${site}guide/Repeated.html`);
  const head = (await findHeads(page.locator("figure"))).find(({ keys }) => keys[0] === 64);
  const phone = await openPage(pathToFileURL(project.path("out/guide/Repeated.html")).href, {
    viewport: { width: 375, height: 667 },
    hasTouch: true,
    isMobile: true,
  });
  await phone.locator("img").tap(await placeOf(phone.locator("figure"), head));
  await phone.locator(".spot").waitFor();
  assert.equal(await marked(phone), "e'1");
  const left = Promise.any([phone.waitForEvent("download"), phone.waitForURL(/\.ly$/)]);
  await phone.locator("img").tap(await placeOf(phone.locator("figure"), { x: 0.9, y: 0.95 }));
  await left;
  assert.deepEqual([...page.faults, ...phone.faults], []);
});

test("examples share a file of data, also with the big page, and an edit of the text leaves it alone", async () => {
  const data = () => filesBelow(project.path("out/lily")).filter((name) => name.endsWith(".js"));
  assert.equal(data().length, 2, "one for each language");
  const stamps = () => project.tool("ls", "-l", "--full-time", "out/lily");
  const before = stamps();
  await project.edit("Documentation/en/guide.tely", "Words.", "More\nwords.").build("--format split,big");
  assert.equal(stamps(), before);
  for (const name of data()) assert.doesNotMatch(project.read(`out/lily/${name}`), /\/|\.ily/);
});

test("converted source is matched past the includes that were converted with it, or not at all", () => {
  const source = `%% start of "a.ily"\na = { c4 }\n%% end of "a.ily"\n\n{ \\a c4 }`;
  const shown = `\\include "a.ily"\n{ \\a c4 }`;
  const at = (offset) => [offset, offset + 2];
  assert.deepEqual(shownRanges({ source, shown })(at(source.lastIndexOf("c4"))), at(shown.indexOf("c4")));
  assert.equal(shownRanges({ source, shown })(at(source.indexOf("c4"))), undefined);
  assert.equal(
    shownRanges({ source, shown: shown.replace("c4", "d4") })(at(source.lastIndexOf("c4"))),
    undefined,
  );
});
