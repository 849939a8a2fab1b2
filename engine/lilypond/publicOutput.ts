import { readdirSync, statSync, writeFileSync } from "node:fs";
import { isAbsolute, join, relative } from "node:path";
import { systemFromEps } from "../drawing/ghostscript.js";
import type { System } from "../drawing/picture.js";
import { errorMessage } from "../errors.js";
import { runProgram, scratchFolder } from "../programs.js";
import { type Installation, isOlderSeries } from "./installation.js";
import { failure, type Job, type Outcome, timeoutCause } from "./job.js";
import { readLog } from "./log.js";

/** An EPS file does not say its staff size; this is a staff space at the default one. */
const defaultUnit = 4.98;

function nameOnPath(path: string, folders: readonly string[]): string | undefined {
  if (path === "example.ly") return "";
  return folders
    .map((folder) => relative(folder, path))
    .find((name) => isAbsolute(path) && !name.startsWith(".."));
}

/** Engraves through LilyPond's documented EPS output: a process per example, and no use of internals. */
export async function engravePublicly(lilypond: Installation, job: Job): Promise<Outcome> {
  const scratch = scratchFolder();
  try {
    writeFileSync(join(scratch.path, "example.ly"), job.text);
    const format = isOlderSeries(lilypond.version, "2.23")
      ? ["-dbackend=eps", "--ps"]
      : ["-dseparate-page-formats=eps"];
    const flags = [
      "--loglevel=WARN",
      ...job.folders.map((folder) => `--include=${folder}`),
      ...lilypond.flags,
      ...format,
    ];
    const run = await runProgram(lilypond.path, [...flags, "example.ly"], {
      folder: scratch.path,
      seconds: lilypond.seconds,
    });
    const messages = readLog(run.log, (path) => nameOnPath(path, job.folders));
    if (run.timedOut) return failure(messages, timeoutCause(lilypond.seconds), true);
    if (run.failure) return failure(messages, `LilyPond ${run.failure}`);
    // Each \book has its own name, so only the order of writing tells the order of the systems.
    const files = readdirSync(scratch.path)
      .filter((name) => /-\d+\.eps$/.test(name))
      .map((name) => join(scratch.path, name))
      .sort(
        (a, b) => statSync(a).mtimeMs - statSync(b).mtimeMs || a.localeCompare(b, "en", { numeric: true }),
      );
    const systems: System[] = [];
    try {
      for (const file of files)
        systems.push({ ...(await systemFromEps(file, lilypond.seconds)), unit: defaultUnit });
    } catch (error) {
      return failure(messages, errorMessage(error));
    }
    return { picture: { systems, glyphs: {} }, messages, reads: [] };
  } finally {
    scratch.remove();
  }
}
