import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { command, work } from "../conformance/corpus.js";

export const folder = join(work, "bench");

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

export const partbook = (...words) => timed([[process.execPath, command, ...words]]);

export async function median(count, measure) {
  const results = [];
  for (let turn = 0; turn < count; turn++) results.push(await measure());
  return results.sort((a, b) => a.seconds - b.seconds)[count >> 1];
}

function shown({ seconds, megabytes }) {
  return `${seconds.toFixed(seconds < 10 ? 2 : 1)} s${megabytes ? `, ${Math.round(megabytes)} MB` : ""}`;
}

/** Prints a row of the table. `target` has the `least` or the `most` that the ratio may be. */
export function row(name, ours, other, ratio, { least = 0, most = Infinity }) {
  const isMet = ratio >= least && ratio <= most;
  const target = least ? `at least ${least}` : `at most ${most}`;
  console.log(
    `| ${name} | ${shown(ours)} | ${shown(other)} | ${ratio.toFixed(2)} | ${target}${isMet ? "" : ": missed"} |`,
  );
  if (!isMet) process.exitCode = 1;
}

export const faster = (name, ours, peer, least) =>
  row(name, ours, peer, peer.seconds / ours.seconds, { least });
