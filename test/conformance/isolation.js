// Every example must give the same bytes in any order as in a process of its own.
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { digest } from "../../dist/engine/cache/files.js";
import { compose } from "../../dist/engine/compose.js";
import { findLilyPond } from "../../dist/engine/lilypond/installation.js";
import { Pool } from "../../dist/engine/lilypond/Pool.js";
import { build } from "../../dist/index.js";
import { kinds } from "../support/meddling.js";
import { tree, work } from "./corpus.js";

/** One in this many also gets a LilyPond that was started for it alone. */
const restartEvery = 40;

/** What a cold build of the tree asks of its pool. Nothing is engraved. */
async function jobsOfTree() {
  const jobs = new Map();
  const { engrave } = Pool.prototype;
  Pool.prototype.engrave = async (job) => {
    jobs.set(job.text, job);
    return { messages: [], reads: [], since: 0 };
  };
  const place = join(work, "isolation");
  await build({ path: tree, formats: ["big"], out: join(place, "site"), cache: join(place, "cache") });
  Pool.prototype.engrave = engrave;
  return [...jobs.values()].sort((a, b) => (a.text < b.text ? -1 : 1));
}

function generatedJobs(version) {
  return Object.values(kinds)
    .flat()
    .map((music) => compose(music, {}, { lineWidth: 120, exampleIndent: 0 }, version).text)
    .map((text) => ({ text, folders: [], home: work }));
}

/** By job, the digest of its picture and MIDI. The seed decides the order. */
async function engraveAll(lilypond, jobs, isolation, seed) {
  const start = performance.now();
  const pool = new Pool(lilypond, availableParallelism(), () => {}, { isolation, output: "drawing" });
  const results = await Promise.all(
    jobs.map(async (job) => {
      const place = Number.parseInt(digest(`${seed}`, job.text).slice(0, 8), 16);
      const { product } = await pool.engrave({ ...job, rank: 0 }, place);
      return [job, product && digest(JSON.stringify([product.picture, product.midi]))];
    }),
  );
  const seconds = Math.round((performance.now() - start) / 1000);
  console.log(
    `${pool.way.isolation}, order ${seed}: ${jobs.length} examples in ${pool.processCount} processes, ${seconds} s`,
  );
  pool.close();
  return new Map(results);
}

export async function checkIsolation() {
  const lilypond = findLilyPond({ path: process.env.PARTBOOK_LILYPOND });
  const [own, generated] = [await jobsOfTree(), generatedJobs(lilypond.version)];
  const jobs = [...own, ...generated];
  console.log(
    `LilyPond ${lilypond.version}: ${own.length} examples of the manuals, ${generated.length} generated`,
  );
  const apart = await engraveAll(lilypond, jobs, "apart", 0);
  const faults = own.filter((job) => !apart.get(job)).map((job) => `an example fails:\n${job.text}`);
  const sample = [...own.filter((_, index) => index % restartEvery === 0), ...generated];
  for (const [chosen, isolation, seed] of [
    ...[1, 2, 3].map((seed) => [jobs, "forks", seed]),
    [sample, "once", 0],
  ]) {
    const results = await engraveAll(lilypond, chosen, isolation, seed);
    const unlike = chosen.filter((job) => results.get(job) !== apart.get(job));
    // One that reads the clock differs from itself, also alone.
    const again = unlike.length ? await engraveAll(lilypond, unlike, "apart", 0) : apart;
    const differing = unlike.filter((job) => again.get(job) === apart.get(job));
    console.log(
      `  ${differing.length} differ, and ${unlike.length - differing.length} differ from run to run`,
    );
    faults.push(
      ...differing.map(({ text }) => `${isolation}, order ${seed}: this example differs:\n${text}`),
    );
  }
  return faults;
}
