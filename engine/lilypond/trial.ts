import { readFileSync } from "node:fs";
import { isAbsolute } from "node:path";
import type { Read } from "../cache/reads.js";
import type { Installation } from "./installation.js";
import type { Job, Outcome } from "./job.js";
import { type Draw, outcomeOf } from "./outcome.js";
import type { Worker } from "./Worker.js";
import type { Workshop } from "./Workshop.js";
import { lesserOutput, type Output, type Way } from "./ways.js";

export interface Passed {
  way: Way;
  /** What the code among the engine's options has read. */
  earlyReads: Read[];
}

/** What `driver/trial.ly` must give. */
function isWhole({ product, reads }: Outcome, output: Output): boolean {
  if (!product || !reads.some(([, name]) => name === "trial.ily")) return false;
  const { systems, glyphs } = product.picture;
  return (
    systems.length === 2 &&
    product.midi.length === 1 &&
    (output !== "drawing" || Object.keys(glyphs).length > 10)
  );
}

/**
 * Engraves an example that needs all that others will, just as they will be. Gives the way with the best output
 * that draws it, and undefined if there is none or the worker dies or hangs.
 */
export async function runTrial(
  worker: Worker,
  workshop: Workshop,
  lilypond: Installation,
  { isolation, output: best }: Way,
  draw: Draw = (finished) => outcomeOf(finished, lilypond),
): Promise<Passed | undefined> {
  // Nothing is safer than this, so the user's examples must speak for themselves.
  if (isolation === "once" && best === "eps") return { way: { isolation, output: best }, earlyReads: [] };
  const job: Job = {
    text: readFileSync(new URL("driver/trial.ly", import.meta.url), "utf8"),
    overrides: new Map([["trial.ily", 'words = "Trial of new fonts"']]),
    home: lilypond.root,
    folders: [...lilypond.foldersBefore(lilypond.root), lilypond.root],
  };
  for (let output: Output | undefined = best; output; output = lesserOutput[output]) {
    const request = { folder: workshop.deposit(job), home: job.home, output, isOwn: true };
    const ending = await worker.engrave(request);
    if (ending === "unstarted" || ending.cause) return undefined;
    const outcome = await draw({ ...request, ...ending, job, current: worker.current, since: 0 });
    workshop.discard(request.folder);
    if (isWhole(outcome, output))
      return { way: { isolation, output }, earlyReads: outcome.reads.filter(([, name]) => isAbsolute(name)) };
  }
  return undefined;
}
