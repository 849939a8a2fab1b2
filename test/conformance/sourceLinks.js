// The links in the Notation Reference's shown music. PARTBOOK_SEED draws another sample to read.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { load } from "cheerio";
import fc from "fast-check";
import { brokenLinksIn } from "../support/links.js";
import { build, tree, work } from "./corpus.js";

const leastShare = 0.9;
const sampleSize = 50;

/** By pattern, and not by the product's lexer. A command counts as built in unless the example's file defines it. */
function usesOn(site, page) {
  const $ = load(readFileSync(join(site, page), "utf8"));
  return [...$("figure.with-source")].flatMap((figure) => {
    const file = readFileSync(join(site, dirname(page), $(figure).find(".music a").attr("href")), "utf8");
    const isDefined = (name) =>
      new RegExp(`^\\s*"?${name}"?\\s*=|\\(define\\S*\\s+\\(?${name}[\\s)]`, "m").test(file);
    return [...$(figure).find("pre code").contents()].flatMap((node) => {
      if ($(node).is(".ly-comment, .ly-string")) return [];
      const names =
        $(node)
          .text()
          .match(/\\\p{L}+(?:[-_]\p{L}+)*/gu) ?? [];
      const href = $(node).attr("href");
      return names.filter((name) => href || !isDefined(name.slice(1))).map((name) => ({ page, name, href }));
    });
  });
}

export function checkSourceLinks() {
  const site = join(work, "source-links");
  const manuals = "notation,learning,extending,snippets,internals";
  build(tree, site, "--manual", manuals, "--lang", "en", "--format", "split", "--no-music");
  const { parts } = JSON.parse(readFileSync(join(site, ".partbook.json"), "utf8"));
  const pages = Object.values(parts).flatMap(({ files }) => files.filter((file) => file.endsWith(".html")));
  const uses = pages.filter((page) => page.startsWith("notation/")).flatMap((page) => usesOn(site, page));
  const links = uses.filter(({ href }) => href);
  const share = links.length / uses.length;
  console.log(`${links.length} of ${uses.length} uses of commands are links: ${(100 * share).toFixed(1)}%`);
  const unlinked = new Map();
  for (const { name, href } of uses) if (!href) unlinked.set(name, (unlinked.get(name) ?? 0) + 1);
  const commonest = [...unlinked].sort((a, b) => b[1] - a[1]).slice(0, 25);
  console.log(`Most often without a link: ${commonest.map((pair) => pair.join(" ")).join(", ")}`);

  const seed = Number(process.env.PARTBOOK_SEED ?? 1);
  const size = { minLength: sampleSize, maxLength: sampleSize };
  const [sample] = fc.sample(fc.noBias(fc.shuffledSubarray(links, size)), { seed, numRuns: 1 });
  for (const { page, name, href } of sample) console.log(`${name} on ${page} leads to ${href}`);

  const isBuilt = new RegExp(`^(?!\\.\\./)|^\\.\\./(?:${manuals.replaceAll(",", "|")})/`);
  const broken = brokenLinksIn(
    site,
    pages.filter((page) => page.includes("/")),
  ).filter(({ url }) => isBuilt.test(url));
  console.log(`${broken.length} broken links within these manuals`);
  return [
    ...(share < leastShare ? ["too few commands are links"] : []),
    ...broken.map(({ page, url }) => `${page}: broken link to ${url}`),
  ];
}
