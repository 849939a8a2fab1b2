import assert from "node:assert/strict";
import { after, test } from "node:test";
import { assertAccessible, openPage } from "../support/browser.js";
import { manual, music, squeezed, until } from "../support/project.js";
import { fr, history, node, translatedNode } from "../support/translated.js";

const long = "Count each beat of it with care. ".repeat(20);
const odd = "Ties <b>'x'</b>";
const guide = (ties, rests, notes, slurs) =>
  manual(node(odd, ties) + node("Slurs", slurs) + node("Rests", `${rests} ${long}\n\n${music(notes)}`));
const project = history(
  { "guide.tely": guide("Join.", "A rest is a short @code{r}. Never skip it.", "{ r1 }", "@code{Bend}.") },
  {
    "guide.tely": manual(
      translatedNode("Tenues", odd, "Lier <img src=x>.") +
        translatedNode("Coulés", "Slurs", "Plier.") +
        translatedNode("Silences", "Rests", `Chut.\n\n${music("{ r1 }")}`),
    ),
  },
  {
    "guide.tely": guide(
      "Join two <script>notes</script> of one pitch.",
      "A rest is a very long @samp{r}.",
      "{ r2 r }",
      "@samp{Bend}.",
    ),
  },
);
const run = project.start(["serve", "--port", "0"]);
after(() => run.child.kill());
await until(() => run.stdout.includes("written"), "the first build");
const [site, list] = run.stdout.match(/http:\S+/g);
const page = await openPage(`${site}translations.html`);
const texts = async (selector) => (await page.locator(selector).allTextContents()).map(squeezed);
const [original, translation] = ["Original", "Translation"].map((name) => `section[aria-label=${name}]`);

test("the dashboard starts with the section that a few words bring up to date, and leads to its review", async () => {
  assert.deepEqual(await texts(".jobs td:first-child a:first-child"), ["Rests", odd]);
  assert.doesNotMatch(project.read("out/translations.html"), /review\.html/);
  const before = project.snapshot(".");
  await page.click(".jobs .review-link >> nth=0");
  await page.waitForSelector(".sides");
  assert.deepEqual(await texts(`${original} del`), ["short", "Never skip it"]);
  assert.deepEqual(await texts(`${original} ins`), ["very long", "This example has changed."]);
  for (const side of [original, translation])
    await page.waitForFunction(
      (selector) => document.querySelector(selector).naturalWidth > 0,
      `${side} .music img`,
    );
  const line = project.read(fr("guide.tely")).split("\n").indexOf("@node Silences") + 1;
  assert.deepEqual(await texts(`${translation} .place`), [`${fr("guide.tely")}:${line}`]);
  await assertAccessible(page);
  assert.deepEqual(project.snapshot("."), before);
});

test("the page follows a save and the stamp that it names, and leads to the next section", async () => {
  project.edit(fr("guide.tely"), "Chut.", "Très long.");
  await page.waitForSelector(`${translation} p:has-text("Très long.")`);
  const [, ...words] = (await page.textContent("pre:has-text('partbook translations')")).split(" ");
  await project.run(words);
  await page.waitForSelector("[role=status]:has-text('up to date')");
  await page.click("a[rel=next]");
  await page.waitForSelector(`${translation} p:has-text("Lier <img src=x>.")`);
  assert.deepEqual(await texts("h1"), [odd]);
  assert.match((await texts(`${original} p`))[0], /two <script>notes<\/script> of one pitch/);
  assert.equal(await page.locator("main :is(script, img, b)").count(), 0);
  const command = await page.textContent("pre:has-text('partbook translations')");
  assert.equal(project.tool("sh", "-c", `partbook() { printf %s "$5"; }; ${command}`), odd);
  await page.click("a[rel=next]");
  await page.waitForSelector("details[open] ins:has-text('@samp{Bend}')");
  assert.equal(await page.locator(`a[rel=next], ${original} :is(ins, del)`).count(), 0);
});

test("an address only chooses among the translations", async () => {
  assert.match(await (await fetch(list)).text(), /Français \(2\)/);
  for (const query of [
    "lang=fr&file=.gitignore",
    "lang=..&file=<i>",
    `lang=fr&file=${fr("guide.tely")}&node=<i>`,
  ]) {
    const response = await fetch(`${list}?${query}`);
    assert.equal(response.status, 404);
    assert.doesNotMatch(await response.text(), /<i>/);
  }
  assert.equal((await fetch(`${site}.partbook/review/..%2F..%2F.gitignore`)).status, 404);
  assert.equal((await fetch(list, { method: "POST" })).status, 403);
});
