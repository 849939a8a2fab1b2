import { createHash, randomUUID } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { errorCode } from "../errors.js";

export function digest(...parts: (string | Uint8Array)[]): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest("hex").slice(0, 32);
}

export function defaultCacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const platformCache = process.platform === "darwin" ? join(homedir(), "Library", "Caches") : LOCALAPPDATA;
  return join(XDG_CACHE_HOME || platformCache || join(homedir(), ".cache"), "partbook");
}

/** Readers see the old file or the whole new one, even if this process dies or another writes too. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  const temporary = join(dirname(path), `.${randomUUID()}.tmp`);
  try {
    try {
      writeFileSync(temporary, content);
    } catch (error) {
      if (errorCode(error) !== "ENOENT") throw error;
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(temporary, content);
    }
    renameSync(temporary, path);
  } catch (error) {
    if (errorCode(error) !== "ENOTDIR") rmSync(temporary, { force: true });
    throw error;
  }
}

/** An entry is its checksum, a line break and JSON. */
export function writeEntry(path: string, value: unknown): void {
  const json = Buffer.from(JSON.stringify(value));
  writeAtomically(path, Buffer.concat([Buffer.from(`${digest(json)}\n`), json]));
}

/** A missing or damaged entry is simply not in the cache. */
export function readEntry<Value>(path: string): Value | undefined {
  try {
    const bytes = readFileSync(path);
    const split = bytes.indexOf("\n");
    const json = bytes.subarray(split + 1);
    return bytes.toString("latin1", 0, split) === digest(json) ? JSON.parse(json.toString()) : undefined;
  } catch {
    return undefined;
  }
}
