import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { digest } from "../../engine/cache/files.js";
import { Folder } from "./Folder.js";

/** A file that is ready to take its place. */
export interface Written {
  digest: string;
  /** Where it waits; absent if the folder has it already. */
  staged?: string;
  /** What it was made from. */
  version?: string;
}

/** Changes whenever the file is written; "" if there is none. */
export function stampOf(path: string): string {
  try {
    const { size, mtimeMs } = statSync(path);
    return `${size}:${mtimeMs}`;
  } catch {
    return "";
  }
}

/** Where one thread writes files for an output folder, out of sight. Only an Output puts them in their places. */
export class Stage {
  private readonly disk: Folder;
  private readonly written = new Map<string, Written>();
  private readonly stamps = new Map<string, string>();
  private room: string | undefined;
  private count = 0;

  /** `newRoom` gives an empty folder on the same disk. */
  constructor(
    readonly folder: string,
    private readonly newRoom: () => string,
  ) {
    this.disk = new Folder(folder);
  }

  write(path: string, content: string | Uint8Array, version?: string): Written {
    const bytes = typeof content === "string" ? Buffer.from(content) : content;
    const [own, known] = [digest(bytes), this.written.get(path)];
    const staged = known?.digest === own ? known.staged : this.stage(path, bytes);
    const written = { digest: own, staged, version };
    this.written.set(path, written);
    return written;
  }

  /** What has been written there from this version. */
  find(path: string, version: string): Written | undefined {
    const known = this.written.get(path);
    return known?.version === version ? known : undefined;
  }

  /** Of the file in the folder, when it was first asked about. */
  stamp(path: string): string {
    const stamp = this.stamps.get(path) ?? stampOf(`${this.folder}/${path}`);
    this.stamps.set(path, stamp);
    return stamp;
  }

  private stage(path: string, bytes: Uint8Array): string | undefined {
    if (this.disk.holds(path, bytes)) return undefined;
    this.room ??= this.newRoom();
    const staged = join(this.room, String(this.count++));
    writeFileSync(staged, bytes, { flag: "wx" });
    return staged;
  }
}
