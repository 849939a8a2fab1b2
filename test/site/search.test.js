import assert from "node:assert/strict";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { invert, mostUses } from "../../dist/site/search/invert.js";
import { wordsIn } from "../../dist/site/search/wordsIn.js";
import { assertAccessible, openPage, serveFolder } from "../support/browser.js";
import { chapter, manual, Project } from "../support/project.js";
import { search, titlesFound } from "../support/searchBox.js";

const translated = (title, original, text) =>
  `@node ${title}\n@chapter ${title}\n@translationof ${original}\n\n${text}\n\n`;
const project = new Project({
  "partbook.json": { version: 1, searchLast: ["log", "garden/Thanks", "garden/Thank", "logs"] },
  "Documentation/en/garden.texi": manual(
    chapter("Diary", "How do I prune? I prune my apple, I prune my tree, and why not prune an apple tree.") +
      chapter(
        "Pruning apple trees",
        "Cut in winter. To save is saving, to shape is shaping, as a tool is one of the tools.",
      ) +
      chapter(
        "Tools",
        "@cindex wheel barrow\n@findex <+>\nA <b>spade</b> &amp; a hose, for a café's compost.",
      ) +
      chapter(
        "Soil",
        `${"Dig deep. ".repeat(40)}Then spread the mulch. ${"Rest well. ".repeat(40)}Compost, compost and compost; compost.`,
      ) +
      chapter("Slips", "We wrote hydrangia once.") +
      chapter("Hydrangea", "@cindex hydrangea\nBlue.") +
      chapter("Hydrangea beds", "Pink.") +
      chapter("Thanks", "To all.\n\n@node Mulch\n@section Mulch\nFor the mulch, and more mulch: Quillon."),
    "Garden",
  ),
  "Documentation/en/log.texi": manual(chapter("Compost", "@cindex compost\nNew: compost."), "Log"),
  "Documentation/de/garden.texi": manual(
    translated("Obstbäume", "Diary", "Der Winterschnitt ist wichtig.") +
      translated("Werkzeug", "Tools", "Ein Rasen braucht einen Mäher.") +
      translated("Dank", "Thanks", "Für Rasen, Rasen und Rasen."),
  ),
  "Documentation/ja/garden.texi": manual(
    translated("剪定", "Diary", "冬にリンゴの枝を切ります。") +
      translated("道具", "Tools", "どうやって使うには、Hoseを見ます。"),
  ),
});
const { said } = await project.build("--format split");
const site = await serveFolder(project.path("out"));
const page = await openPage(`${site}index.html`);
const remark = (on = page) => on.textContent("dialog [role=status]");

test("words lose case and accents, and a script without spaces gives pairs", () => {
  assert.deepEqual(wordsIn("\\Tuplet 3/2 ragged-right"), ["tuplet", "3", "2", "ragged", "right"]);
  assert.deepEqual(wordsIn("Café ＭＩＤＩのガイド、音"), ["cafe", "midi", "のガ", "ガイ", "イド", "音"]);
  assert.deepEqual(invert(["b a, A", "", "a ".repeat(99)]), [
    ["b", mostUses],
    ["a", mostUses + 1, 3 * mostUses - 1],
  ]);
});

test("a typo is forgiven, and the reader is told what was searched for", async () => {
  for (const [typed, instead, first] of [
    ["wintr", "winter", "Pruning apple trees"],
    ["my sapde", "my spade", "Tools"],
    ["conpast", "compost", "Soil"],
    ["wheelbarrow", "wheel barrow", "Tools"],
    ["qqqqq hose", "hose", "Tools"],
    ["hydrangia", "hydrangea", "Hydrangea"],
  ]) {
    assert.equal((await titlesFound(page, typed))[0], first, typed);
    assert.equal(await remark(), `Searched for “${instead}” instead.`);
  }
});

test("a word that the manuals have, begin or inflect is not corrected, nor is one in quotes", async () => {
  for (const [typed, titles] of [
    ["CAFE", ["Tools"]],
    ["wint", ["Pruning apple trees"]],
    ["spades", ["Tools"]],
    ["<+>", ["Tools"]],
    ['"hydrangia"', ["Slips"]],
  ]) {
    assert.deepEqual(await titlesFound(page, typed), titles, typed);
    assert.equal(await remark(), "");
  }
  for (const typed of ["qqqqq", '"wintr"', "(*", "constructor"]) {
    assert.deepEqual(await titlesFound(page, typed), [], typed);
    assert.equal(await remark(), "Nothing found");
  }
});

