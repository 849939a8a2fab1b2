// Learners' queries, typed into the search box of the corpus's home page.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { closeAll, openPage, serveFolder } from "../support/chromium.js";
import { search } from "../support/searchBox.js";
import { build, corpus, work } from "./corpus.js";

const firstHits = 3;
const leastShare = 0.85;

const queries = readFileSync(join(import.meta.dirname, "search/queries.tsv"), "utf8")
  .split("\n")
  .filter((line) => line && !line.startsWith("#"))
  .map((line, place) => {
    const [kind, query, pages] = line.split("\t");
    return { kind, query, pages: pages.split(" "), half: place % 2 ? "held-out" : "tuning" };
  });

async function shareFound(page, site, half) {
  const own = queries.filter((one) => one.half === half);
  const ranks = [];
  for (const { kind, query, pages } of own) {
    const hits = (await search(page, query)).map(({ url }) => url.slice(site.length).replace(/\.html.*/, ""));
    const rank = hits.findIndex((hit) => pages.includes(hit)) + 1 || Infinity;
    ranks.push(rank);
    if (rank > firstHits)
      console.log(`${kind} "${query}" finds ${hits.slice(0, firstHits).join(", ") || "nothing"}`);
  }
  const within = (most) => ranks.filter((rank) => rank <= most).length;
  console.log(
    `${half}: ${within(firstHits)} of ${own.length} among the first ${firstHits}, ${within(1)} first`,
  );
  return within(firstHits) / own.length;
}

/** Whoever tunes the ranking passes only the half for that. */
async function checkSearchIn(folder, halves = ["tuning", "held-out"]) {
  const faults = queries
    .flatMap(({ pages }) => pages)
    .filter((name) => !existsSync(join(folder, `${name}.html`)))
    .map((name) => `${name} is labelled as right, but is no page`);
  try {
    const site = await serveFolder(folder);
    const page = await openPage(`${site}index.html`);
    for (const half of halves)
      if ((await shareFound(page, site, half)) < leastShare)
        faults.push(`fewer than ${leastShare * 100}% of the ${half} queries find their page`);
    return [...faults, ...page.faults];
  } finally {
    await closeAll();
  }
}

export function checkSearch() {
  const folder = join(work, "search");
  build(corpus, folder, "--no-music", "--format", "split", "--lang", "en");
  return checkSearchIn(folder);
}
