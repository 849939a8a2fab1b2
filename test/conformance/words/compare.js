import { existsSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { Document } from "../../../dist/builder/document/Document.js";
import { findProject, schemeOf } from "../../../dist/builder/project/findProject.js";
import { loadTree } from "../../../dist/builder/project/loadTree.js";
import { Disk, Sources } from "../../../dist/builder/project/Sources.js";
import { Machine } from "../../../dist/site/context/Machine.js";
import { formats } from "../../../dist/site/formats/table.js";
import { findWords } from "./matching.js";
import { OneFormat } from "./oneFormat.js";
import { htmlWords, pdfWords, treeWords } from "./texts.js";

const saysLoss = /\b(?:PDF|left out|leav(?:es|ing) out)\b/;

/** The trees tell where words were written, and which words only the PDF should have. */
async function readSources(project, edition, machine) {
  const sources = new Sources(new Disk(), () => {});
  const reading = {
    sources,
    scripts: () => machine.scripts(),
    lilypondVersion: () => machine.lilypond().version,
  };
  const documentFor = async (format) =>
    new Document(
      await loadTree(project, edition, { ...reading, medium: formats[format].medium }),
      schemeOf(project, edition),
      () => {},
    );
  const [forHtml, forPdf] = [await documentFor("big"), await documentFor("pdf")];
  const read = Object.keys(sources.seen).filter(
    (path) => sources.seen[path] && /\.(?:i?te(?:xi|ly)\w*|txi|ihtml)$/.test(path),
  );
  const files = new Map([...read.map((path) => [path, sources.read(path).text]), ...sources.disk.generated]);
  return { forHtml, forPdf, files };
}

/** A word that Partbook adds, such as a section's number, lies between the written ones around it. */
function locate(words, written) {
  const found = findWords(words, written).map((index) => written[index]?.lines);
  let [before, next] = [written[0]?.lines, 0];
  for (const [index, word] of words.entries()) {
    while (next < words.length && (next < index || !found[next])) next++;
    const after = found[next] ?? before;
    const isFirst = words[index - 1]?.passage !== word.passage;
    if (found[index] || (isFirst && words[next]?.passage === word.passage)) before = after;
    const isBetween =
      after.file === before.file && after.to > before.to && words[next]?.passage === word.passage;
    Object.assign(word, { lines: isBetween ? { ...before, to: after.to } : before, isAdded: !found[index] });
  }
}

/** An excused word may have taken the letters of another, so the others get a second try alone. */
function missingWords(wanted, given, excuseOf) {
  const missingOf = (words) =>
    findWords(words, given).flatMap((found, index) => (found < 0 ? words[index] : []));
  const missing = missingOf(wanted);
  const excuses = missing.map(excuseOf).filter(Boolean);
  const lost = excuses.length < missing.length ? missingOf(wanted.filter((word) => !excuseOf(word))) : [];
  return { excuses, lost };
}

async function compareEdition(project, edition, machine, out, diagnostics) {
  const [page, book] = ["big", "pdf"].map((format) => join(out, formats[format].path(edition)));
  const result = { name: basename(book, ".pdf"), words: 0, oneFormat: 0, warned: 0, lost: 0, faults: [] };
  if (!existsSync(page) || !existsSync(book)) return { ...result, faults: ["a format is missing"] };
  const { forHtml, forPdf, files } = await readSources(project, edition, machine);
  const [inHtml, inPdf] = [htmlWords(page), pdfWords(book, forPdf.settings.language ?? edition.language)];
  locate(inHtml, treeWords(forHtml.root.children, forHtml, false));
  // The title page stands for the top's heading, so those words are wanted only once.
  const printed = forPdf.root.children.filter((block) => block !== forPdf.top.section);
  const forPrint = treeWords([...forPdf.settings.titlePage, ...printed], forPdf, true);
  const forBoth = treeWords(forPdf.root.children, forPdf, true);
  const warnings = diagnostics
    .filter(({ message }) => saysLoss.test(message))
    .map(({ file, line }) => ({ file: resolve(file), line }));
  const isWarned = ({ file, from, to }) =>
    warnings.some((one) => one.line >= from && one.line <= to && one.file === file);

  const named = new Set();
  const hold = (wanted, given, format, oneFormat) => {
    const { excuses, lost } = missingWords(wanted, given, ({ lines, letters, isAdded }) =>
      oneFormat?.keeps(lines, letters, isAdded) ? "oneFormat" : isWarned(lines) ? "warned" : undefined,
    );
    for (const excuse of excuses) result[excuse]++;
    const losses = new Map();
    for (const { lines, letters, shown } of lost) {
      const place = `${lines.file}:${lines.from}`;
      if (!oneFormat && named.has(place + letters)) continue;
      named.add(place + letters);
      result.lost++;
      losses.set(place, [...(losses.get(place) ?? []), shown]);
    }
    for (const [place, words] of losses)
      result.faults.push(`${place}: the ${format} lacks "${words.join(" ")}"`);
  };
  hold(inHtml, inPdf, "PDF", new OneFormat(files, "tex"));
  hold(forPrint, inPdf, "PDF");
  hold(forBoth, inHtml, "HTML", new OneFormat(files, "html"));
  return { ...result, words: inHtml.length };
}

/** For each edition that was built from `path` into `out`, the words that one format lacks, and why. */
export async function* compareWords(path, out, diagnostics, cache) {
  const project = await findProject(path);
  const machine = new Machine(project, { cache });
  try {
    for (const edition of project.editions)
      yield await compareEdition(project, edition, machine, out, diagnostics);
  } finally {
    machine.close();
  }
}
