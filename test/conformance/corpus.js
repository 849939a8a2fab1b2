import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";

export const project = resolve(import.meta.dirname, "../..");
export const shared = resolve(process.env.PARTBOOK_SHARED ?? join(project, "../shared"));
export const corpus = join(shared, "corpus/lilypond-2.24.1");
/** A checkout of LilyPond for the engine that PARTBOOK_LILYPOND names, in the corpus's place. */
export const tree = process.env.PARTBOOK_TREE ? resolve(process.env.PARTBOOK_TREE) : corpus;
export const command = join(project, "dist/cli/main.js");
export const work = resolve(process.env.PARTBOOK_WORK ?? join(project, "out/conformance"));
export const site = join(work, "site");

if (!existsSync(corpus)) {
  console.error(`${corpus} is missing. Set PARTBOOK_SHARED to the folder with corpus/ and tools/.`);
  process.exit(2);
}

export function officialDocs(...languages) {
  return execFileSync(join(shared, "tools/official-docs"), languages, { encoding: "utf8" })
    .trim()
    .split("\n")
    .at(-1);
}

export function compareHtml(...words) {
  const { stdout, status } = spawnSync(join(shared, "tools/compare-html"), words, {
    encoding: "utf8",
    maxBuffer: 1 << 26,
  });
  return { lines: stdout.trim().split("\n"), status };
}

/** Builds with the user's cache, and returns the report. */
export function build(path, out, ...flags) {
  mkdirSync(work, { recursive: true });
  const report = join(work, "report.json");
  const { status, stderr } = spawnSync(
    process.execPath,
    [command, "build", path, "--out", out, "--report", report, ...flags],
    { encoding: "utf8", maxBuffer: 1 << 26 },
  );
  if (status !== 0)
    throw new Error(
      `the build of ${path} ended with status ${status}:\n${stderr
        .split("\n")
        .filter((line) => line.includes("error: "))
        .join("\n")}`,
    );
  return JSON.parse(readFileSync(report, "utf8"));
}

let built;
export function buildCorpus() {
  built ??= build(corpus, site);
  return built;
}
