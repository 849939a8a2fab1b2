import assert from "node:assert/strict";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import sharp from "sharp";
import { assertAccessible, assertValid, openPage, serveFolder } from "../support/browser.js";
import { chapter, manual, music, Project } from "../support/project.js";
import { titlesFound } from "../support/searchBox.js";

const red = "{ \\override NoteHead.color = #red c'4 e' g' c'' }";
const project = new Project({
  "partbook.json": { version: 1, playback: true },
  "Documentation/en/guide.tely": manual(
    chapter(
      "Mentions",
      "A tuplet here, a tuplet there, tuplet after tuplet, and a glissando.@footnote{A note.}",
    ) +
      chapter(
        "Rhythms",
        `@node Uneven groups\n@section Uneven groups\n@findex \\tuplet\n${music(red, "verbatim")}`,
      ) +
      chapter(
        "Wide",
        `${music("\\repeat unfold 30 { c'4 }")}\n@example\n${"wide ".repeat(60)}\n@end example\n\n@code{${"long".repeat(30)}}\n\n@multitable {a} {b}\n@headitem A @tab B\n@item ${"x".repeat(90)} @tab y\n@end multitable\n\n@deffn Command go x\nGoes.\n@end deffn\n\n@cartouche\n@math{x^2}\n@end cartouche`,
      ) +
      chapter("Index", "@printindex fn"),
  ),
  "Documentation/en/usage.texi": manual(chapter("Running", "No glissando here."), "Usage"),
  "Documentation/ja/guide.tely": manual(
    "@node リズム\n@chapter リズム\n@translationof Rhythms\n\nここでは連符の書き方を説明します。",
    "案内",
  ),
});
await project.build("--format split,big --strict");
const site = await serveFolder(project.path("out"));
const kinds = [
  "index.html",
  "guide/index.html",
  "guide/Mentions.html",
  "guide/Uneven-groups.html",
  "guide/Wide.html",
  "guide/Index.html",
  "guide/Rhythms.ja.html",
  "guide-big-page.html",
];

test("the landing page, sidebar, steps and breadcrumbs lead through a manual, without scripts and from disk", async () => {
  const page = await openPage(pathToFileURL(project.path("out/index.html")).href, {
    javaScriptEnabled: false,
  });
  for (const [selector, heading] of [
    [".shelf h2 a >> text=Guide", "Guide"],
    [".sidebar a >> text=Rhythms", "2 Rhythms"],
    [".steps .next", "2.1 Uneven groups"],
    [".breadcrumbs a >> text=Rhythms", "2 Rhythms"],
    [".steps .prev", "1 Mentions"],
  ]) {
    await page.click(selector);
    await page.locator(`h1:has-text("${heading}")`).waitFor();
  }
  assert.equal(await page.textContent(".sidebar [aria-current]"), "1 Mentions");
});

test("search ranks index entries first, filters by manual, and follows the keyboard", async () => {
  const page = await openPage(`${site}guide/index.html`);
  for (const words of ["\\tuplet", "tuplet"])
    assert.deepEqual(await titlesFound(page, words), ["Uneven groups", "Mentions"]);
  assert.deepEqual((await titlesFound(page, "glissando")).sort(), ["Mentions", "Running"]);
  await page.selectOption("dialog select", "usage");
  assert.deepEqual(await titlesFound(page, "glissandos"), ["Running"]);
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await page.waitForURL(`${site}usage/Running.html`);
  assert.deepEqual(page.faults, []);
});

test("the language switch keeps the page, and Japanese is searched by words", async () => {
  const page = await openPage(`${site}guide/Rhythms.html`);
  await page.click(".languages summary");
  await page.click(".languages a[lang=ja]");
  await page.waitForURL(`${site}guide/Rhythms.ja.html`);
  for (const words of ["連符", "説明", "書き方"])
    assert.deepEqual(await titlesFound(page, words), ["リズム"], words);
  assert.deepEqual(await titlesFound(page, "和音"), []);
});

test("in the dark, music stays legible, a red note stays red, and the choice is kept", async () => {
  const page = await openPage(`${site}guide/Uneven-groups.html`, { deviceScaleFactor: 2 });
  await page.click(".switch-theme");
  await page.reload();
  const pixels = await sharp(await page.locator(".music img").screenshot())
    .removeAlpha()
    .raw()
    .toBuffer();
  const share = (holds) =>
    pixels.filter((r, at) => at % 3 === 0 && holds(r, pixels[at + 1], pixels[at + 2])).length /
    (pixels.length / 3);
  assert.ok(share((r, g, b) => r + g + b > 600) > 0.6);
  assert.ok(share((r, g, b) => r + g + b < 150) > 0.02);
  assert.equal(await page.evaluate(() => getComputedStyle(document.body).backgroundColor), "rgb(22, 26, 24)");
  assert.ok(share((r, g, b) => r > 180 && r > 1.5 * g && r > 1.5 * b) > 0.005);
  await assertAccessible(page);
});

test("a phone has no sideways scroll, and a button for the contents", async () => {
  const page = await openPage(site + kinds[0], { viewport: { width: 375, height: 667 } });
  for (const name of kinds) {
    await page.goto(site + name);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 375, name);
  }
  assert.equal(await page.isVisible(".sidebar"), false);
  await page.click(".open-contents");
  await page.click(".sidebar a >> text=Wide");
  await page.locator(".sidebar").waitFor({ state: "hidden" });
});

test("an example can be played, copied and downloaded", async () => {
  const page = await openPage(`${site}guide/Uneven-groups.html`, {
    permissions: ["clipboard-read", "clipboard-write"],
  });
  await page.evaluate(() => {
    const { start } = OscillatorNode.prototype;
    window.sounded = [];
    OscillatorNode.prototype.start = function (time) {
      window.sounded.push(Math.round(this.frequency.value));
      start.call(this, time);
    };
  });
  await page.click(".play");
  await page.waitForFunction(() => window.sounded.length === 4);
  assert.deepEqual(await page.evaluate(() => window.sounded), [262, 330, 392, 523]);
  await page.locator(".play[aria-pressed=false]").waitFor();
  await page.click(".copy");
  assert.equal(await page.evaluate(() => navigator.clipboard.readText()), red);
  const [download] = await Promise.all([page.waitForEvent("download"), page.click(".download")]);
  assert.ok(project.read(await download.path()).includes(red));
});

test("every kind of page is valid, accessible, and loads nothing from other hosts", async () => {
  const page = await openPage(site + kinds[0]);
  for (const name of kinds) {
    await assertValid(project.path("out", name));
    await page.goto(site + name);
    await assertAccessible(page);
  }
  await titlesFound(page, "tuplet");
  await assertAccessible(page);
  assert.deepEqual(page.faults, []);
});

test("the search index is left alone when no text changed", async () => {
  const before = project.tool("ls", "-lR", "--full-time", "out/search");
  await project.edit("Documentation/en/guide.tely", "unfold 30", "unfold 31").build("--format split,big");
  assert.equal(project.tool("ls", "-lR", "--full-time", "out/search"), before);
});
