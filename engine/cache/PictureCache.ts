import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { Picture } from "../drawing/picture.js";
import type { LogMessage } from "../lilypond/log.js";
import { contentsDigest } from "./dependencies.js";
import { digest, readEntry, writeEntry } from "./files.js";

/** Raise this when the same music would be drawn or stored differently. */
const drawingVersion = 1;

export interface CachedPicture {
  picture: Picture;
  messages: LogMessage[];
}

/** Stands at the key of an example that computes the names of files it reads. */
interface Indirection {
  reads: string[];
}

export interface Found extends CachedPicture {
  id: string;
}

/** Pictures by the digest of all that went into them, on one shelf per engine. */
export class PictureCache {
  private readonly shelves: string[];

  /** Without an engine, any engine's pictures will do, the newest first. */
  constructor(cacheFolder: string, engineId: string | undefined) {
    const root = join(cacheFolder, `pictures-${drawingVersion}`);
    this.shelves = (engineId ? [engineId] : shelvesIn(root)).map((name) => join(root, name));
  }

  get(key: string, folders: readonly string[]): Found | undefined {
    for (const shelf of this.shelves) {
      let id = key;
      let entry = readEntry<CachedPicture | Indirection>(pathOf(shelf, id));
      if (entry && "reads" in entry) {
        id = digest(key, contentsDigest(entry.reads, folders));
        entry = readEntry<CachedPicture>(pathOf(shelf, id));
      }
      if (entry) return { ...entry, id };
    }
    return undefined;
  }

  /** `reads` are the files that the example read and its key does not cover. */
  put(key: string, folders: readonly string[], reads: string[], entry: CachedPicture): Found {
    const shelf = this.shelves[0] as string;
    const id = reads.length ? digest(key, contentsDigest(reads, folders)) : key;
    writeEntry(pathOf(shelf, id), entry);
    if (reads.length) writeEntry(pathOf(shelf, key), { reads });
    return { ...entry, id };
  }
}

function pathOf(shelf: string, id: string): string {
  return join(shelf, id.slice(0, 2), id.slice(2));
}

/** The engines that a cache folder has entries for, the newest version first. */
export function shelvesIn(root: string): string[] {
  try {
    return readdirSync(root).sort((a, b) => b.localeCompare(a, "en", { numeric: true }));
  } catch {
    return [];
  }
}
