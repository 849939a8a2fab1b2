import { randomBytes } from "node:crypto";
import {
  appendFileSync,
  chmodSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  type Stats,
  unlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { atExit } from "../../engine/cleanUp.js";
import { errorCode, SetupError } from "../../engine/errors.js";
import { namesIn } from "../../engine/source/searchPath.js";
import { foldersAbove, hasFile, isOwnPath, type Kind, occupantOf, type Survey } from "./ownership.js";

/** Temporary things bear their process's id, so that a later run can tell what a killed one left. */
const temporaryName = /^\.partbook-(?:(\d+)(?:-[\da-f]+)?|sending)\.(?:tmp|lock)$/;
const namesInUse = new Set<string>();

/** No run holds a lock for this long, so its process's id must have gone to another. */
const longestLock = 60_000;

function isRunning(id: number): boolean {
  try {
    return id > 0 && id !== process.pid && process.kill(id, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}

function statusOf(path: string): Stats | undefined {
  return lstatSync(path, { throwIfNoEntry: false });
}

/** Asks for an existing name in the other case: one within the folder if there is any, else that of the nearest folder. */
function ignoresCase(folder: string): boolean {
  const inner = namesIn(folder).find((name) => /[a-z]/.test(name));
  if (!inner) return dirname(folder) !== folder && ignoresCase(dirname(folder));
  const upper = inner.replace(/[a-z]/g, (letter) => letter.toUpperCase());
  return statusOf(join(folder, upper)) !== undefined && !namesIn(folder).includes(upper);
}

/**
 * The one place that writes or deletes the user's files. It follows no link below its root, and a file
 * appears whole or not at all. Whose a file is, its callers ask `planChanges`.
 */
export class Folder implements Survey {
  private staging: { path: string; count: number; remove(): void } | undefined;

  constructor(readonly name: string) {}

  /** Writes files by their full paths, none before all have found room. One that exists keeps its permissions. */
  static replace(files: ReadonlyMap<string, string | Uint8Array>): void {
    const all = [...files].map(([path, content]) => ({ path, content, folder: new Folder(dirname(path)) }));
    try {
      const staged = all.map(({ path, content, folder }) => folder.stage(content, statusOf(path)?.mode));
      for (const [index, { path, folder }] of all.entries())
        folder.place(staged[index] as string, basename(path));
    } finally {
      for (const { folder } of all) folder.close();
    }
  }

  get ignoresCase(): boolean {
    return ignoresCase(this.name);
  }

  kindOf(path: string): Kind | undefined {
    const status = statusOf(join(this.name, path));
    if (!status) return undefined;
    if (status.isSymbolicLink()) return "link";
    return status.isFile() ? "file" : status.isDirectory() ? "folder" : "device";
  }

  read(path: string): Buffer {
    return readFileSync(join(this.name, path));
  }

  /** "" if there is no such file. */
  text(path: string): string {
    return hasFile(this, path) ? this.read(path).toString() : "";
  }

  holds(path: string, bytes: Uint8Array): boolean {
    return (
      hasFile(this, path) &&
      statusOf(join(this.name, path))?.size === bytes.length &&
      this.read(path).equals(bytes)
    );
  }

  /** Writes a file out of sight, on the same disk, and returns where. */
  stage(content: string | Uint8Array, mode?: number): string {
    const staged = this.newStagedPath();
    writeFileSync(staged, content, { flag: "wx", mode });
    if (mode !== undefined) chmodSync(staged, mode);
    return staged;
  }

  /** An empty folder for staged files, which goes when this closes. */
  newRoom(): string {
    const room = this.newStagedPath();
    mkdirSync(room);
    return room;
  }

  place(staged: string, path: string): void {
    if (!isOwnPath(path))
      throw new SetupError(`cannot write "${path}": that is no place within ${this.name}`);
    for (const folder of foldersAbove(path)) {
      if (!this.kindOf(folder)) mkdirSync(join(this.name, folder));
      if (this.kindOf(folder) !== "folder")
        throw new SetupError(`cannot write ${path}: ${join(this.name, folder)} is no folder`);
    }
    renameSync(staged, join(this.name, path));
  }

  write(path: string, content: string | Uint8Array): void {
    this.place(this.stage(content), path);
  }

  append(name: string, text: string): void {
    if (!hasFile(this, name)) this.remove(name);
    appendFileSync(join(this.name, name), text);
  }

  touch(path: string): void {
    if (hasFile(this, path)) utimesSync(join(this.name, path), new Date(), new Date());
  }

  /** Removes a file or link, and the folders that this leaves empty. */
  remove(path: string): void {
    if (!isOwnPath(path) || occupantOf(this, path)?.path !== path) return;
    unlinkSync(join(this.name, path));
    try {
      for (const folder of foldersAbove(path).reverse()) rmdirSync(join(this.name, folder));
    } catch {
      // The folder has other files.
    }
  }

  /** Runs `work` while no other process does so here, as those of a parallel make would. */
  exclusively<Result>(work: () => Result): Result {
    for (;;) {
      const lock = this.temporary("lock");
      try {
        writeFileSync(lock.path, "", { flag: "wx" });
        if (this.sweep().filter((name) => name.endsWith(".lock")).length === 1) return work();
      } finally {
        lock.remove();
      }
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5 + Math.random() * 50);
    }
  }

  /** Removes what killed runs left, and returns the temporary names of those that live. */
  sweep(): string[] {
    return namesIn(this.name).filter((name) => {
      const match = temporaryName.exec(name);
      if (!match) return false;
      const path = join(this.name, name);
      const isOverdue =
        name.endsWith(".lock") && Math.abs(Date.now() - (statusOf(path)?.mtimeMs ?? 0)) > longestLock;
      if (namesInUse.has(name) || (isRunning(Number(match[1])) && !isOverdue)) return true;
      rmSync(path, { recursive: true, force: true });
      return false;
    });
  }

  /** Drops what was staged and not placed. */
  close(): void {
    this.staging?.remove();
    this.staging = undefined;
  }

  private newStagedPath(): string {
    if (!this.staging) {
      this.staging = { ...this.temporary("tmp"), count: 0 };
      mkdirSync(this.staging.path);
    }
    return join(this.staging.path, String(this.staging.count++));
  }

  private temporary(ending: string): { path: string; remove(): void } {
    const name = `.partbook-${process.pid}-${randomBytes(4).toString("hex")}.${ending}`;
    const path = join(this.name, name);
    mkdirSync(this.name, { recursive: true });
    namesInUse.add(name);
    const remove = atExit(() => {
      namesInUse.delete(name);
      rmSync(path, { recursive: true, force: true, maxRetries: 3 });
    });
    return { path, remove };
  }
}
