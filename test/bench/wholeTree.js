// The whole tree: its memory, how busy the main thread is, and what more cores would give.
import { spawn } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { textIfAny } from "../../dist/site/output/manifest.js";
import { tree } from "../conformance/corpus.js";
import { folder, fresh, row } from "./measure.js";
import { predict, shares } from "./predict.js";

/** Of a process and all below it. A page that several share counts once. */
function megabytesBelow(root) {
  const parents = readdirSync("/proc")
    .filter((name) => /^\d+$/.test(name))
    .map((id) => [id, /\) \S (\d+)/.exec(textIfAny(`/proc/${id}/stat`))?.[1]]);
  const below = (own) => [own, ...parents.flatMap(([id, parent]) => (parent === own ? below(id) : []))];
  const sizes = below(`${root}`).map(
    (id) => /^Pss: +(\d+)/m.exec(textIfAny(`/proc/${id}/smaps_rollup`))?.[1] ?? 0,
  );
  return sizes.reduce((sum, size) => sum + size / 1024, 0);
}

async function traced(name, formats) {
  const places = { out: fresh(`whole/${name}`), cache: join(folder, "whole/cache") };
  const [options, path] = [{ path: tree, jobs: 2, formats, ...places }, join(folder, `whole/${name}.json`)];
  const script = join(import.meta.dirname, "traced.js");
  const child = spawn(process.execPath, [script, JSON.stringify(options), path], { stdio: "inherit" });
  let megabytes = 0;
  const sampler = setInterval(() => {
    megabytes = Math.max(megabytes, megabytesBelow(child.pid));
  }, 500);
  const status = await new Promise((done) => child.on("close", done));
  clearInterval(sampler);
  if (status !== 0) throw new Error(`the build of ${tree} has errors`);
  return { ...JSON.parse(readFileSync(path, "utf8")), megabytes };
}

export async function timeWholeTree() {
  fresh("whole");
  const cold = await traced("all");
  row(
    "The tree, cold, three formats, two jobs: GB of all processes",
    cold,
    undefined,
    cold.megabytes / 1000,
    { most: 3 },
  );
  for (const [cores, target] of [[2], [8], [16, { most: 0.2 }]]) {
    const predicted = predict(cold, cores);
    const name = `Prediction for ${cores} cores, against the time measured on two`;
    row(name, predicted, { seconds: cold.seconds }, predicted.seconds / cold.seconds, target);
  }
  const warm = await traced("html", ["split", "big"]);
  row(
    "The tree's HTML, music cached: the main thread's busy share",
    warm,
    undefined,
    warm.busy / warm.seconds,
    { most: 0.25 },
  );
  console.error(
    `Seconds of the cold tree: ${shares(cold)
      .map(([kind, sum]) => `${kind} ${sum.toFixed(1)}`)
      .join(", ")}`,
  );
}
