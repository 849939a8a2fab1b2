import { readdirSync, readFileSync, type Stats, statSync } from "node:fs";
import { basename, join } from "node:path";
import { digest } from "../cache/files.js";

export type Listing = [path: string, status: Stats][];

/** Python and Fontconfig write these as they run. */
const byproduct = /^(?:__pycache__|\.uuid)$/;

/** The files at or below the paths, each once. A build tree links to its sources, so links are followed. */
export function listFiles(paths: readonly string[]): Listing {
  const listing: Listing = [];
  const seen = new Set<string>();
  const visit = (path: string): void => {
    try {
      const status = statSync(path, { throwIfNoEntry: false });
      const identity = status?.isDirectory() && status.ino ? `${status.dev} ${status.ino}` : path;
      if (!status || seen.has(identity)) return;
      seen.add(identity);
      if (status.isFile()) listing.push([path, status]);
      if (!status.isDirectory()) return;
      for (const name of readdirSync(path).sort()) if (!byproduct.test(name)) visit(join(path, name));
    } catch {
      // LilyPond cannot read it either.
    }
  };
  for (const path of paths) visit(path);
  return listing;
}

/** Changes whenever one of the files is touched, and is quick to compute. */
export function stampOf(listing: Listing): string {
  return digest(
    listing
      .map(([path, { size, mtimeMs, ctimeMs, ino }]) => `${path} ${size} ${mtimeMs} ${ctimeMs} ${ino}`)
      .join(),
  );
}

/** The same wherever and whenever the files were installed. */
export function contentsOf(listing: Listing): string {
  const bytesOf = (path: string): Buffer | string => {
    try {
      return readFileSync(path);
    } catch {
      return "";
    }
  };
  return digest(...listing.map(([path]) => digest(basename(path), bytesOf(path))));
}

/** For files that are too many or too large to read. Packages and archives keep their times. */
export function editionsOf(listing: Listing): string {
  return digest(listing.map(([path, { size, mtimeMs }]) => `${basename(path)} ${size} ${mtimeMs}`).join());
}
