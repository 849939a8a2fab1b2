import { readdirSync, statSync, writeFileSync } from "node:fs";
import { isAbsolute, join, relative } from "node:path";
import { inScratchFolder } from "../cleanUp.js";
import { systemFromEps } from "../drawing/ghostscript.js";
import type { System } from "../drawing/picture.js";
import { errorMessage } from "../errors.js";
import { runProgram } from "../programs.js";
import { type Installation, isOlderSeries } from "./installation.js";
import { failure, type Job, type Outcome, timeoutCause } from "./job.js";
import { readLeftover } from "./leftovers.js";
import { readLog } from "./log.js";

/** An EPS file does not say its staff size; this is a staff space at the default one. */
const defaultUnit = 4.98;

function nameOnPath(path: string, folders: readonly string[]): string | undefined {
  if (path === "example.ly") return "";
  return folders
    .map((folder) => relative(folder, path))
    .find((name) => isAbsolute(path) && !name.startsWith(".."));
}

/** Each \book has its own name, so only the order of writing tells the order of the files. */
function written(folder: string, pattern: RegExp): string[] {
  return readdirSync(folder)
    .filter((name) => pattern.test(name))
    .map((name) => join(folder, name))
    .sort((a, b) => statSync(a).mtimeMs - statSync(b).mtimeMs || a.localeCompare(b, "en", { numeric: true }));
}

/** Engraves through LilyPond's documented EPS output: a process per example, and no use of internals. */
export function engravePublicly(lilypond: Installation, job: Job): Promise<Outcome> {
  const { seconds, sandbox, env } = lilypond;
  return inScratchFolder(async (folder) => {
    writeFileSync(join(folder, "example.ly"), job.text);
    const format = isOlderSeries(lilypond.version, "2.23")
      ? ["-dbackend=eps", "--ps"]
      : ["-dseparate-page-formats=eps"];
    const flags = [
      "--loglevel=WARN",
      ...job.folders.map((one) => `--include=${one}`),
      ...lilypond.flags,
      ...format,
    ];
    const run = await runProgram(lilypond.path, [...flags, "example.ly"], { folder, seconds, sandbox, env });
    const messages = readLog(run.log, (path) => nameOnPath(path, job.folders));
    if (run.timedOut) return failure(messages, timeoutCause(seconds), true);
    if (run.failure) return failure(messages, `LilyPond ${run.failure}`);
    const pages = written(folder, /-\d+\.eps$/);
    const systems: System[] = [];
    try {
      for (const file of pages.length ? pages : written(folder, /\.preview\.eps$/)) {
        systems.push({ ...(await systemFromEps(file, lilypond)), unit: defaultUnit });
      }
    } catch (error) {
      return failure(messages, errorMessage(error));
    }
    const midi = written(folder, /\.midi?$/).map((file) => readLeftover(file).toString("base64"));
    const log = job.folders.reduce((text, one) => text.replaceAll(`${one}/`, ""), run.log);
    return { product: { picture: { systems, glyphs: {} }, midi, log }, messages, reads: [] };
  });
}
