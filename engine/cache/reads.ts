import { readFileSync, type Stats, statSync } from "node:fs";
import { isAbsolute, join, resolve } from "node:path";
import { namesIn } from "../source/searchPath.js";
import { digest } from "./files.js";

/**
 * Something that an example read or looked for: a name on its search path; a file, a folder's names or all files
 * below a folder, by a path that may be relative; an environment variable; or something that cannot be noted.
 */
export type Read = [kind: "search" | "file" | "names" | "tree" | "env" | "unknown", name: string];

/** Where an example's names lead. */
export interface Surroundings {
  folders: readonly string[];
  /** Where relative paths start. */
  home: string;
}

function statusOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    // Names come from users' code, and may be too long or lead through a plain file.
    return undefined;
  }
}

/** Links may lead in a circle. */
const deepest = 8;

/** Looks at what examples read, each thing once. A path that ends in a slash stands for that folder's names. */
export class Observer {
  private readonly values = new Map<string, string>();

  /** What is not `visible` counts as missing. */
  constructor(private readonly visible: (path: string) => boolean = () => true) {}

  /** The places that decide what the read gives. */
  pathsOf([kind, name]: Read, { folders, home }: Surroundings): string[] {
    const path = resolve(home, name);
    if (kind === "search") return folders.map((folder) => resolve(folder, name));
    if (kind === "file") return [path];
    if (kind === "names") return [`${path}/`];
    return kind === "tree" ? this.pathsBelow(path, deepest) : [];
  }

  /** Changes when any of the reads would give something else, but not when the project moves. */
  stateOf(reads: readonly Read[], surroundings: Surroundings): string {
    const { folders, home } = surroundings;
    const values = reads.map((read) => this.pathsOf(read, surroundings).map((path) => this.valueOf(path)));
    // Languages have different search paths; only the folders that hold something count, in their order.
    const isUsed = folders.map((_, slot) =>
      reads.some(([kind], index) => kind === "search" && values[index]?.[slot]),
    );
    const given = reads.map(([kind, name], index) => {
      if (kind === "env") return process.env[name] ?? null;
      return values[index]?.filter((_, slot) => kind !== "search" || isUsed[slot]);
    });
    // An absolute path may have been computed from the project's place, and would be another in a copy.
    const isBound = reads.some(([kind, name]) => kind === "unknown" || isAbsolute(name));
    return digest(JSON.stringify([reads, given, isBound && [home, folders]]));
  }

  /** Whether one of the files was written at or after `time`, so that an example may have seen it otherwise. */
  changedSince(reads: readonly Read[], surroundings: Surroundings, time: number): boolean {
    return reads
      .flatMap((read) => this.pathsOf(read, surroundings))
      .map(statusOf)
      .some((status) => status?.isFile() && status.ctimeMs >= time && status.ctimeMs <= Date.now() + 1);
  }

  /** The music fonts on a search path. LilyPond loads them by name, where the driver cannot watch. */
  fontsIn({ folders }: Surroundings): Read[] {
    const names = folders.flatMap((folder) => this.valueOf(`${folder}/`).split("/"));
    return [...new Set(names.filter((name) => name.endsWith(".otf")))].map((name) => ["search", name]);
  }

  private pathsBelow(path: string, depth: number): string[] {
    if (this.valueOf(path) !== "folder" || depth === 0) return [path, `${path}/`];
    const names = this.valueOf(`${path}/`).split("/").filter(Boolean);
    return [`${path}/`, ...names.flatMap((name) => this.pathsBelow(join(path, name), depth - 1))];
  }

  private valueOf(path: string): string {
    const value = this.values.get(path) ?? this.look(path);
    this.values.set(path, value);
    return value;
  }

  private look(path: string): string {
    const status = statusOf(path);
    if (!status || !this.visible(path)) return "";
    if (path.endsWith("/")) return namesIn(path).join("/");
    if (!status.isFile()) return status.isDirectory() ? "folder" : "device";
    try {
      return digest(readFileSync(path));
    } catch {
      return `unreadable ${status.size} ${status.mtimeMs}`;
    }
  }
}
