import { readdirSync, statSync } from "node:fs";
import { isAbsolute, relative, resolve } from "node:path";

/** Undefined for what is no file. */
export function fileSize(path: string): number | undefined {
  try {
    const status = statSync(path, { throwIfNoEntry: false });
    return status?.isFile() ? status.size : undefined;
  } catch {
    // Names come from users' text, and may be too long or lead through a plain file.
    return undefined;
  }
}

export function isFile(path: string): boolean {
  return fileSize(path) !== undefined;
}

export function isWithin(path: string, folder: string): boolean {
  const way = relative(folder, path);
  return !/^\.\.(?:[\\/]|$)/.test(way) && !isAbsolute(way);
}

export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** Every file of this name in the folders, the one that wins first. */
export function findAll(name: string, folders: readonly string[]): string[] {
  return [...new Set(folders.map((folder) => resolve(folder, name)))].filter(isFile);
}

export function findFile(name: string, folders: readonly string[]): string | undefined {
  return folders.map((folder) => resolve(folder, name)).find(isFile);
}
