import { createHash, hash, randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { errorCode } from "../errors.js";

export function digest(...parts: (string | Uint8Array)[]): string {
  // Most are short texts, for which setting a hash up costs more than the hashing.
  if (parts.every((part) => typeof part === "string"))
    return hash("sha256", parts.map((part) => `${part.length}:${part}`).join("")).slice(0, 32);
  const sum = createHash("sha256");
  for (const part of parts) sum.update(`${part.length}:`).update(part);
  return sum.digest("hex").slice(0, 32);
}

export function defaultCacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const platformCache = process.platform === "darwin" ? join(homedir(), "Library", "Caches") : LOCALAPPDATA;
  return join(XDG_CACHE_HOME || platformCache || join(homedir(), ".cache"), "partbook");
}

/** Readers see the old file or the whole new one, even if this process dies or another writes too. */
function writeAtomically(path: string, content: string | Uint8Array): void {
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

export interface Entry<Head, Body> {
  head: Head;
  /** Parsed on demand. */
  body: () => Body;
}

/** An entry is three lines: the checksum of the rest, and its head and body as JSON. */
export function writeEntry(path: string, head: unknown, body: unknown = null): void {
  const json = Buffer.from(`${JSON.stringify(head)}\n${JSON.stringify(body)}`);
  writeAtomically(path, Buffer.concat([Buffer.from(`${digest(json)}\n`), json]));
}

/** A missing or damaged entry is simply not in the cache. */
export function readEntry<Head, Body = null>(path: string): Entry<Head, Body> | undefined {
  try {
    const bytes = readFileSync(path);
    const start = bytes.indexOf("\n") + 1;
    const split = bytes.indexOf("\n", start);
    if (bytes.toString("latin1", 0, start - 1) !== digest(bytes.subarray(start))) return undefined;
    return {
      head: JSON.parse(bytes.toString("utf8", start, split)),
      body: () => JSON.parse(bytes.toString("utf8", split)),
    };
  } catch {
    return undefined;
  }
}

export function entryPath(shelf: string, key: string): string {
  return join(shelf, key.slice(0, 2), key.slice(2));
}

/** The engines that a section of the cache has entries for, the newest version first. Sandboxed ones are not trusted. */
export function shelvesIn(section: string): string[] {
  try {
    const names = readdirSync(section).filter((name) => !name.endsWith("-sandbox"));
    return names.sort((a, b) => b.localeCompare(a, "en", { numeric: true }));
  } catch {
    return [];
  }
}
