import type { ChildProcess } from "node:child_process";
import { copyFileSync, mkdirSync } from "node:fs";
import { constants } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { fileURLToPath } from "node:url";
import { atExit } from "../cleanUp.js";
import { startProgram } from "../programs.js";
import type { Installation } from "./installation.js";
import { timeoutCause } from "./job.js";
import type { Ticket, Workshop } from "./Workshop.js";

/** How an example's process ended: by itself, abnormally (with the cause), or with the worker, before or after it started. */
export type Ending = { cause?: string; isCrash?: boolean } | "unstarted" | "lost";

const startSeconds = 120;

/** With Guile 3, each child would compile the same Scheme to machine code again, and huge pages make forking cheaper. */
const tuning = { GUILE_JIT_THRESHOLD: "-1", GLIBC_TUNABLES: "glibc.malloc.hugetlb=1" };

function signalName(signal: number): string {
  return Object.entries(constants.signals).find(([, value]) => value === signal)?.[0] ?? `signal ${signal}`;
}

/** One long-lived LilyPond that runs `driver.scm`, and takes examples in the order given. */
export class Worker {
  /** LilyPond's data folder once the warm-up has been drawn; undefined if the driver does not work. */
  readonly ready: Promise<string | undefined>;
  isAlive = true;
  private readonly process: ChildProcess;
  private readonly waiting: ((ending: Ending) => void)[] = [];
  private child: { stop: () => void; timedOut: boolean; pid?: number } | undefined;

  constructor(
    private readonly lilypond: Installation,
    workshop: Workshop,
    /** Its own folder in the workshop, which holds the warm-up. */
    readonly room: string,
  ) {
    const folder = join(workshop.path, room);
    mkdirSync(folder);
    for (const name of ["driver.scm", "warm-up.ly"]) {
      copyFileSync(fileURLToPath(new URL(name, import.meta.url)), join(folder, name));
    }
    const flags = [
      "--loglevel=WARN",
      ...workshop.includeFlags,
      ...lilypond.flags,
      "-e",
      '(primitive-load "driver.scm")',
    ];
    this.process = startProgram(lilypond.path, flags, {
      folder,
      env: { ...tuning, ...lilypond.env },
      sandbox: lilypond.sandbox,
      writable: workshop.path,
    });
    this.process.stderr?.resume();
    // A failure to start or to take input also shows as "close".
    this.process.on("error", () => {}).stdin?.on("error", () => {});
    this.ready = new Promise((settle) => {
      const timer = setTimeout(() => this.stop(), startSeconds * 1000);
      createInterface(this.process.stdout as Readable).on("line", (line) => {
        const [, event, value = ""] = /^partbook (\w+) (.*)$/.exec(line) ?? [];
        if (event === "started") this.watch(Number(value));
        if (event === "finished") this.finish(Number(value));
        if (event !== "ready") return;
        clearTimeout(timer);
        settle(decodeURIComponent(value));
      });
      this.process.on("close", () => {
        clearTimeout(timer);
        this.isAlive = false;
        settle(undefined);
        if (this.child?.timedOut) this.finish(constants.signals.SIGALRM);
        this.child?.stop();
        for (const [index, done] of this.waiting.splice(0).entries()) done(index ? "unstarted" : "lost");
      });
    });
  }

  /** How many examples it has been given and has not finished. */
  get load(): number {
    return this.waiting.length;
  }

  engrave({ room, name, isHarmless }: Ticket & { isHarmless: boolean }): Promise<Ending> {
    this.process.stdin?.write(
      `${isHarmless ? "shared" : "alone"} ${Math.ceil(this.lilypond.megabytes)} ../${room} ${name} ${Math.ceil(this.lilypond.seconds)}\n`,
    );
    return new Promise((done) => this.waiting.push(done));
  }

  private watch(pid: number): void {
    const timer = setTimeout(() => {
      // If this thread was busy, the news that the child finished in time is still unread.
      setImmediate(() => {
        if (this.child !== child) return;
        child.timedOut = true;
        child.stop();
      });
    }, this.lilypond.seconds * 1000);
    const stop = atExit(() => {
      clearTimeout(timer);
      try {
        // A process id from inside the sandbox means nothing out here.
        if (child.pid && this.lilypond.sandbox) this.process.kill("SIGKILL");
        else if (child.pid) process.kill(child.pid, "SIGKILL");
      } catch {
        // It has just ended by itself.
      }
    });
    const child: NonNullable<Worker["child"]> = { pid, timedOut: false, stop };
    this.child = child;
  }

  private finish(signal: number): void {
    const { SIGALRM, SIGXFSZ } = constants.signals;
    let ending: Ending = {};
    if (signal === SIGALRM || (signal && this.child?.timedOut))
      ending = { cause: timeoutCause(this.lilypond.seconds) };
    else if (signal === SIGXFSZ)
      ending = { cause: "the example wrote more than 256 MB to its log or another file" };
    else if (signal) ending = { cause: `LilyPond crashed (${signalName(signal)})`, isCrash: true };
    if (this.child) this.child.pid = undefined;
    this.child?.stop();
    this.child = undefined;
    this.waiting.shift()?.(ending);
  }

  stop(): void {
    this.process.kill("SIGKILL");
    this.child?.stop();
  }
}
