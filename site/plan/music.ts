/** Examples between threads. The main thread has the one Engraver, and tasks ask it. */
import type { Engravers } from "../../builder/project/Examples.js";
import { loadProduct } from "../../engine/cache/PictureCache.js";
import type { Engraving } from "../../engine/Engraver.js";
import type { Installation } from "../../engine/lilypond/installation.js";
import type { Job, Product } from "../../engine/lilypond/job.js";
import { type Finished, outcomeOf, type Unfit } from "../../engine/lilypond/outcome.js";
import type { Task } from "./tasks.js";

/** Its picture comes along only if the cache does not have it. */
export type PlainEngraving = Omit<Engraving, "load"> & { product?: Product };

export function toPlainEngraving({ load, ...engraving }: Engraving): PlainEngraving {
  return { ...engraving, product: engraving.entry ? undefined : load?.() };
}

function fromPlainEngraving({ product, ...engraving }: PlainEngraving): Engraving {
  const { entry } = engraving;
  return { ...engraving, load: entry ? () => loadProduct(entry) : product && (() => product) };
}

export function draw(finished: Finished, { build }: Task): Promise<Unfit> {
  return outcomeOf(finished, build.machine.lilypond() as Installation);
}

/** A message costs more than looking a picture up, so jobs go in bunches; the first are small, to get LilyPond started. */
const largestBunch = 128;

/** Stands for the Engraver in a task. */
export class TaskEngraver implements Engravers {
  private queued: Job[] = [];
  private bunch = 1;
  private asked: { jobs: Job[]; answers: Promise<PlainEngraving[]> } | undefined;

  constructor(private readonly task: Task) {}

  get version(): string | undefined {
    return this.task.build.engraver().version;
  }

  queue(job: Job): void {
    if (this.queued.push(job) < this.bunch) return;
    this.flush();
    this.bunch = Math.min(largestBunch, 2 * this.bunch);
  }

  flush(): void {
    if (this.queued.length > 0) this.task.tell("queue", this.queued);
    this.queued = [];
  }

  /** The jobs that are asked for in one go make one request. */
  async engrave(job: Job): Promise<Engraving> {
    if (!this.asked) {
      const jobs: Job[] = [];
      const answers = Promise.resolve().then(() => {
        this.asked = undefined;
        return this.task.ask("engrave", jobs);
      });
      this.asked = { jobs, answers };
    }
    const { jobs, answers } = this.asked;
    const place = jobs.push(job) - 1;
    return fromPlainEngraving((await answers)[place] as PlainEngraving);
  }
}
