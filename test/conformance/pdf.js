import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { load } from "cheerio";
import { buildCorpus, officialDocs, site } from "./corpus.js";

const wantedVocabulary = 0.98;
const run = (program, ...words) =>
  execFileSync(program, words, { maxBuffer: 1 << 30, stdio: ["ignore", "pipe", "ignore"] });
const folded = (text) => text.normalize("NFKC").toLowerCase();

/** Words of three letters or more, as pdftotext gives them: it joins what a hyphen at a line's end has parted. */
function vocabulary(pdf, ...flags) {
  return new Set(
    folded(run("pdftotext", ...flags, pdf, "-").toString())
      .replace(/\u00ad\n?/g, "")
      .match(/\p{L}{3,}/gu),
  );
}

/** The words that pdftotext makes up from a compound such as "fine-tune" at a line's end, with their parts. */
function brokenWords(pdf) {
  const breaks = folded(run("pdftotext", "-raw", pdf, "-").toString()).matchAll(/(\p{L}+)-\n(\p{L}+)/gu);
  return new Map([...breaks].map(([, start, end]) => [start + end, `${start}-${end}`]));
}

/** The pages with ink in the outermost two millimetres, where anything that runs off the paper must pass. */
function inkAtEdge(pdf) {
  const bytes = run("pdftoppm", "-gray", "-r", "25", pdf);
  const pages = [];
  for (let at = 0, page = 1; at < bytes.length; page++) {
    const [header, width, height] = /^P5\s(\d+) (\d+)\s255\s/
      .exec(bytes.toString("latin1", at, at + 30))
      .map((part, index) => (index ? Number(part) : part));
    const pixels = bytes.subarray(at + header.length, at + header.length + width * height);
    const isEdge = (index) =>
      Math.min(
        index % width,
        width - 1 - (index % width),
        Math.floor(index / width),
        height - 1 - Math.floor(index / width),
      ) < 2;
    if (pixels.some((value, index) => value < 245 && isEdge(index))) pages.push(page);
    at += header.length + pixels.length;
  }
  return pages;
}

/** Follows sampled lines of the contents and the index to the pages that they name. */
function checkPageNumbers(pages, manual) {
  const compact = (text) => folded(text).replace(/[^\p{L}\p{N}]/gu, "");
  const first = pages.findIndex((page) => /\n\s*1\s*$/.test(page) && !/^\s*(?:Short c|C)ontents/.test(page));
  const shows = (number, text) => compact(pages[first + number - 1] ?? "").includes(compact(text));
  const contents = pages
    .slice(2, first)
    .flatMap((page) => [...page.matchAll(/^ *(?:[\dA-Z](?:\.\d+)* +)?(\S.*?) {3,}(\d+)$/gm)])
    .filter((_, index) => index % 5 === 0);
  const wrong = contents.filter(([, title, number]) => !shows(Number(number), title));
  // The index of commands is the one whose entries must stand on their pages as written.
  const commands = pages
    .slice(first)
    .flatMap((page) => [...page.matchAll(/(?:^| {3})(\\[A-Za-z-]{4,}), (\d+)(?=,|$| {3})/gm)])
    .filter((_, index) => index % 7 === 0);
  const html = join(site, `${manual}-big-page.html`);
  const $ = commands.length ? load(readFileSync(html)) : undefined;
  const textAfter = (name) => {
    const mark = $(`[id="index-${name.replace("\\", "_005c").replaceAll("-", "_002d")}"]`);
    const block = mark.closest("p, dt").length
      ? mark.closest("p, dt")
      : mark
          .nextAll()
          .filter((_, node) => $(node).text().trim() !== "")
          .first();
    return block.text().trim().split(/\s+/).slice(0, 3).join(" ");
  };
  const lost = commands.filter(
    ([, name, number]) =>
      !shows(Number(number), name) && !(textAfter(name) && shows(Number(number), textAfter(name))),
  );
  return {
    sampled: contents.length + commands.length,
    wrong: [...wrong, ...lost].map(([, text, number]) => `${text} (${number})`),
  };
}

function checkPdf(manual, official) {
  const [ours, theirs] = [site, official].map((folder) => join(folder, `${manual}.pdf`));
  const found = new Set([...vocabulary(ours), ...vocabulary(ours, "-raw")]);
  const wanted = [...vocabulary(theirs)];
  const [broken, text] = [brokenWords(theirs), folded(run("pdftotext", "-raw", ours, "-").toString())];
  const missing = wanted.filter(
    (word) => !found.has(word) && !(broken.has(word) && text.includes(broken.get(word))),
  );
  // In the official PDFs, pdftotext reads a row of note heads as "hhhh".
  const isWord = (word) => !/(.)\1\1/.test(word);
  const share = 1 - missing.filter(isWord).length / wanted.filter(isWord).length;
  const percent = (value) => `${(100 * value).toFixed(2)}%`;
  const figures =
    run("pdfinfo", "-struct", ours)
      .toString()
      .match(/^\s*Figure\b/gm)?.length ?? 0;
  const pictures = load(readFileSync(join(site, `${manual}-big-page.html`)))("main .music img").length;
  const overrun = inkAtEdge(ours);
  const pages = run("pdftotext", "-layout", ours, "-").toString().split("\f");
  const numbers = checkPageNumbers(pages, manual);
  console.log(
    `${manual}: ${pages.length - 1} pages, vocabulary ${percent(share)} (${percent(1 - missing.length / wanted.length)} with the rows of note heads), ` +
      `${figures} figures for ${pictures} examples, ${overrun.length} pages overrun, ${numbers.wrong.length} of ${numbers.sampled} page numbers wrong`,
  );
  return [
    ...(share < wantedVocabulary
      ? [`${manual}.pdf has too little of the vocabulary; it lacks ${missing.join(" ")}`]
      : []),
    ...(figures < pictures ? [`${manual}.pdf lacks examples`] : []),
    ...overrun.map((page) => `${manual}.pdf: page ${page} reaches the paper's edge`),
    ...(numbers.sampled
      ? numbers.wrong.map((entry) => `${manual}.pdf: wrong page number for ${entry}`)
      : [`${manual}.pdf: found no page numbers to check`]),
  ];
}

export function checkPdfs() {
  buildCorpus();
  const official = officialDocs();
  const editions = readdirSync(site)
    .filter((name) => name.includes("-big-page"))
    .map((name) => name.replace("-big-page", "").replace(/html$/, "pdf"));
  const absent = editions.filter((name) => !existsSync(join(site, name)));
  console.log(`${editions.length - absent.length} of ${editions.length} editions have a PDF`);
  const english = editions
    .filter((name) => /^[\w-]+\.pdf$/.test(name))
    .map((name) => name.replace(".pdf", ""));
  return [
    ...absent.map((name) => `${name} is missing`),
    ...english.flatMap((manual) => checkPdf(manual, official)),
  ];
}
