import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { command, work } from "../conformance/corpus.js";

export const folder = join(work, "bench");

/** The command of another checkout, built, to hold this one against. */
export const earlier =
  process.env.PARTBOOK_BEFORE && resolve(process.env.PARTBOOK_BEFORE, "dist/cli/main.js");

/** An empty folder. */
export function fresh(name) {
  rmSync(join(folder, name), { recursive: true, force: true });
  mkdirSync(join(folder, name), { recursive: true });
  return join(folder, name);
}

/** Runs commands in turn. The memory is the peak of the largest single process. */
export function timed(commands, options = {}) {
  const result = { seconds: 0, megabytes: 0 };
  const report = join(folder, "time.txt");
  // What an earlier step wrote or removed must not be written out during this one.
  spawnSync("sync");
  for (const words of commands) {
    const start = performance.now();
    const { status, stderr } = spawnSync("time", ["-f", "%M", "-o", report, ...words], {
      encoding: "utf8",
      maxBuffer: 1 << 28,
      ...options,
    });
    result.seconds += (performance.now() - start) / 1000;
    if (status !== 0)
      throw new Error(`${words.join(" ")} ended with status ${status}:\n${stderr?.slice(-2000)}`);
    result.megabytes = Math.max(result.megabytes, Number(readFileSync(report, "utf8")) / 1024);
  }
  return result;
}

export const runWith = (program, ...words) => timed([[process.execPath, program, ...words]]);
export const partbook = (...words) => runWith(command, ...words);

const middle = (results) => results.toSorted((a, b) => a.seconds - b.seconds)[results.length >> 1];

/** The median of each measure. They take turns, so that a slow minute of the machine costs all alike. */
export async function medians(count, ...measures) {
  const results = measures.map(() => []);
  for (let turn = 0; turn < count; turn++)
    for (const [index, measure] of measures.entries()) results[index].push(await measure());
  return results.map(middle);
}

export const median = async (count, measure) => (await medians(count, measure))[0];

function shown(result) {
  if (!result) return "";
  const { seconds, megabytes } = result;
  return `${seconds.toFixed(seconds < 10 ? 2 : 1)} s${megabytes ? `, ${Math.round(megabytes)} MB` : ""}`;
}

/** Prints a row of the table. A target has the `least` or the `most` that the figure may be. */
export function row(name, ours, other, figure, { least = 0, most = Infinity } = {}) {
  const isMet = figure >= least && figure <= most;
  const target = least ? `at least ${least}` : most < Infinity ? `at most ${most}` : "";
  console.log(
    `| ${name} | ${shown(ours)} | ${shown(other)} | ${figure.toFixed(2)} | ${target}${isMet ? "" : ": missed"} |`,
  );
  if (!isMet) process.exitCode = 1;
}

export const faster = (name, ours, peer, least) =>
  row(name, ours, peer, peer.seconds / ours.seconds, { least });
