import { readFileSync } from "node:fs";
import { join } from "node:path";
import { renderedPages } from "../../dist/site/publish/parts.js";
import { brokenLinksIn } from "../support/links.js";
import { buildCorpus, compareHtml, officialDocs, site } from "./corpus.js";

/** Where the official build is wrong; Documentation/en/contributor/conformance.md gives the reasons. */
const officialFaults = [
  /^web(\/attic|-big-page)(\.\w+)?\.html: has \d+ words too many: the 2 lilypond release/,
  // The words are the digits and letters of memory addresses.
  /^internals\/[\w-]+\.html: lacks \d+ of \d+ words:( (\d+|[a-f]{1,8}))+$/,
];

export function checkHtml() {
  const { examples, diagnostics } = buildCorpus();
  console.log(
    `${examples.total} examples, ${examples.failed} failed; ${diagnostics.length} warnings, ${diagnostics.filter(({ message }) => message.startsWith("there is no")).length} of them references without a target`,
  );
  const { lines } = compareHtml(site, officialDocs(), "--lang", "en", "ja", "de", "--verbose");
  console.log(lines.filter((line) => line.includes("): pages")).join("\n"));
  const faults = lines.slice(0, -1).filter((line) => !line.includes("): pages"));
  const excused = faults.filter((line) => officialFaults.some((pattern) => pattern.test(line)));
  console.log(excused.map((line) => `the official build is wrong: ${line}`).join("\n"));

  const pages = renderedPages(JSON.parse(readFileSync(join(site, ".partbook.json"), "utf8")).parts);
  const broken = brokenLinksIn(site, pages);
  console.log(`${pages.length} pages, ${broken.length} broken links`);
  const bibliography = readFileSync(join(site, "essay/long-literature-list.html"), "utf8");
  const tex = /\\[A-Za-z"']/.test(
    bibliography.slice(bibliography.indexOf("<main"), bibliography.indexOf("</main>")),
  )
    ? ["the bibliography shows TeX"]
    : [];
  return [
    ...faults.filter((line) => !excused.includes(line)),
    ...broken.map(({ page, url }) => `${page}: broken link to ${url}`),
    ...tex,
  ];
}
