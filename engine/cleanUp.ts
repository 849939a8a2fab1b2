import { mkdtempSync, realpathSync, rmSync } from "node:fs";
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

/** Its path has no links in it, so that programs name it as we do; on macOS the usual one has. */
export function scratchFolder(): { path: string; remove: () => void } {
  const path = mkdtempSync(join(realpathSync(tmpdir()), "partbook-"));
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
