import { basename, join } from "node:path";
import type { Outlook } from "../drawing/picture.js";
import type { Product } from "../lilypond/job.js";
import type { LogMessage } from "../lilypond/log.js";
import { digest, type Entry, entryPath, readEntry, shelvesIn, writeEntry } from "./files.js";
import type { Read } from "./reads.js";

/** Raise the number when the same music would be drawn or stored differently. */
export const pictureSection = "pictures-6";

/** What a page needs to know of an example, without its picture. */
export interface Summary extends Outlook {
  /** Equal for examples with the same source and picture. */
  id: string;
  messages: LogMessage[];
  /** How many performances its sound has. */
  playable?: number;
}

/** Stands at the key of an example that reads anything. Its picture's key also covers what those reads give. */
interface Indirection {
  reads: Read[];
}

export interface Found extends Summary, Indirection {
  load: () => Product;
  /** The file that it is loaded from. */
  entry?: string;
}

/** Digests what the reads give now. */
export type State = (reads: readonly Read[]) => string;

/** Pictures by the digest of all that went into them, on one shelf per engine. */
export class PictureCache {
  private readonly shelves: string[];

  /** Without an engine, any engine's pictures will do, the newest first. */
  constructor(cacheFolder: string, engineId: string | undefined) {
    const root = join(cacheFolder, pictureSection);
    this.shelves = (engineId ? [engineId] : shelvesIn(root)).map((name) => join(root, name));
  }

  /** That of the engine whose pictures it gives first. */
  get version(): string | undefined {
    return this.shelves[0] && /^[\d.]+/.exec(basename(this.shelves[0]))?.[0];
  }

  get(key: string, state: State): Found | undefined {
    for (const shelf of this.shelves) {
      const head = readEntry<Summary | Indirection>(entryPath(shelf, key))?.head;
      const reads = head && "reads" in head ? head.reads : [];
      const path = pathOf(shelf, key, reads, state);
      const summary = head && "reads" in head ? readEntry<Summary>(path)?.head : head;
      if (summary) return { ...summary, reads, entry: path, load: () => loadProduct(path) };
    }
    return undefined;
  }

  put(key: string, state: State, reads: Read[], summary: Summary, product: Product): Found {
    const shelf = this.shelves[0] as string;
    const path = pathOf(shelf, key, reads, state);
    writeEntry(path, summary, product);
    if (reads.length) writeEntry(entryPath(shelf, key), { reads });
    return { ...summary, reads, entry: path, load: () => loadProduct(path) };
  }
}

function pathOf(shelf: string, key: string, reads: readonly Read[], state: State): string {
  return entryPath(shelf, reads.length ? digest(key, state(reads)) : key);
}

export function loadProduct(path: string): Product {
  const entry: Entry<Summary, Product> | undefined = readEntry(path);
  if (!entry)
    throw Object.assign(new Error(`${path} left the cache during the build; build again`), {
      code: "ENOENT",
    });
  return entry.body();
}
