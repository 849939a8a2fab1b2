/** Looks after the cache folder. Only the sections that Partbook names are ever touched. */
import { readdirSync, statSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { readEntry } from "../engine/cache/files.js";
import { pictureSection } from "../engine/cache/PictureCache.js";
import { engineSection } from "../engine/lilypond/installation.js";
import { scriptSection } from "../engine/lilypond/scripts.js";
import { namesIn } from "../engine/source/searchPath.js";
import { bitmapSection } from "../site/formats/pictures.js";
import { Folder } from "../site/output/Folder.js";
import { catalogSection } from "../site/plan/Catalogs.js";
import { recordSection } from "../site/plan/PartRecords.js";
import { statusSection } from "../site/translations/section.js";
import { historySection } from "../translations/pastOriginals.js";

const sections = [
  pictureSection,
  engineSection,
  scriptSection,
  bitmapSection,
  catalogSection,
  recordSection,
  historySection,
  statusSection,
];

interface CacheFile {
  path: string;
  section: string;
  bytes: number;
  /** When it was last read or written, in milliseconds. */
  used: number;
}

export interface Amount {
  entries: number;
  bytes: number;
}

function filesOf(folder: string): CacheFile[] {
  const kind = (name: string): string | undefined => /^([a-z]+)-\d+$/.exec(name)?.[1];
  return namesIn(folder)
    .filter((name) => sections.some((section) => kind(section) === kind(name)))
    .filter((name) => new Folder(folder).kindOf(name) === "folder")
    .flatMap((section) =>
      readdirSync(join(folder, section), { recursive: true, withFileTypes: true }).flatMap((entry) => {
        const path = join(entry.parentPath, entry.name);
        const status =
          entry.isFile() && /^(?:[\da-f]{30}|\..*\.tmp)$/.test(entry.name)
            ? statSync(path, { throwIfNoEntry: false })
            : undefined;
        return status
          ? [{ path, section, bytes: status.size, used: Math.max(status.atimeMs, status.mtimeMs) }]
          : [];
      }),
    );
}

function amountOf(files: readonly CacheFile[]): Amount {
  return { entries: files.length, bytes: files.reduce((sum, { bytes }) => sum + bytes, 0) };
}

function remove(folder: string, files: readonly CacheFile[]): Amount {
  const cache = new Folder(folder);
  for (const { path } of files) cache.remove(relative(folder, path).replaceAll(sep, "/"));
  return amountOf(files);
}

export function cacheStats(folder: string): Amount & { sections: Record<string, Amount> } {
  const files = filesOf(folder);
  const names = [...new Set(files.map(({ section }) => section))];
  return {
    ...amountOf(files),
    sections: Object.fromEntries(
      names.map((name) => [name, amountOf(files.filter(({ section }) => section === name))]),
    ),
  };
}

const day = 86_400_000;
/** A temporary file this young may belong to a build that is running. */
const youngest = 3_600_000;

/** Removes what other versions of Partbook stored, what was not used for `days`, and then the least recently used beyond `mostBytes`. */
export function pruneCache(folder: string, days: number, mostBytes = Infinity): Amount {
  let room = mostBytes;
  const doomed = filesOf(folder)
    .sort((a, b) => b.used - a.used)
    .filter(({ path, section, bytes, used }) => {
      const age = Date.now() - used;
      if (path.endsWith(".tmp")) return age > youngest;
      if (!sections.includes(section) || age >= days * day || days === 0) return true;
      room -= bytes;
      return room < 0;
    });
  return remove(folder, doomed);
}

/** Removes the entries that fail their checksums, and returns their paths. */
export function verifyCache(folder: string): { checked: number; damaged: string[] } {
  const files = filesOf(folder).filter(
    ({ path, section }) => !path.endsWith(".tmp") && sections.includes(section),
  );
  const damaged = files.filter(({ path }) => !readEntry(path));
  remove(folder, damaged);
  return { checked: files.length, damaged: damaged.map(({ path }) => path) };
}
