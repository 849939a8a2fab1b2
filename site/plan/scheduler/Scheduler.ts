import { channel } from "node:diagnostics_channel";
import { Lane, nextTurn, type Perform } from "./Lane.js";
import { fromFailure, type Report, settle, ThreadError, type Turn } from "./messages.js";
import { type Demands, type Entry, Queue } from "./Queue.js";
import { Thread, type ThreadStart } from "./Thread.js";

export interface SchedulerOptions {
  jobs: number;
  /** For all tasks together. */
  megabytes: number;
  /** Runs a task on the main thread. */
  perform: Perform;
  /** What tasks may ask for, by name. */
  services: object;
  /** Absent: all runs on the main thread. */
  threadStart?: () => ThreadStart;
  /** Hears how many cores the tasks have. */
  onLoad(cores: number): void;
}

/** A thread takes about as long to start as this much source text takes to parse. */
const worthThreads = 1_000_000;

/** The benchmark takes its task times from here. */
const trace = channel("partbook:scheduler");

/**
 * Runs tasks, no more than `jobs` at a time. A task that waits for something gives up its core and its thread, and
 * goes on in the same thread when its answer is there.
 */
export class Scheduler {
  private readonly queue: Queue;
  private readonly started = new Map<number, Entry & { lane: Lane | Thread }>();
  private readonly byKey = new Map<string, Promise<unknown>>();
  private readonly main: Lane;
  private readonly threads = new Set<Thread>();
  /** The tasks that have their turn. */
  private readonly running = new Set<number>();
  private readonly unfinished = new Set<Promise<unknown>>();
  private count = 0;
  private bytes = 0;
  private stopped: { reason: unknown } | undefined;

  constructor(private readonly options: SchedulerOptions) {
    this.queue = new Queue(options.jobs, options.megabytes);
    this.main = new Lane(options.perform, (report) => this.hear(report));
  }

  get usesThreads(): boolean {
    const { threadStart, jobs } = this.options;
    return threadStart !== undefined && jobs > 1 && this.bytes >= worthThreads;
  }

  run(kind: string, input: unknown, demands: Demands = {}): Promise<unknown> {
    if (this.stopped) return Promise.reject(this.stopped.reason);
    const key = demands.key === undefined ? undefined : `${kind} ${demands.key}`;
    const known = key && this.byKey.get(key);
    if (known) return known;
    const result = new Promise((done, fail) =>
      this.queue.add({ ...demands, id: this.count++, kind, input, answers: [], done, fail }),
    );
    if (key) this.byKey.set(key, result);
    const ended: Promise<unknown> = result.catch(() => {}).then(() => this.unfinished.delete(ended));
    this.unfinished.add(ended);
    if (!demands.staysOnMain) this.bytes += demands.bytes ?? 0;
    // Tasks come in bunches, and the largest should start first.
    setImmediate(() => this.dispatch());
    return result;
  }

  /** Starts nothing more. Tasks in threads end at once, and those on the main thread when they next ask for something. */
  stop(reason: unknown): void {
    this.stopped ??= { reason };
    for (const entry of this.queue.clear()) entry.fail(this.stopped.reason);
    for (const thread of this.threads) void thread.stop();
  }

  /** Waits until nothing runs any more. */
  async close(): Promise<void> {
    this.stop(new Error("the build has ended"));
    await Promise.all(this.unfinished);
  }

  private dispatch(): void {
    const { queue, running, started } = this;
    while (running.size < this.options.jobs) {
      const busy = new Set([...running].map((id) => started.get(id)?.lane));
      const isFree = (lane: Lane | Thread): boolean => lane === this.main || !busy.has(lane);
      const resumed = [...started.values()].find(
        ({ id, lane, answers }) => answers.length > 0 && !running.has(id) && isFree(lane),
      );
      const entry = resumed ?? queue.next([...started.values()]);
      if (!entry) break;
      try {
        this.giveTurn(entry, resumed?.lane ?? this.laneFor(entry, isFree));
      } catch (error) {
        entry.fail(error);
        this.stop(error);
      }
    }
    this.options.onLoad(running.size);
  }

  private giveTurn(entry: Entry, lane: Lane | Thread): void {
    const { id, kind, input, answers } = entry;
    const start = this.started.has(id) ? undefined : { kind, input };
    const turn: Turn = { task: id, start, answers: answers.splice(0) };
    if (lane === this.main) setImmediate(() => lane.give(turn));
    else lane.give(turn);
    this.started.set(id, Object.assign(entry, { lane }));
    this.running.add(id);
    trace.publish({ turn, entry });
  }

  /** A large task avoids the threads where others wait, since only one of them could go on at a time. */
  private laneFor({ staysOnMain, megabytes }: Entry, isFree: (lane: Thread) => boolean): Lane | Thread {
    if (staysOnMain || !this.usesThreads) return this.main;
    const load = (thread: Thread): number =>
      [...this.started.values()].reduce(
        (sum, one) => sum + (one.lane === thread ? (one.megabytes ?? 1) : 0),
        0,
      );
    const free = [...this.threads].filter(isFree);
    const [best] = megabytes ? free.sort((a, b) => load(a) - load(b)) : free;
    const isFit = best && (!megabytes || load(best) === 0 || this.threads.size >= this.options.jobs);
    return isFit ? best : this.startThread();
  }

  private startThread(): Thread {
    const thread: Thread = new Thread(
      this.options.threadStart?.() as ThreadStart,
      (report) => this.hear(report),
      (cause) => this.bury(thread, cause),
    );
    this.threads.add(thread);
    return thread;
  }

  private hear(report: Report): void {
    const entry = this.started.get(report.task);
    if (!entry) return;
    trace.publish({ report });
    if (report.type === "ask") return void this.answer(entry, report);
    this.running.delete(entry.id);
    if (report.type === "end") {
      this.started.delete(entry.id);
      if (report.failure) entry.fail(fromFailure(report.failure));
      else entry.done(report.value);
    }
    // What the task has asked for, or brought, may be ready in a moment.
    setImmediate(() => this.dispatch());
  }

  private async answer(entry: Entry, { request, service, words }: Report & { type: "ask" }): Promise<void> {
    const services = this.options.services as Record<string, (...words: unknown[]) => unknown>;
    const answer = await settle(() => {
      if (this.stopped) throw this.stopped.reason;
      return service === nextTurn ? undefined : services[service]?.(...words);
    });
    if (request !== undefined) entry.answers.push({ request, ...answer });
    else if (answer.failure) this.stop(fromFailure(answer.failure));
    this.dispatch();
  }

  /** Any of its tasks may be the cause, so each gets a second try with the memory to itself. */
  private bury(thread: Thread, cause: string): void {
    this.threads.delete(thread);
    for (const { lane, ...entry } of [...this.started.values()]) {
      if (lane !== thread) continue;
      this.started.delete(entry.id);
      this.running.delete(entry.id);
      if (this.stopped) entry.fail(this.stopped.reason);
      else if (entry.isRetry)
        entry.fail(new ThreadError(`the task "${entry.kind}" was tried twice, and its thread ${cause}`));
      else {
        const megabytes = entry.megabytes && this.options.megabytes;
        this.queue.add({ ...entry, id: this.count++, answers: [], megabytes, isRetry: true });
      }
    }
    this.dispatch();
  }
}
