import { cpSync, lstatSync, mkdirSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { scratchFolder } from "../cleanUp.js";
import type { Job } from "./job.js";

/** The most folders that a search path may have. */
export const slotCount = 48;
/** LilyPond looks for it on the search path first, so no user's file may have this name. `session.scm` has it too. */
export const ownFile = "partbook-example.ly";

export const driverFolder = fileURLToPath(new URL("driver", import.meta.url));

const pathName = "partbook-path";
const overridesName = "partbook-plain";

/** LilyPond takes forward slashes on every system. */
export function slashed(path: string): string {
  return process.platform === "win32" ? path.replaceAll("\\", "/") : path;
}

/** The search path of a worker whose example stands in the folder `current`. */
export function includeFlags(current: string): string[] {
  const slots = Array.from({ length: slotCount }, (_, slot) => `${pathName}/${slot}`);
  return [overridesName, ...slots].map((folder) => `--include=${slashed(current)}/${folder}`);
}

/** Matches the start of a path that leads through that search path. */
export const throughSearchPath = new RegExp(`/current/(?:${pathName}/\\d+|${overridesName})(?:/|$)`);

/** Windows makes a junction without a privilege; other systems ignore the type. */
function link(folder: string, path: string): void {
  symlinkSync(folder, path, "junction");
}

/**
 * The scratch folder through which examples and drawings pass. Each example has a folder to itself, with a link
 * to a room; that is a search path as numbered links to the real folders.
 */
export class Workshop {
  private readonly scratch = scratchFolder();
  private readonly rooms = new Map<string, string>();
  private readonly emptied: string[] = [];
  private count = 0;

  readonly path = this.scratch.path;

  /** Where strangers' code runs, a folder may have become a link to anywhere, so none is used twice. */
  constructor(private readonly reusesFolders = false) {
    cpSync(driverFolder, join(this.path, "driver"), { recursive: true });
  }

  newFolder(kind: string): string {
    const folder = join(this.path, `${kind}${this.count++}`);
    mkdirSync(folder);
    return folder;
  }

  /** Returns the example's folder. */
  deposit({ text, folders, overrides }: Job): string {
    const folder = this.emptied.pop() ?? this.newFolder("example");
    link(this.roomFor(folders), join(folder, pathName));
    writeFileSync(join(folder, ownFile), text);
    for (const [name, plain] of overrides ?? []) {
      mkdirSync(dirname(join(folder, overridesName, name)), { recursive: true });
      writeFileSync(join(folder, overridesName, name), plain);
    }
    return folder;
  }

  /** On some disks, removing a folder takes as long as a short example. */
  discard(folder: string): void {
    const isKept = this.reusesFolders && lstatSync(folder, { throwIfNoEntry: false })?.isDirectory();
    for (const path of isKept ? readdirSync(folder).map((name) => join(folder, name)) : [folder])
      rmSync(path, { recursive: true, force: true, maxRetries: 3 });
    if (isKept) this.emptied.push(folder);
  }

  remove(): void {
    this.scratch.remove();
  }

  private roomFor(folders: readonly string[]): string {
    const key = folders.join("\0");
    let room = this.rooms.get(key);
    if (!room) {
      room = this.newFolder("room");
      for (const [slot, folder] of folders.entries()) link(folder, join(room, `${slot}`));
      this.rooms.set(key, room);
    }
    return room;
  }
}
