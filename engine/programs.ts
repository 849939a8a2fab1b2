import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { accessSync, constants } from "node:fs";
import { delimiter, resolve } from "node:path";
import { atExit } from "./cleanUp.js";
import { errorCode } from "./errors.js";
import { isFile } from "./source/searchPath.js";

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return isFile(path);
  } catch {
    return false;
  }
}

/** A name with a folder in it is taken as it is; any other is looked up on PATH. */
export function findProgram(name: string): string | undefined {
  const folders = /[\\/]/.test(name) ? ["."] : (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  const endings = process.platform === "win32" ? [".exe", ""] : [""];
  return folders
    .flatMap((folder) => endings.map((ending) => resolve(folder, name + ending)))
    .find(isExecutable);
}

/** Ghostscript has other names on Windows. */
export function findGhostscript(): string | undefined {
  return (process.platform === "win32" ? ["gswin64c", "gswin32c", "gs"] : ["gs"])
    .map(findProgram)
    .find(Boolean);
}

/** Rewrites a command so that it runs with fewer rights. */
export interface Confinement {
  wrap(program: string, flags: readonly string[], folder: string, writable: string): [string, string[]];
}

export interface Start {
  folder?: string;
  /** An undefined value takes the variable away. */
  env?: Record<string, string | undefined>;
  sandbox?: Confinement;
  /** Where a sandboxed program may write; by default, `folder`. */
  writable?: string;
}

/** Messages in English, so that we can read them, and file names in UTF-8. macOS long lacked the plain locale. */
const locale = { LANGUAGE: "en", LC_ALL: process.platform === "darwin" ? "en_US.UTF-8" : "C.UTF-8" };

/** Starts a program that will not outlive this process. */
export function startProgram(program: string, flags: readonly string[], start: Start = {}): ChildProcess {
  const { folder = ".", sandbox, writable = folder } = start;
  const inherited = sandbox ? { PATH: "/usr/local/bin:/usr/bin:/bin", HOME: "/tmp" } : process.env;
  const env = { ...inherited, ...locale, ...start.env };
  const [command, words] = sandbox?.wrap(program, flags, folder, writable) ?? [program, flags];
  const child = spawn(command, words, { cwd: folder, env });
  child.on(
    "close",
    atExit(() => child.kill("SIGKILL"), child.pid ? { process: child.pid } : undefined),
  );
  return child;
}

export interface Run {
  output: Buffer;
  /** The start of its standard error. */
  log: string;
  /** How it failed, as the end of a sentence about the program. */
  failure?: string;
  timedOut: boolean;
}

export const longestLog = 1 << 18;

function startFailure(error: Error): string {
  return errorCode(error) === "ENOENT" ? "is not installed" : `could not start (${error.message})`;
}

function endFailure(status: number | null, signal: string | null): string | undefined {
  if (status === 0) return undefined;
  return signal ? `was ended by ${signal}` : `ended with status ${status}`;
}

export function runProgram(
  program: string,
  flags: readonly string[],
  { seconds, input, ...start }: Start & { seconds: number; input?: string | Uint8Array },
): Promise<Run> {
  return new Promise((done) => {
    const child = startProgram(program, flags, start);
    const output: Buffer[] = [];
    let log = "";
    let failure: string | undefined;
    let timedOut = false;
    const timer = setTimeout(() => {
      failure = `did not finish within ${seconds} s`;
      timedOut = true;
      child.kill("SIGKILL");
      // A grandchild may hold the pipes open.
      child.stdout?.destroy();
      child.stderr?.destroy();
    }, seconds * 1000);
    child.stdin?.on("error", () => {}).end(input);
    child.stdout?.on("data", (chunk: Buffer) => output.push(chunk));
    child.stderr?.setEncoding("utf8").on("data", (chunk: string) => {
      if (log.length < longestLog) log += chunk;
    });
    child.on("error", (error) => {
      failure = startFailure(error);
    });
    child.on("close", (status, signal) => {
      clearTimeout(timer);
      done({ output: Buffer.concat(output), log, failure: failure ?? endFailure(status, signal), timedOut });
    });
  });
}

/** For questions that a program answers at once, such as its version. */
export function runProgramSync(
  program: string,
  flags: readonly string[],
  env: Record<string, string> = {},
): Run {
  const { stdout, stderr, error, status, signal } = spawnSync(program, flags, {
    env: { ...process.env, ...locale, ...env },
    // The first start of LilyPond on a system may have to scan all fonts.
    timeout: 120_000,
    maxBuffer: 1 << 26,
  });
  const failure = error ? startFailure(error) : endFailure(status, signal);
  return {
    output: stdout ?? Buffer.alloc(0),
    log: String(stderr ?? ""),
    failure,
    timedOut: errorCode(error) === "ETIMEDOUT",
  };
}
