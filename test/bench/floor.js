// LilyPond alone: a worker per core writes each example's drawing commands, and nobody reads them.

import { readdirSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { findLilyPond } from "../../dist/engine/lilypond/installation.js";
import { costOf } from "../../dist/engine/lilypond/job.js";
import { Worker } from "../../dist/engine/lilypond/Worker.js";
import { Workshop } from "../../dist/engine/lilypond/Workshop.js";

/** `home` has the examples as complete files. */
export async function floor(home) {
  const workshop = new Workshop();
  const requests = readdirSync(home)
    .filter((name) => name.endsWith(".ly"))
    .map((name) => readFileSync(join(home, name), "utf8"))
    .sort((a, b) => costOf(a) - costOf(b))
    .map((text) => ({ folder: workshop.deposit({ text, home, folders: [home] }), home, output: "drawing" }));
  const lilypond = findLilyPond({ path: process.env.PARTBOOK_LILYPOND });
  const start = performance.now();
  await Promise.all(
    Array.from({ length: availableParallelism() }, async () => {
      const worker = new Worker(lilypond, workshop, "forks");
      await worker.ready;
      const feed = async () => {
        while (requests.length) await worker.engrave(requests.pop());
      };
      await Promise.all([feed(), feed()]);
      worker.stop();
    }),
  );
  const seconds = (performance.now() - start) / 1000;
  workshop.remove();
  return { seconds };
}
