import type { ChildProcess } from "node:child_process";
import { existsSync, renameSync } from "node:fs";
import { constants } from "node:os";
import { basename, join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { atExit } from "../cleanUp.js";
import { longestLog, startProgram } from "../programs.js";
import { driverFlags, schemeString, tuning } from "./driver.js";
import type { Installation } from "./installation.js";
import { timeoutCause } from "./job.js";
import { includeFlags, ownFile, slashed, type Workshop } from "./Workshop.js";
import type { Isolation, Output, Way } from "./ways.js";

export interface Request {
  /** The example's folder in the workshop. */
  folder: string;
  home: string;
  output: Output;
  /** It is Partbook's own, so that the user's settings and time limit do not apply. */
  isOwn?: boolean;
}

/** How an example ended: by itself, abnormally (with the cause), or with the worker before it started. */
export type Ending = { seconds: number; cause?: string; isCrash?: boolean } | "unstarted";

export interface Start {
  /** The best that this LilyPond offers; absent if it ended before it was ready. */
  way?: Way;
  /** It took its options, and the driver began. */
  hasBegun: boolean;
  log: string;
}

const startSeconds = 120;
const trialSeconds = 30;

function signalName(signal: number): string {
  return Object.entries(constants.signals).find(([, value]) => value === signal)?.[0] ?? `signal ${signal}`;
}

interface Running {
  pid?: number;
  /** By this thread's clock, and by the worker's own, which is right also if this thread was busy. */
  start: [here: number, there: number];
  timedOut: boolean;
  stop: () => void;
}

/** One LilyPond that runs the driver, and takes examples in the order given. */
export class Worker {
  readonly ready: Promise<Start>;
  /** Where the example stands while LilyPond works on it. */
  readonly current: string;
  readonly startTime = Date.now();
  isAlive = true;
  /** How many processes have engraved its examples. */
  processCount = 0;
  private lastPid: number | undefined;
  private readonly process: ChildProcess;
  private readonly waiting: (Request & { done: (ending: Ending) => void })[] = [];
  private running: Running | undefined;

  constructor(
    private readonly lilypond: Installation,
    workshop: Workshop,
    best: Isolation,
  ) {
    const folder = workshop.newFolder("worker");
    this.current = join(folder, "current");
    // Previews then come as EPS files from every back end, and LilyPond has no need of Ghostscript.
    const flags = [
      "--loglevel=WARN",
      "--formats=ps",
      "-dseparate-page-formats=eps",
      ...includeFlags(this.current),
    ];
    this.process = startProgram(lilypond.path, [...flags, ...driverFlags(lilypond, best), ownFile], {
      folder,
      env: { ...tuning(lilypond), ...lilypond.env },
      sandbox: lilypond.sandbox,
      writable: workshop.path,
    });
    // A failure to start or to take input also shows as "close".
    this.process.on("error", () => {}).stdin?.on("error", () => {});
    this.ready = new Promise((settle) => this.listen(settle));
  }

  /** How many examples it has been given and has not finished. */
  get load(): number {
    return this.waiting.length;
  }

  engrave(request: Request): Promise<Ending> {
    if (!this.isAlive) return Promise.resolve("unstarted");
    this.send(request);
    return new Promise((done) => this.waiting.push({ ...request, done }));
  }

  stop(): void {
    this.process.kill("SIGKILL");
    this.running?.stop();
  }

  private secondsFor(request: Request | undefined): number {
    return request?.isOwn ? trialSeconds : this.lilypond.seconds;
  }

  private send(request: Request): void {
    const { folder, home, output, isOwn } = request;
    const paths = [`../${basename(folder)}`, slashed(home)].map(schemeString);
    const limits = [this.secondsFor(request), this.lilypond.megabytes].map(Math.ceil);
    this.process.stdin?.write(`(${[...paths, output, isOwn ? "#f" : "#t", ...limits].join(" ")})\n`);
  }

  private listen(settle: (start: Start) => void): void {
    const timer = setTimeout(() => this.stop(), startSeconds * 1000);
    let output: Output | undefined;
    let log = "";
    this.process.stderr?.setEncoding("utf8").on("data", (chunk: string) => {
      if (log.length < longestLog) log += chunk;
    });
    createInterface(this.process.stdout as Readable).on("line", (line) => {
      const [, event, value = "", clock] = /^partbook (\w+) (\S+) (\S+)$/.exec(line) ?? [];
      if (event === "begun") output = value as Output;
      if (event === "started") this.watch(Number(value), Number(clock));
      if (event === "retired") this.isAlive = false;
      if (event === "finished" || event === "retired") this.finish(Number(value), Number(clock));
      if (event !== "ready") return;
      clearTimeout(timer);
      settle({ way: { isolation: value as Isolation, output: output as Output }, hasBegun: true, log });
    });
    this.process.on("close", (status, signal) => {
      clearTimeout(timer);
      this.isAlive = false;
      settle({ hasBegun: output !== undefined, log });
      const [last] = this.waiting;
      if (this.running && last) {
        this.running.stop();
        if (existsSync(this.current)) renameSync(this.current, last.folder);
        // Behind bubblewrap or a shell, a signal shows in the status.
        this.finish(signal ? constants.signals[signal] : Math.max(0, (status ?? 0) - 128));
      }
      for (const { done } of this.waiting.splice(0)) done("unstarted");
    });
  }

  private watch(pid: number, clock: number): void {
    if (pid !== this.lastPid) this.processCount++;
    this.lastPid = pid;
    const timer = setTimeout(() => {
      // If this thread was busy, the news that the example finished in time is still unread.
      setImmediate(() => {
        if (this.running !== running) return;
        running.timedOut = true;
        running.stop();
      });
    }, this.secondsFor(this.waiting[0]) * 1000);
    const stop = atExit(() => {
      clearTimeout(timer);
      try {
        // A process id from inside the sandbox means nothing out here.
        if (running.pid && this.lilypond.sandbox) this.process.kill("SIGKILL");
        else if (running.pid) process.kill(running.pid, "SIGKILL");
      } catch {
        // It has just ended by itself.
      }
    });
    const running: Running = { pid, start: [performance.now() / 1000, clock], timedOut: false, stop };
    this.running = running;
  }

  private finish(signal: number, clock?: number): void {
    const { SIGALRM, SIGXFSZ } = constants.signals;
    const request = this.waiting.shift();
    let ending = {};
    if (signal === SIGALRM || (this.running?.timedOut && (signal || !this.isAlive)))
      ending = { cause: timeoutCause(this.secondsFor(request)) };
    else if (signal === SIGXFSZ)
      ending = { cause: "the example wrote more than 256 MB to its log or another file" };
    else if (signal) ending = { cause: `LilyPond crashed (${signalName(signal)})`, isCrash: true };
    const [here, there] = this.running?.start ?? [0, 0];
    const seconds = clock === undefined ? performance.now() / 1000 - here : clock - there;
    if (this.running) this.running.pid = undefined;
    this.running?.stop();
    this.running = undefined;
    request?.done({ ...ending, seconds });
  }
}
