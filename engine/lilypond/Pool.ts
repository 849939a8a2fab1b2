import { Observer, type Read } from "../cache/reads.js";
import type { Installation } from "./installation.js";
import { type Job, type Outcome, withCause } from "./job.js";
import { type Draw, outcomeOf } from "./outcome.js";
import { type Passed, runTrial } from "./trial.js";
import { type Start, Worker } from "./Worker.js";
import { slotCount, Workshop } from "./Workshop.js";
import { bestWay, lesserOf, lesserOutput, noticeOf, type Output, saferWay, type Way } from "./ways.js";

interface Attempt {
  job: Job;
  draw?: Draw;
  /** By default, the best that the engine has. */
  output?: Output;
  hasCrashed?: boolean;
}

interface Queued extends Attempt {
  cost: number;
  done: (outcome: Outcome | Promise<Outcome>) => void;
}

/**
 * While much is queued, a worker holds this many examples ahead, so that it stays busy while this
 * thread parses or renders.
 */
const lookAhead = 8;

function failure(cause: string): Outcome {
  return { messages: withCause([], cause), reads: [], since: 0, seconds: 0 };
}

/** Hands examples to LilyPond workers, the longest first. */
export class Pool {
  /** The most urgent stands last. */
  private readonly queue: Queued[] = [];
  private workers: Worker[] = [];
  private readonly ready = new Set<Worker>();
  private workshop: Workshop | undefined;
  private isProven = false;
  private ceded = 0;
  private early: { reads: Read[]; time: number } | undefined;
  /** Why no example can be engraved. */
  private refusal: string | undefined;

  /** `way` is the best to try, and later the one that has passed its trial. */
  constructor(
    readonly lilypond: Installation,
    private readonly size: number,
    private readonly notify: (notice: string) => void,
    public way: Way = bestWay,
  ) {}

  /** False once the engine, or a file that its options loaded, has changed under the workers. */
  get isCurrent(): boolean {
    const { early, lilypond } = this;
    const place = { home: lilypond.root, folders: [lilypond.root] };
    return !this.refusal && !(early && new Observer().changedSince(early.reads, place, early.time));
  }

  /** How many processes have engraved its examples. */
  get processCount(): number {
    return [...this.ready].reduce((sum, worker) => sum + worker.processCount, 0);
  }

  /** `cost` is any measure that grows with the time needed. */
  engrave(job: Job, cost: number, draw?: Draw): Promise<Outcome> {
    if (job.folders.length > slotCount)
      return Promise.resolve(failure(`the search path has more than ${slotCount} folders`));
    return this.enqueue({ job, draw }, cost);
  }

  /** Leaves this many of its cores to other work. The examples that a worker holds are finished first. */
  cede(cores: number): void {
    const isFreed = cores < this.ceded;
    this.ceded = cores;
    if (isFreed) this.dispatch();
  }

  /** Has this many workers running, but no more than its size, before there is work for them. */
  warmUp(count = 1): void {
    this.workers = this.workers.filter((worker) => worker.isAlive);
    while (!this.refusal && this.workers.length < Math.min(count, this.size)) this.startWorker();
  }

  /** Gives back the memory of the workers that have nothing to do. Others start when there is work. */
  stopIdle(): void {
    const idle = this.workers.filter((worker) => this.ready.has(worker) && worker.load === 0);
    for (const worker of idle) worker.stop();
    this.workers = this.workers.filter((worker) => !idle.includes(worker));
  }

  close(): void {
    this.refusal = "the build was stopped";
    for (const worker of this.workers) worker.stop();
    this.workshop?.remove();
  }

  private enqueue(attempt: Attempt, cost: number): Promise<Outcome> {
    return new Promise((done) => {
      const isLessUrgent = (other: Queued): boolean =>
        ((other.job.rank ?? 0) - (attempt.job.rank ?? 0) || cost - other.cost) > 0;
      this.queue.splice(this.queue.findLastIndex(isLessUrgent) + 1, 0, { ...attempt, cost, done });
      this.dispatch();
    });
  }