test("for a question, a heading counts for more than a text that has every word", async () => {
  assert.deepEqual(await titlesFound(page, "how do I prune my apple tree"), ["Pruning apple trees", "Diary"]);
});

test("what searchLast names comes after the manuals, unless it is asked for, and a wrong name is told", async () => {
  assert.deepEqual(await titlesFound(page, "compost"), ["Soil", "Tools", "Compost"]);
  assert.deepEqual(await titlesFound(page, "mulch"), ["Soil", "Mulch"]);
  assert.deepEqual(await titlesFound(page, "quillon"), ["Mulch"]);
  const warnings = said.filter((line) => line.includes("searchLast"));
  assert.equal(warnings.length, 2);
  assert.match(
    warnings.join("\n"),
    /partbook\.json:1: warning: .*"garden" has no node "Thank"; did you mean "Thanks"/,
  );
  assert.match(warnings.join("\n"), /there is no manual "logs"; did you mean "log"/);
});

test("an excerpt shows the words in their place, as text", async () => {
  assert.deepEqual((await search(page, "spread mulch"))[0].marked, ["spread", "mulch"]);
  assert.match(await page.textContent(".hits span"), /^….{20,40} spread the mulch\. .{80,130} …$/);
  assert.deepEqual((await search(page, "barrow"))[0].marked, ["barrow"]);
  assert.deepEqual((await search(page, "wheel barrow hose"))[0].marked, ["hose"]);
  await search(page, "spade");
  assert.match(await page.textContent(".hits span"), /^A <b>spade<\/b> &amp; a hose/);
});

test("German is found within compounds, and Japanese without spaces", async () => {
  await page.goto(`${site}garden/index.de.html`);
  for (const typed of ["Schnitt", "baume", "Wie mache ich den Winterschnit"])
    assert.deepEqual(await titlesFound(page, typed), ["Obstbäume"], typed);
  assert.deepEqual(await titlesFound(page, "Rasenmäher"), ["Werkzeug"]);
  assert.equal(await remark(), "Stattdessen wurde nach „rasen mäher“ gesucht.");
  assert.deepEqual(await titlesFound(page, "Rasen"), ["Werkzeug", "Dank"]);
  await page.goto(`${site}garden/index.ja.html`);
  for (const typed of ["枝", "ﾘﾝｺﾞ", "どうやってリンゴの木を剪定するには"])
    assert.deepEqual(await titlesFound(page, typed), ["剪定"], typed);
  assert.deepEqual((await search(page, "リンゴ"))[0].marked, ["リンゴ"]);
  assert.deepEqual(await titlesFound(page, "hose"), ["道具"]);
});

test("nothing loads before the search opens, a failure is told and tried again, and Enter waits", async () => {
  const asked = [];
  page.on("request", (request) => asked.push(request.url()));
  await page.goto(`${site}index.html`);
  assert.deepEqual(
    asked.filter((url) => url.includes("search")),
    [],
  );
  for (const path of ["theme/search.js", "search/garden/terms.js"])
    await page.route(site + path, (route) => route.abort());
  for (const path of ["theme/search.js", "search/garden/terms.js"]) {
    assert.deepEqual(await titlesFound(page, "spade"), []);
    assert.equal(await remark(), "Part of the search could not be loaded.");
    await page.unroute(site + path);
  }
  assert.deepEqual(await titlesFound(page, "spade"), ["Tools"]);

  await page.reload();
  const held = page.waitForRequest(`${site}theme/search.js`);
  const routes = [];
  await page.route(`${site}theme/search.js`, (route) => routes.push(route), { times: 1 });
  await page.keyboard.type("/spade\n");
  await held;
  await routes[0].continue();
  await page.waitForURL(`${site}garden/Tools.html`);
  assert.deepEqual(page.faults, []);
});

test("from disk and on a phone, all of it works, beside a manual that an earlier release published", async () => {
  project.write({
    "out/search/log/terms.js": 'partbookTerms("search/log",[["Compost.html","Heaps",["rot"]]]);',
  });
  const phone = await openPage(pathToFileURL(project.path("out/index.html")).href, {
    viewport: { width: 360, height: 640 },
  });
  await phone.click(".open-search");
  assert.deepEqual(await titlesFound(phone, "heeps"), ["Heaps"]);
  assert.deepEqual((await search(phone, "sapde"))[0].marked, ["spade"]);
  assert.ok(await phone.locator("dialog").evaluate((box) => box.scrollWidth <= box.clientWidth));
  await assertAccessible(phone);
  assert.deepEqual(phone.faults, []);
});
