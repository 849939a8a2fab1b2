import { join } from "node:path";
import { build, buildCorpus, corpus, site, work } from "./corpus.js";
import { manuals } from "./texinfo.js";
import { compareWords } from "./words/compare.js";

async function check(path, out, { diagnostics }) {
  const all = [];
  for await (const { name, words, oneFormat, warned, lost, faults } of compareWords(path, out, diagnostics)) {
    console.log(
      `${name}: ${words} words; one format lacks ${oneFormat} by the source's wish, ${warned} with a warning, ${lost} without`,
    );
    all.push(...faults.map((fault) => `${name}: ${fault}`));
  }
  return all;
}

export async function checkWords() {
  const faults = await check(corpus, site, buildCorpus());
  const out = join(work, "words");
  for (const path of manuals)
    faults.push(...(await check(path, out, build(path, out, "--format", "big,pdf"))));
  return faults;
}
