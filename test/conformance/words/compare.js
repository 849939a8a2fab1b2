import { existsSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { findProject } from "../../../dist/builder/project/findProject.js";
import { loadTree } from "../../../dist/builder/project/loadTree.js";
import { outputPath } from "../../../dist/builder/project/Project.js";
import { Disk, Sources } from "../../../dist/builder/project/Sources.js";
import { Tools } from "../../../dist/site/Tools.js";
import { findWords } from "./matching.js";
import { OneFormat } from "./oneFormat.js";
import { htmlWords, pdfWords, treeWords } from "./texts.js";

const saysLoss = /\b(?:PDF|left out|leav(?:es|ing) out)\b/;

/** The trees tell where words were written, and which words only the PDF should have. */
async function readSources(project, edition, tools) {
  const sources = new Sources(new Disk(), () => {});
  const reading = {
    sources,
    scripts: () => tools.scripts(),
    lilypondVersion: () => tools.lilypond().version,
  };
  const forHtml = await loadTree(project, edition, { ...reading, format: "big" });
  const forPdf = await loadTree(project, edition, { ...reading, format: "pdf" });
  const read = Object.keys(sources.seen).filter(
    (path) => sources.seen[path] && /\.(?:i?te(?:xi|ly)\w*|txi|ihtml)$/.test(path),
  );
  const files = new Map([...read.map((path) => [path, sources.read(path).text]), ...sources.disk.generated]);
  return { forHtml, forPdf, files };
}

/** A word that Partbook adds, such as a section's number, takes the place of the next that is written. */
function locate(words, written) {
  const found = findWords(words, written);
  const known = new Map(
    words.flatMap(({ passage }, index) => (found[index] < 0 ? [] : [[passage, found[index]]])),
  );
  let last = written[0];
  for (const [index, word] of words.entries()) {
    last =
      written[found[index]] ??
      (words[index - 1]?.passage === word.passage ? last : (written[known.get(word.passage)] ?? last));
    Object.assign(word, { lines: last?.lines, isAdded: found[index] < 0 });
  }
}

async function compareEdition(project, edition, tools, out, diagnostics) {
  const [page, book] = ["big", "pdf"].map((format) => join(out, outputPath(edition, format)));
  const result = { name: basename(book, ".pdf"), words: 0, oneFormat: 0, warned: 0, lost: 0, faults: [] };
  if (!existsSync(page) || !existsSync(book)) return { ...result, faults: ["a format is missing"] };
  const { forHtml, forPdf, files } = await readSources(project, edition, tools);
  const [inHtml, inPdf] = [htmlWords(page), pdfWords(book)];
  locate(inHtml, treeWords(forHtml.children, forHtml.data, false));
  const forPrint = treeWords([...forPdf.data.titlePage, ...forPdf.children], forPdf.data, true);
  const forBoth = treeWords(forPdf.children, forPdf.data, true);
  const isWarned = ({ file, from, to }) =>
    diagnostics.some(
      ({ line, message, ...one }) =>
        line >= from && line <= to && resolve(one.file) === file && saysLoss.test(message),
    );

  const named = new Set();
  const hold = (wanted, given, format, oneFormat) => {
    const found = findWords(wanted, given);
    const losses = new Map();
    for (const { lines, letters, shown, isAdded } of wanted.filter((_, index) => found[index] < 0)) {
      const key = [format, lines.file, lines.from, letters].join("\0");
      if (oneFormat?.keeps(lines, letters, !isAdded)) result.oneFormat++;
      else if (isWarned(lines)) result.warned++;
      else if (oneFormat || !named.has(key)) {
        named.add(key);
        result.lost++;
        losses.set(lines, [...(losses.get(lines) ?? []), shown]);
      }
    }
    for (const [{ file, from }, words] of losses)
      result.faults.push(`${file}:${from}: the ${format} lacks "${words.join(" ")}"`);
  };
  hold(inHtml, inPdf, "PDF", new OneFormat(files, "tex"));
  hold(forPrint, inPdf, "PDF");
  hold(forBoth, inHtml, "HTML", new OneFormat(files, "html"));
  return { ...result, words: inHtml.length };
}

/** For each edition that was built from `path` into `out`, the words that one format lacks, and why. */
export async function* compareWords(path, out, diagnostics, cache) {
  const project = await findProject(path);
  const tools = new Tools(project, { cache });
  try {
    for (const edition of project.editions)
      yield await compareEdition(project, edition, tools, out, diagnostics);
  } finally {
    tools.close();
  }
}
