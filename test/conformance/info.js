// Info against texi2any's, for the corpus's English manuals and those that PARTBOOK_MANUALS names.
import { basename, delimiter, extname, join } from "node:path";
import { findProject } from "../../dist/builder/project/findProject.js";
import { Machine } from "../../dist/site/context/Machine.js";
import { followLinks, readInfo } from "../support/info.js";
import { build, corpus, work } from "./corpus.js";
import { fileInfo, treeInfo } from "./info/texi2any.js";

export const furtherManuals = process.env.PARTBOOK_MANUALS?.split(delimiter) ?? [];
const leastShare = 0.995;

/** Runs of letters and digits. An index's line numbers follow from the filling, and pictures are no words. */
function wordsOf({ text }) {
  return text.replace(/\(line +\d+\)|\[image\s+of\s+music\]/g, "").match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** Each word must be in the node of the same name, in the same case, and none counts twice. */
function compareInfo(ours, theirs) {
  const own = new Map(ours.nodes.map((node) => [node.Node, node]));
  const wanted = new Set(theirs.nodes.map((node) => node.Node));
  const result = { total: 0, missing: [], extra: 0, otherPointers: [], faults: [] };
  for (const node of theirs.nodes) {
    const twin = own.get(node.Node);
    const left = new Map();
    for (const word of twin ? wordsOf(twin) : []) left.set(word, (left.get(word) ?? 0) + 1);
    for (const word of wordsOf(node)) {
      result.total++;
      if (left.get(word)) left.set(word, left.get(word) - 1);
      else result.missing.push({ node: node.Node, word });
    }
    for (const count of left.values()) result.extra += count;
    if (!twin) result.faults.push(`lacks the node "${node.Node}"`);
    else if (["Next", "Prev", "Up"].some((key) => node[key] !== twin[key]))
      result.otherPointers.push(node.Node);
  }
  for (const name of own.keys()) if (!wanted.has(name)) result.faults.push(`has the extra node "${name}"`);
  for (const { kind, name, offset, node } of ours.tags)
    if (!node || (kind === "Node" && (node.start !== offset || node.Node !== name)))
      result.faults.push(`the tag of "${name}" has a wrong offset`);
  return result;
}

async function check(path, theirPath, others) {
  const ours = readInfo(path);
  const { total, missing, extra, otherPointers, faults } = compareInfo(ours, readInfo(theirPath));
  const share = 1 - missing.length / total;
  const { counts, faults: astray } = await followLinks(path, others);
  console.log(
    `${ours.name}: ${ours.nodes.length} nodes, ${otherPointers.length} with other pointers; ` +
      `${(100 * share).toFixed(2)}% of ${total} words, ${extra} more; followed ${JSON.stringify(counts)}`,
  );
  if (!(share >= leastShare)) faults.push(`has only ${(100 * share).toFixed(2)}% of the words`);
  return [...faults, ...astray].map((fault) => `${ours.name}.info: ${fault}`);
}

export async function checkInfo() {
  const out = join(work, "info", "ours");
  const faults = [];
  build(corpus, out, "--lang", "en", "--format", "info");
  const project = await findProject(corpus);
  const machine = new Machine(project, {});
  const editions = project.editions.filter(({ language, isTestSuite }) => language === "en" && !isTestSuite);
  const pathOf = ({ manual }) => join(out, `${manual === "music-glossary" ? "" : "lilypond-"}${manual}.info`);
  const all = new Map(editions.map((edition) => readInfo(pathOf(edition))).map((info) => [info.name, info]));
  for (const edition of editions)
    faults.push(...(await check(pathOf(edition), await treeInfo(project, edition, machine), all)));
  for (const path of furtherManuals) {
    const name = basename(path, extname(path));
    build(path, join(out, name), "--format", "info");
    faults.push(...(await check(join(out, name, `${name}.info`), fileInfo(path, name))));
  }
  return faults;
}
