import { mkdirSync, readFileSync, rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { load } from "cheerio";
import sharp from "sharp";
import { defaultCacheFolder } from "../../dist/engine/cache/files.js";
import { drawWhole } from "../../dist/engine/drawing/picture.js";
import { Engraver } from "../../dist/engine/Engraver.js";
import { findLilyPond } from "../../dist/engine/lilypond/installation.js";
import { Pool } from "../../dist/engine/lilypond/Pool.js";
import { tokenize } from "../../dist/engine/source/lexer.js";
import { build, corpus, officialDocs, tree, work } from "./corpus.js";
import { difference, renderOurs } from "./imageDifference.js";
import { bookPictures } from "./lilypondBook.js";

const tolerance = 0.3;
const wanted = { matching: tree === corpus ? 0.99 : 0.995, caught: 0.95 };
const site = join(work, "pictures-site");

/** The examples in the order of the big page, each distinct pair once. */
function pairs(official) {
  const theirs = load(readFileSync(join(official, "notation-big-page.html")))('img[src*="/lily-"]')
    .toArray()
    .map(({ attribs }) => attribs.src);
  const $ = load(readFileSync(join(site, "notation-big-page.html")));
  const ours = $("main .music")
    .toArray()
    .map((node) => ({ svg: $(node).find("img").attr("src"), source: $(node).find("a").attr("href") }));
  if (theirs.length !== ours.length)
    throw new Error(`the official page has ${theirs.length} examples, and ours ${ours.length}`);
  return [
    ...new Map(
      ours.map((one, index) => [one.source, { ...one, png: join(official, theirs[index]) }]),
    ).values(),
  ];
}

/** The same music with its last note one step higher or lower. */
function withWrongNote(source) {
  const note = tokenize(source).findLast(({ kind, text }) => kind === "pitch" && /^[a-g][',]*$/.test(text));
  if (
    !note ||
    /\\(?:language|chord|figure|drum|key|transpos|include "(?!lilypond-book))|Tab|Fret|Rhythmic|squash|Squash/.test(
      source,
    )
  )
    return undefined;
  return (
    source.slice(0, note.offset) +
    "baddefa"["abcdefg".indexOf(note.text[0])].replace(note.text[0], "e") +
    source.slice(note.offset + 1)
  );
}

/** Shows that the tolerance is no wider than a wrong note, on the examples that match. */
async function wrongNotes(matching) {
  const pool = new Pool(
    findLilyPond({ path: process.env.PARTBOOK_LILYPOND }),
    availableParallelism(),
    console.log,
  );
  const engraver = new Engraver({ cacheFolder: defaultCacheFolder(), pool });
  const altered = matching
    .map((one) => ({ ...one, text: withWrongNote(readFileSync(join(site, one.source), "utf8")) }))
    .filter(({ text }) => text)
    .filter((_, index) => index % 4 === 0);
  const engravings = await Promise.all(altered.map(({ text }) => engraver.engrave({ text, folders: [] })));
  pool.close();
  const scores = [];
  for (const [index, { load: product }] of engravings.entries()) {
    const svg = product && drawWhole(product().picture).svg;
    // A note that is never printed changes nothing.
    if (svg && svg !== readFileSync(join(site, altered[index].svg), "utf8"))
      scores.push(await difference(altered[index].png, await renderOurs(svg)));
  }
  return scores;
}

async function saveWorst(worst) {
  const folder = join(work, "worst");
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  for (const [rank, { png, svg, source, score }] of worst.entries()) {
    const ours = await renderOurs(readFileSync(join(site, svg), "utf8"));
    const [a, b] = await Promise.all([png, ours].map((one) => sharp(one).metadata()));
    const create = {
      width: a.width + b.width + 20,
      height: Math.max(a.height, b.height),
      channels: 3,
      background: "#fff",
    };
    await sharp({ create })
      .composite([
        { input: png, left: 0, top: 0 },
        { input: ours, left: a.width + 20, top: 0 },
      ])
      .toFile(join(folder, `${String(rank + 1).padStart(2, "0")}.png`));
    console.log(`  ${score.toFixed(2)} ${source}`);
  }
  console.log(`The worst stand side by side in ${folder}, the official one on the left`);
}

export async function checkPictures() {
  build(tree, site, "--manual", "notation", "--lang", "en", "--format", "big");
  const all = pairs(tree === corpus ? officialDocs() : bookPictures());
  for (const one of all)
    one.score = await difference(
      one.png,
      await renderOurs(
        one.svg ? readFileSync(join(site, one.svg), "utf8") : '<svg width="1pt" height="1pt"/>',
      ),
    );
  const matching = all.filter(({ score }) => score <= tolerance);
  const sorted = all.toSorted((a, b) => b.score - a.score);
  console.log(
    `${matching.length} of ${all.length} examples match within ${tolerance} (${((100 * matching.length) / all.length).toFixed(2)}%); the median difference is ${sorted[all.length >> 1].score.toFixed(2)}`,
  );
  await saveWorst(sorted.filter(({ svg }) => svg).slice(0, 20));
  const scores = await wrongNotes(matching);
  const caught = scores.filter((score) => score > tolerance).length;
  console.log(`One note moved by a step is caught in ${caught} of ${scores.length} examples`);
  return [
    ...(matching.length < wanted.matching * all.length
      ? [`only ${matching.length} of ${all.length} pictures match`]
      : []),
    ...(caught < wanted.caught * scores.length || caught === 0
      ? [`the tolerance catches only ${caught} of ${scores.length} wrong notes`]
      : []),
  ];
}
