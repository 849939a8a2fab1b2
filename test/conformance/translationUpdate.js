// Runs `translations update` on a copy of a checkout, and looks for every translated sentence afterwards.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { filesBelow } from "../support/project.js";
import { command, work } from "./corpus.js";

const languages = ["ja", "it"];
const copy = join(work, "updated");

const run = (program, ...words) =>
  execFileSync(program, words, { cwd: copy, encoding: "utf8", maxBuffer: 1 << 28 });
const partbook = (...words) => run(process.execPath, command, ...words);
const solid = (text) => text.replace(/\s+/g, "");

const block = /^@(lilypond|example|smallexample|verbatim)\b[^{\n]*\n([\s\S]*?)^@end \1/gm;
const structure =
  /^(?:@c )?(?:@(?:node|include|translationof|menu|end menu|ignore|end ignore|untranslated)\b.*|@c partbook-.*|.*GIT committish.*)$/gm;

/**
 * Its titles, sentences, comments, index entries and menu descriptions, without the names of nodes and files. A block of
 * code or music counts as one, unless the `original` had it too.
 */
function sentencesOf(text, original = "") {
  const blocks = [];
  const prose = text
    .replace(block, (_, _name, body) => {
      if (!original.includes(solid(body))) blocks.push(solid(body));
      return "\n\n";
    })
    .replace(structure, "\n")
    .replace(/^(?:@c )?\* .*?::/gm, "\n\n")
    .replace(/^@(?:chapter|(?:sub)*section|unnumbered\w*|appendix\w*)\b(.*)/gm, "\n\n$1\n\n")
    .replace(/@lilypond(?:file)?\s*(?:\[[^\]]*\])?\s*\{[^{}]*\}/g, "")
    .replace(/(@(?:\w*ref|url|r[a-z]{3,}|\w*image)\s*\{)[^,{}]*/g, "$1")
    .replace(/^@c /gm, "");
  return [...blocks, ...prose.split(/\n\s*\n|(?<=[.!?])\s|(?<=。)/).map(solid)].filter((one) =>
    /\p{L}/u.test(one),
  );
}

function textsOf(language) {
  const folder = join(copy, "Documentation", language);
  return new Map(
    filesBelow(folder).map((name) => [
      `Documentation/${language}/${name}`,
      readFileSync(join(folder, name), "utf8"),
    ]),
  );
}

function originalAt({ committish, original }) {
  const texts = [original, original.replace("/en/", "/")].map(
    (path) =>
      spawnSync("git", ["show", "--end-of-options", `${committish}:${path}`], {
        cwd: copy,
        encoding: "utf8",
        maxBuffer: 1 << 26,
      }).stdout,
  );
  return solid(texts.join(""));
}

/** Those of the sentences, each with its file, that the texts lack. One that stood twice must stand twice. */
function lacking(sentences, texts) {
  const counts = new Map();
  for (const one of texts.flatMap((text) => sentencesOf(text))) counts.set(one, (counts.get(one) ?? 0) + 1);
  return sentences.filter(([one]) => counts.set(one, (counts.get(one) ?? 0) - 1).get(one) < 0);
}

function state(language) {
  const { files } = JSON.parse(partbook("translations", "status", "--lang", language, "--json"));
  const sections = files.flatMap((file) => file.sections);
  const report = join(work, "report.json");
  const flags = [
    "--lang",
    language,
    "--format",
    "big",
    "--no-music",
    "--out",
    join(work, "updated-site"),
    "--report",
    report,
  ];
  spawnSync(process.execPath, [command, "build", ...flags], { cwd: copy, stdio: "ignore" });
  const { diagnostics } = JSON.parse(readFileSync(report, "utf8"));
  rmSync(report);
  const said = (wanted) =>
    diagnostics.filter(({ severity }) => severity === wanted).map(({ message }) => message);
  return {
    files,
    texts: textsOf(language),
    listed: sections.length,
    notices: sections.filter(({ notice }) => notice).length,
    skeletons: files.flatMap((file) => file.skeletons).length,
    errors: said("error"),
    warnings: said("warning"),
  };
}

function checkLanguage(language) {
  const before = state(language);
  console.log(
    `${language}: ${partbook("translations", "update", "--lang", language).trim().split("\n").at(-1)}`,
  );
  const after = state(language);
  const sentences = [...before.texts].flatMap(([path, text]) => {
    const file = before.files.find((one) => one.path === path);
    const original =
      file?.committish && after.texts.get(path) !== text && text.search(block) >= 0 ? originalAt(file) : "";
    return sentencesOf(text, original).map((one) => [one, path]);
  });
  const lost = lacking(sentences, [...after.texts.values()]);
  const inManual = [...after.texts.values()].map((text) =>
    text.replace(/^@ignore\nThe original no longer[\s\S]*?^@end ignore/gm, ""),
  );
  const figures = ["listed", "notices", "skeletons", "errors", "warnings"].map(
    (name) => `${name} ${before[name].length ?? before[name]} -> ${after[name].length ?? after[name]}`,
  );
  console.log(
    `  ${figures.join(", ")}; of ${sentences.length} sentences, ${lost.length} are lost and ${lacking(sentences, inManual).length - lost.length} have become comments`,
  );
  for (const message of new Set(after.warnings.filter((one) => !before.warnings.includes(one))))
    console.log(`  new warning: ${message}`);
  const again = partbook("translations", "update", "--lang", language, "--dry-run");
  return [
    ...lost.map(([sentence, path]) => `${path} has lost "${sentence.slice(0, 200)}"`),
    ...after.errors
      .filter((one) => !before.errors.includes(one))
      .map((message) => `${language} has a new error: ${message}`),
    ...(after.notices < before.notices && after.listed < before.listed
      ? []
      : [`${language} has no fewer outdated sections`]),
    ...(again.includes("nothing mechanical") ? [] : [`a second update of ${language} has more to do`]),
  ];
}

export function checkTranslationUpdate() {
  const tree = process.env.PARTBOOK_TREE;
  if (!tree) {
    console.log("Left out: PARTBOOK_TREE names no checkout of LilyPond");
    return [];
  }
  rmSync(copy, { recursive: true, force: true });
  mkdirSync(copy, { recursive: true });
  run("git", "clone", "--quiet", "--shared", "--no-checkout", "--", resolve(tree), ".");
  run(
    "git",
    "checkout",
    "--quiet",
    "--detach",
    execFileSync("git", ["-C", tree, "rev-parse", "HEAD"], { encoding: "utf8" }).trim(),
  );
  return languages.flatMap(checkLanguage);
}
