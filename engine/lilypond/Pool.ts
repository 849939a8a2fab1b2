import { basename, join } from "node:path";
import { systemFromEps } from "../drawing/ghostscript.js";
import { UnknownGlyphError } from "../drawing/glyphs.js";
import { errorMessage } from "../errors.js";
import type { Installation } from "./installation.js";
import { failure, type Job, type Outcome } from "./job.js";
import { engravePublicly } from "./publicOutput.js";
import { Worker } from "./Worker.js";
import { slotCount, type Ticket, Workshop } from "./Workshop.js";

interface Queued {
  job: Job;
  cost: number;
  done: (outcome: Promise<Outcome>) => void;
}

/**
 * While much is queued, a worker holds this many examples ahead, so that it stays busy while this
 * thread parses or renders.
 */
const lookAhead = 8;

/** Hands examples to LilyPond workers, the longest first. */
export class Pool {
  /** The most urgent stands last. */
  private readonly queue: Queued[] = [];
  private workers: Worker[] = [];
  private readonly ready = new Set<Worker>();
  private workshop: Workshop | undefined;
  private dataFolder = "";
  private started = 0;
  private hasFastPath = true;
  private isClosed = false;
  /** Examples that are being engraved through the public output. */
  private slowCount = 0;

  constructor(
    readonly lilypond: Installation,
    private readonly size: number,
    private readonly notify: (notice: string) => void,
  ) {}

  /** `cost` is any measure that grows with the time needed. */
  engrave(job: Job, cost: number): Promise<Outcome> {
    return new Promise((done) => {
      const isLessUrgent = (other: Queued): boolean =>
        ((other.job.rank ?? 0) - (job.rank ?? 0) || cost - other.cost) > 0;
      this.queue.splice(this.queue.findLastIndex(isLessUrgent) + 1, 0, { job, cost, done });
      this.dispatch();
    });
  }

  /** Starts a LilyPond before there is work for it. */
  warmUp(): void {
    if (this.hasFastPath && !this.workers.some((worker) => worker.isAlive)) this.startWorker();
  }

  close(): void {
    this.isClosed = true;
    for (const worker of this.workers) worker.stop();
    this.workshop?.remove();
  }

  private dispatch(): void {
    if (this.isClosed) return;
    this.workers = this.workers.filter((worker) => worker.isAlive);
    // A second LilyPond takes longer to start than the first needs for a few examples.
    const wanted = Math.min(this.size, Math.ceil(this.queue.length / 4));
    while (this.hasFastPath && this.workers.length < wanted) this.startWorker();
    while (this.queue.length > 0) {
      const limit = Math.min(lookAhead, Math.ceil(this.queue.length / (4 * this.size)));
      const [worker] = this.workers
        .filter((one) => this.ready.has(one) && one.load < limit)
        .sort((a, b) => a.load - b.load);
      if (!worker && (this.hasFastPath || this.slowCount >= this.size)) return;
      const { job, done } = this.queue.pop() as Queued;
      done(
        worker && job.folders.length <= slotCount ? this.engraveFast(worker, job) : this.engraveSlowly(job),
      );
    }
  }

  private startWorker(): void {
    this.workshop ??= new Workshop();
    const worker = new Worker(this.lilypond, this.workshop, `worker${this.started++}`);
    this.workers.push(worker);
    void worker.ready.then((dataFolder) => {
      if (this.isClosed) return;
      if (dataFolder && this.probe(worker, dataFolder)) this.ready.add(worker);
      else this.leaveFastPath(worker);
      this.dispatch();
    });
  }

  /** The warm-up has music and text, so drawing it tries the hooks and both kinds of glyph. */
  private probe(worker: Worker, dataFolder: string): boolean {
    this.dataFolder = dataFolder;
    try {
      const recording = this.workshop?.recording(
        { room: worker.room, name: "warm-up" },
        this.fontFolders([]),
      );
      return recording?.postscript.length === 0 && Object.keys(recording.picture.glyphs).length > 10;
    } catch {
      return false;
    }
  }

  private leaveFastPath(worker: Worker): void {
    worker.stop();
    if (!this.hasFastPath) return;
    this.hasFastPath = false;
    this.notify(
      `LilyPond ${this.lilypond.version} does not work with Partbook's fast driver; ` +
        "using its public EPS output instead, which is much slower",
    );
  }

  private fontFolders(folders: readonly string[]): string[] {
    return [...folders, join(this.dataFolder, "fonts", "otf")];
  }

  private async engraveSlowly(job: Job): Promise<Outcome> {
    this.slowCount++;
    try {
      return await engravePublicly(this.lilypond, job);
    } finally {
      this.slowCount--;
      this.dispatch();
    }
  }

  private async engraveFast(worker: Worker, job: Job): Promise<Outcome> {
    const workshop = this.workshop as Workshop;
    const ticket = workshop.deposit(job);
    const ending = await worker.engrave(ticket);
    this.dispatch();
    try {
      if (this.isClosed) return failure([], "the build was stopped");
      if (ending === "unstarted") return await this.engrave(job, Infinity);
      if (ending === "lost") return await this.engraveSlowly(job);
      // LilyPond may crash on what earlier examples left in memory, so the example gets a second try by itself.
      if (ending.isCrash && ticket.isHarmless) return await this.engrave({ ...job, isAlone: true }, Infinity);
      if (ending.cause) return failure(workshop.log(ticket).messages, ending.cause, true);
      return await this.draw(workshop, ticket, job);
    } catch (error) {
      if (error instanceof UnknownGlyphError) return await this.engraveSlowly(job);
      throw error;
    } finally {
      workshop.discard(ticket);
    }
  }

  private async draw(workshop: Workshop, ticket: Ticket, job: Job): Promise<Outcome> {
    const { messages, log } = workshop.log(ticket);
    const recording = workshop.recording(ticket, this.fontFolders(job.folders));
    if (!recording) return failure(messages, "LilyPond stopped before the end of the example");
    try {
      for (const [system, eps] of recording.postscript) {
        const { bounds, body, glyphs } = await systemFromEps(
          join(workshop.path, ticket.room, basename(eps)),
          this.lilypond,
        );
        Object.assign(system, { bounds, body, glyphs });
      }
    } catch (error) {
      return failure(messages, errorMessage(error));
    }
    const reads = recording.filesRead
      .filter((path) => !path.startsWith(this.dataFolder) && !path.startsWith("/usr/share/fonts/"))
      .map((path) => workshop.nameOf(path, ticket) ?? path)
      .filter(Boolean);
    const product = { picture: recording.picture, midi: workshop.midi(ticket, recording.midiCount), log };
    return { product, messages, reads: [...new Set(reads)] };
  }
}
