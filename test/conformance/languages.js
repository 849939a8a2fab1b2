// Holds the page names and anchors of every language of v2.24.1 against the official manuals.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { build, compareHtml, officialDocs, work } from "./corpus.js";

const languages = "en ca cs de es fr hu it ja nl pt zh".split(" ");

export function checkLanguages() {
  const clone = process.env.PARTBOOK_CLONE;
  if (!clone) {
    console.log("Left out: PARTBOOK_CLONE names no clone of LilyPond");
    return [];
  }
  const site = join(work, "languages");
  rmSync(site, { recursive: true, force: true });
  build(clone, site, "--format", "split,big", "--no-music");
  const { lines } = compareHtml(site, officialDocs(...languages), "--lang", ...languages, "--verbose");
  const counts = lines.flatMap((line) => /\): pages (\d+)\/(\d+)/.exec(line)?.slice(1).map(Number) ?? []);
  const sum = (side) => counts.reduce((total, count, index) => total + (index % 2 === side ? count : 0), 0);
  console.log(`${sum(0)} of ${sum(1)} pages in ${counts.length / 2} editions`);
  const faults = lines.filter((line) => /: missing$|: lacks \d+ anchors/.test(line));
  return sum(1) ? faults : ["compare-html has compared nothing"];
}
