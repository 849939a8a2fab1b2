// LilyPond alone: a worker per core writes each example's drawing commands, and nobody reads them.

import { readdirSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { findLilyPond } from "../../dist/engine/lilypond/installation.js";
import { costOf } from "../../dist/engine/lilypond/job.js";
import { Worker } from "../../dist/engine/lilypond/Worker.js";
import { Workshop } from "../../dist/engine/lilypond/Workshop.js";

/** `folder` has the examples as complete files. */
export async function floor(folder) {
  const workshop = new Workshop();
  const tickets = readdirSync(folder)
    .filter((name) => name.endsWith(".ly"))
    .map((name) => readFileSync(join(folder, name), "utf8"))
    .sort((a, b) => costOf(a) - costOf(b))
    .map((text) => workshop.deposit({ text, folders: [folder] }));
  const lilypond = findLilyPond();
  const start = performance.now();
  await Promise.all(
    Array.from({ length: availableParallelism() }, async (_, index) => {
      const worker = new Worker(lilypond, workshop, `worker${index}`);
      await worker.ready;
      const feed = async () => {
        while (tickets.length) await worker.engrave(tickets.pop());
      };
      await Promise.all([feed(), feed()]);
      worker.stop();
    }),
  );
  const seconds = (performance.now() - start) / 1000;
  workshop.remove();
  return { seconds };
}