  private dispatch(): void {
    const { refusal, queue } = this;
    if (refusal) for (const { done } of queue.splice(0)) done(failure(refusal));
    this.workers = this.workers.filter((worker) => worker.isAlive);
    const isOnce = this.way.isolation === "once";
    // A second LilyPond takes longer to start than the first needs for a few examples.
    const cores = this.size - this.ceded;
    const wanted = Math.min(cores, isOnce ? queue.length : Math.ceil(queue.length / 4));
    while (this.workers.length < wanted) this.startWorker();
    while (queue.length > 0) {
      const limit = isOnce ? 1 : Math.min(lookAhead, Math.ceil(queue.length / (4 * this.size)));
      const [worker] = this.workers
        .filter((one, index) => index < cores && this.ready.has(one) && one.load < limit)
        .sort((a, b) => a.load - b.load);
      if (!worker) return;
      const { done, ...attempt } = queue.pop() as Queued;
      done(this.attempt(worker, attempt));
    }
  }

  private startWorker(): void {
    this.workshop ??= new Workshop(!this.lilypond.sandbox);
    const worker = new Worker(this.lilypond, this.workshop, this.way.isolation);
    this.workers.push(worker);
    void this.admit(worker, this.workshop, this.way)
      .catch(() => false)
      .then((isFit) => {
        if (isFit) this.ready.add(worker);
        else worker.stop();
        this.workers = this.workers.filter((one) => isFit || one !== worker);
        this.dispatch();
      });
  }

  /** Whether the worker can take examples. If not, the next one will be started in a safer way. */
  private async admit(worker: Worker, workshop: Workshop, asked: Way): Promise<boolean> {
    const start = await worker.ready;
    if (start.way && this.isProven) return start.way.isolation === this.way.isolation;
    const offered = start.way && { ...start.way, output: lesserOf(start.way.output, asked.output) };
    const passed =
      offered && (await runTrial(worker, workshop, this.lilypond, offered, this.queue.at(-1)?.draw));
    // Another worker's trial may have decided meanwhile.
    if (!this.refusal && this.way === asked) {
      if (passed) this.adopt(passed, worker.startTime);
      else this.giveUp(offered ?? asked, start);
    }
    // A LilyPond for one example has spent itself on the trial.
    return passed?.way.isolation === this.way.isolation && this.way.isolation !== "once";
  }

  /** Turns to the next safer way, or refuses all examples if there is none. */
  private giveUp(failed: Way, { hasBegun, log }: Start): void {
    const safer = hasBegun && saferWay(failed);
    const { flags } = this.lilypond;
    const options = flags.length ? ` with the options ${flags.join(" ")}` : "";
    if (safer) [this.way, this.isProven] = [safer, false];
    else this.refusal = `LilyPond does not start${options}: ${log.trim().split("\n").at(-1)}`;
  }

  private adopt({ way, earlyReads }: Passed, time: number): void {
    this.way = way;
    this.isProven = true;
    this.early ??= { reads: earlyReads, time };
    const notice = noticeOf(way, this.lilypond.version);
    if (notice) this.notify(notice);
  }

  private async attempt(worker: Worker, attempt: Attempt): Promise<Outcome> {
    const workshop = this.workshop as Workshop;
    const { job, output = this.way.output, hasCrashed } = attempt;
    const request = { folder: workshop.deposit(job), home: job.home, output };
    // The clock rounds down, and files' times do not.
    const since = Date.now() + 1;
    const ending = await worker.engrave(request);
    this.dispatch();
    try {
      if (ending === "unstarted" || this.refusal) return await this.enqueue(attempt, Infinity);
      // The system may have killed it for want of memory, or an earlier example in its turn may be the cause.
      if (ending.isCrash && !hasCrashed)
        return await this.enqueue({ ...attempt, hasCrashed: true }, Infinity);
      const finished = { ...request, ...ending, job, since, current: worker.current };
      const { isUnfit, ...outcome } = await (attempt.draw?.(finished) ?? outcomeOf(finished, this.lilypond));
      const lesser = isUnfit && lesserOutput[output];
      return lesser ? await this.enqueue({ ...attempt, output: lesser }, Infinity) : outcome;
    } finally {
      workshop.discard(request.folder);
    }
  }
}
