import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { errorCode } from "./errors.js";

/** What must be undone if this process ends early. */
const cleanUps = new Set<() => void>();

process.on("exit", () => {
  for (const cleanUp of [...cleanUps].reverse()) cleanUp();
});

/** What another thread can undo for one that was ended. */
export type Leftover = { process: number } | { folder: string };

let witness: ((leftover: Leftover, isThere: boolean) => void) | undefined;

/** A thread's own clean-ups do not run when it is ended, so it tells what it has to one that lives on. */
export function reportLeftovers(to: NonNullable<typeof witness>): void {
  witness = to;
}

export function undo(leftover: Leftover): void {
  try {
    if ("folder" in leftover) rmSync(leftover.folder, { recursive: true, force: true, maxRetries: 3 });
    else process.kill(leftover.process, "SIGKILL");
  } catch (error) {
    if (errorCode(error) !== "ESRCH") throw error;
  }
}

/** Runs `cleanUp` when the process exits, unless the returned function has run it before. */
export function atExit(cleanUp: () => void, leftover?: Leftover): () => void {
  cleanUps.add(cleanUp);
  if (leftover) witness?.(leftover, true);
  return () => {
    if (!cleanUps.delete(cleanUp)) return;
    cleanUp();
    if (leftover) witness?.(leftover, false);
  };
}

/** Its path has no links in it, so that programs name it as we do; on macOS the usual one has. */
export function scratchFolder(): { path: string; remove: () => void } {
  const path = mkdtempSync(join(realpathSync(tmpdir()), "partbook-"));
  const leftover = { folder: path };
  return { path, remove: atExit(() => undo(leftover), leftover) };
}

/** Lends `work` an empty folder. */
export async function inScratchFolder<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
  const scratch = scratchFolder();
  try {
    return await work(scratch.path);
  } finally {
    scratch.remove();
  }
}
