import { type ChildProcess, spawn } from "node:child_process";
import { accessSync, constants, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { errorCode } from "./errors.js";
import { isFile } from "./source/searchPath.js";

/** What must be undone if this process ends early. */
const cleanUps = new Set<() => void>();

process.on("exit", () => {
  for (const cleanUp of [...cleanUps].reverse()) cleanUp();
});

/** Runs `cleanUp` when the process exits, unless the returned function has run it before. */
export function atExit(cleanUp: () => void): () => void {
  cleanUps.add(cleanUp);
  return () => {
    if (cleanUps.delete(cleanUp)) cleanUp();
  };
}

export function scratchFolder(): { path: string; remove: () => void } {
  const path = mkdtempSync(join(tmpdir(), "partbook-"));
  return { path, remove: atExit(() => rmSync(path, { recursive: true, force: true, maxRetries: 3 })) };
}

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

/** Starts a program that will not outlive this process. Its messages are in English, so we can read them. */
export function startProgram(program: string, flags: readonly string[], folder?: string): ChildProcess {
  const env = { ...process.env, LANGUAGE: "en", LC_ALL: "C.UTF-8" };
  const child = spawn(program, flags, { cwd: folder, env });
  child.on(
    "close",
    atExit(() => child.kill("SIGKILL")),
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

export function runProgram(
  program: string,
  flags: readonly string[],
  { folder, seconds }: { folder?: string; seconds: number },
): Promise<Run> {
  return new Promise((done) => {
    const child = startProgram(program, flags, folder);
    const output: Buffer[] = [];
    let log = "";
    let failure: string | undefined;
    let timedOut = false;
    const timer = setTimeout(() => {
      failure = `did not finish within ${seconds} s`;
      timedOut = true;
      child.kill("SIGKILL");
    }, seconds * 1000);
    child.stdin?.end();
    child.stdout?.on("data", (chunk: Buffer) => output.push(chunk));
    child.stderr?.setEncoding("utf8").on("data", (chunk: string) => {
      if (log.length < longestLog) log += chunk;
    });
    child.on("error", (error) => {
      failure = errorCode(error) === "ENOENT" ? "is not installed" : `could not start (${error.message})`;
    });
    child.on("close", (status, signal) => {
      clearTimeout(timer);
      if (status !== 0) failure ??= signal ? `was ended by ${signal}` : `ended with status ${status}`;
      done({ output: Buffer.concat(output), log, failure, timedOut });
    });
  });
}
