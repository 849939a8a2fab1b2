import { join } from "node:path";
import type { Product } from "../lilypond/job.js";
import type { LogMessage } from "../lilypond/log.js";
import { contentsDigest } from "./dependencies.js";
import { digest, type Entry, entryPath, readEntry, shelvesIn, writeEntry } from "./files.js";

/** Raise the number when the same music would be drawn or stored differently. */
export const pictureSection = "pictures-1";

/** What a page needs to know of an example, without its picture. */
export interface Summary {
  /** In points; absent if nothing was drawn. */
  size?: { width: number; height: number };
  messages: LogMessage[];
}

/** Stands at the key of an example that computes the names of files it reads. */
interface Indirection {
  reads: string[];
}

export interface Found extends Summary, Indirection {
  id: string;
  path: string;
}

/** Pictures by the digest of all that went into them, on one shelf per engine. */
export class PictureCache {
  private readonly shelves: string[];

  /** Without an engine, any engine's pictures will do, the newest first. */
  constructor(cacheFolder: string, engineId: string | undefined) {
    const root = join(cacheFolder, pictureSection);
    this.shelves = (engineId ? [engineId] : shelvesIn(root)).map((name) => join(root, name));
  }

  get(key: string, folders: readonly string[]): Found | undefined {
    for (const shelf of this.shelves) {
      const head = readEntry<Summary | Indirection>(entryPath(shelf, key))?.head;
      const reads = head && "reads" in head ? head.reads : [];
      const id = idOf(key, reads, folders);
      const summary = head && "reads" in head ? readEntry<Summary>(entryPath(shelf, id))?.head : head;
      if (summary) return { ...summary, id, reads, path: entryPath(shelf, id) };
    }
    return undefined;
  }

  /** `reads` are the files that the example read and its key does not cover. */
  put(key: string, folders: readonly string[], reads: string[], summary: Summary, product: Product): Found {
    const shelf = this.shelves[0] as string;
    const id = idOf(key, reads, folders);
    writeEntry(entryPath(shelf, id), summary, product);
    if (reads.length) writeEntry(entryPath(shelf, key), { reads });
    return { ...summary, id, reads, path: entryPath(shelf, id) };
  }
}

function idOf(key: string, reads: readonly string[], folders: readonly string[]): string {
  return reads.length ? digest(key, contentsDigest(reads, folders)) : key;
}

export function loadProduct(path: string): Product {
  const entry: Entry<Summary, Product> | undefined = readEntry(path);
  if (!entry)
    throw Object.assign(new Error(`${path} left the cache during the build; build again`), {
      code: "ENOENT",
    });
  return entry.body();
}
