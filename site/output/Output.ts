import {
  appendFileSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import {
  isOwnPath,
  type Manifest,
  manifestName,
  type Publication,
  readManifest,
  textIfAny,
} from "./manifest.js";

/** Lists the files that the manifest does not know yet, so that a build that is killed leaves none behind for good. */
const journalName = ".partbook-journal";

/** Removes a file, and the folders that this leaves empty. */
export function removeFile(root: string, path: string): void {
  rmSync(join(root, path), { force: true });
  try {
    for (let folder = dirname(path); folder !== "."; folder = dirname(folder)) rmdirSync(join(root, folder));
  } catch {
    // The folder has other files.
  }
}

/** The output folder. A file is written only if it changes, and deleted only if an earlier build wrote it. */
export class Output {
  readonly manifest: Manifest;
  private readonly owned: Set<string>;
  private readonly folders = new Set<string>();
  private readonly temporary = `.partbook-${process.pid}.tmp`;
  private readonly written = new Set<string>();
  private readonly stamps = new Map<string, string>();
  private isJournalOpen = false;

  constructor(readonly folder: string) {
    this.manifest = readManifest(folder);
    const journal = textIfAny(join(folder, journalName)).split("\n").slice(0, -1);
    this.owned = new Set([...this.listed(), ...journal.filter(isOwnPath)]);
  }

  owns(path: string): boolean {
    return this.owned.has(path);
  }

  /** Changes whenever the file is written; "" if there is none. */
  stamp(path: string): string {
    let stamp = this.stamps.get(path);
    if (stamp === undefined) {
      const status = statSync(`${this.folder}/${path}`, { throwIfNoEntry: false });
      stamp = status ? `${status.size}:${status.mtimeMs}` : "";
      this.stamps.set(path, stamp);
    }
    return stamp;
  }

  write(path: string, content: string | Uint8Array): void {
    const bytes = typeof content === "string" ? Buffer.from(content) : content;
    const full = join(this.folder, path);
    if (!this.owned.has(path)) this.note(path);
    if (statSync(full, { throwIfNoEntry: false })?.size === bytes.length && readFileSync(full).equals(bytes))
      return;
    this.replace(full, bytes);
    this.written.add(path);
    this.stamps.delete(path);
  }

  setPart(key: string, files: string[], publication?: Publication): void {
    this.manifest.parts[key] = { publication, files: files.toSorted() };
  }

  /** Removes what no part has any more, and stores the manifest. `current` are the files of this build. */
  finish(current: ReadonlySet<string>): { written: number; unchanged: number; removed: number } {
    const listed = new Set(this.listed());
    const parts = Object.entries(this.manifest.parts).sort(([a], [b]) => (a < b ? -1 : 1));
    const text = `${JSON.stringify({ version: 1, parts: Object.fromEntries(parts) })}\n`;
    const stale = [...this.owned].filter((path) => !listed.has(path) && this.stamp(path));
    for (const path of stale) removeFile(this.folder, path);
    if (textIfAny(join(this.folder, manifestName)) !== text)
      this.replace(join(this.folder, manifestName), Buffer.from(text));
    rmSync(join(this.folder, journalName), { force: true });
    return {
      written: this.written.size,
      unchanged: Math.max(0, current.size - this.written.size),
      removed: stale.length,
    };
  }

  private listed(): string[] {
    return Object.values(this.manifest.parts).flatMap(({ files }) => files);
  }

  private note(path: string): void {
    this.makeFolder(this.folder);
    // The first line break ends a line that a kill cut short.
    appendFileSync(join(this.folder, journalName), `${this.isJournalOpen ? "" : "/\n"}${path}\n`);
    this.isJournalOpen = true;
    this.owned.add(path);
  }

  private makeFolder(folder: string): void {
    if (!this.folders.has(folder)) mkdirSync(folder, { recursive: true });
    this.folders.add(folder);
  }

  private replace(full: string, bytes: Uint8Array): void {
    if (!this.owned.has(this.temporary)) this.note(this.temporary);
    this.makeFolder(dirname(full));
    writeFileSync(join(this.folder, this.temporary), bytes);
    renameSync(join(this.folder, this.temporary), full);
  }
}
