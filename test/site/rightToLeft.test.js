// The Hebrew and Kurdish here are model-written.
import assert from "node:assert/strict";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { strFromU8, unzipSync } from "fflate";
import { isRightToLeft } from "../../dist/builder/document/writingDirection.js";
import { openPage, serveFolder } from "../support/browser.js";
import { assertLines, chapter, manual, Project } from "../support/project.js";
import { search } from "../support/searchBox.js";

const guide = (word) =>
  manual(chapter(word, `first ${word} @code{\\key} last\n\n@example\nsource here\n@end example`), word);
const project = new Project({
  "Documentation/en/guide.tely": guide("Scales"),
  "Documentation/he/guide.tely": guide("סולמות"),
  "Documentation/ckb/guide.tely": guide("پەیژە"),
});
await project.build("--format big,pdf,epub --lang he,ckb");

test("a tag's script, or its language's usual one, gives the direction", () => {
  const fromRight = ["he", "ar_EG", "fa", "ur", "yi", "dv", "ps", "ckb", "syr", "az-Arab"];
  const fromLeft = ["en", "ja", "az", "ar-Latn", "ku", "no such tag"];
  assert.deepEqual([...fromRight, ...fromLeft].filter(isRightToLeft), fromRight);
});

test("a page and its frame read from the right, and its code from the left", async () => {
  const page = await openPage(pathToFileURL(project.path("out/guide-big-page.he.html")).href);
  const seen = await page.evaluate(() => {
    const box = (selector) => document.querySelector(selector).getBoundingClientRect();
    const direction = (selector) => getComputedStyle(document.querySelector(selector)).direction;
    return [
      box(".sidebar").left >= box("main").right,
      box(".home").left > box(".tools").right,
      ...["main p", "main p code", "pre"].map(direction),
      document.querySelector(".sidebar").ariaLabel,
    ];
  });
  assert.deepEqual(seen, [true, true, "rtl", "ltr", "ltr", "תוכן העניינים"]);
});

test("so does a PDF, also in a language that Typst does not know", () => {
  const boxes = project.tool("pdftotext", "-bbox", "-f", "3", "out/guide.ckb.pdf", "-");
  const left = (word) =>
    Number(new RegExp(`xMin="([\\d.]+)"[^>]*>\\p{Cf}?${word}\\p{Cf}?<`, "u").exec(boxes)[1]);
  assert.ok(left("first") > left("\\\\key") && left("\\\\key") > left("last") && left("last") > 300);
  assert.ok(left("source") < left("here") && left("here") < 200);
});

test("an EPUB turns its pages from the right", () => {
  const files = Object.values(unzipSync(project.bytes("out/guide.he.epub"))).map((bytes) => strFromU8(bytes));
  assert.ok(files.some((text) => text.includes('<spine page-progression-direction="rtl">')));
  assert.match(
    files.find((text) => text.includes("source here")),
    /<html[^>]* dir="rtl".*<code dir="ltr">.*<pre dir="ltr">/s,
  );
});

test("each search result reads in the direction of its own manual", async () => {
  project.write({ "Documentation/en/other.tely": guide("Chords") });
  await project.build("--format split --lang en,he --out web");
  const page = await openPage(`${await serveFolder(project.path("web"))}guide/index.he.html`);
  await search(page, "first");
  const seen = await page
    .locator(".hits a")
    .evaluateAll((links) => links.map((link) => `${link.lang} ${getComputedStyle(link).direction}`));
  assert.deepEqual([...new Set(seen)].sort(), ["en ltr", "he rtl"]);
});

test("a manual that reads from the right and names no language is asked for it", async () => {
  const own = new Project({
    "a.md": "# מדריך\n\n## סולמות\n",
    "b.md": "---\nlang: he\n---\n# מדריך\n",
    "c.tely": guide("סולמות"),
  });
  for (const name of ["a.md", "c.tely"])
    assertLines((await own.build(`${name} --format big`)).said, [
      /:\d+: warning: this manual is set from the left/,
    ]);
  await own.build("b.md --format big --strict");
});
