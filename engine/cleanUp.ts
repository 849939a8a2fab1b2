import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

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

/** Lends `work` an empty folder. */
export async function inScratchFolder<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
  const scratch = scratchFolder();
  try {
    return await work(scratch.path);
  } finally {
    scratch.remove();
  }
}
