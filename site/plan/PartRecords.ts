import { join } from "node:path";
import { editionOf } from "../../builder/project/Project.js";
import type { Seen, Sources } from "../../builder/project/Sources.js";
import { digest, entryPath, readEntry, writeEntry } from "../../engine/cache/files.js";
import type { Engraving } from "../../engine/Engraver.js";
import type { Build } from "../context/Build.js";
import type { Diagnostic } from "../options.js";
import type { Output } from "../output/Output.js";
import type { Written } from "../output/Stage.js";
import type { Catalogs } from "./Catalogs.js";
import type { CatalogKind } from "./readCatalog.js";

export const recordSection = "records-2";

/** What the making of a part read and wrote. */
export interface PartRecord {
  /** Absent if the part must be made again in any case. */
  signature?: string;
  seen: Seen;
  contents: Sources["contents"];
  engine?: string;
  catalogs: [manual: string, language: string, digest: string, kind: CatalogKind][];
  /** By path: the file's stamp, and what it was made from. */
  files: Record<string, [stamp: string, version?: string]>;
  diagnostics: Diagnostic[];
  examples: [id: string, status: Engraving["status"]][];
  title: string;
}

/** What a part has, whether this build made it or found it unchanged. */
export type Result = Pick<PartRecord, "contents" | "examples"> & { files: string[] };

/** Asks a task for a part. */
export interface Commission {
  key: string;
  /** Of all that the part depends on, apart from what it asks for. */
  signature: string;
  /** The record of its last result, if files may be kept from that. */
  lastPath?: string;
  /** Where it may note things for its next build. */
  notePath: string;
}

/** A task's result. The files that it has `written` lack their stamps. */
export interface Made {
  record: PartRecord;
  written: Map<string, Written>;
}

/** Knows which parts are unchanged, and takes in those that were made. */
export class PartRecords {
  constructor(
    private readonly build: Build,
    private readonly output: Output,
    private readonly catalogs: Catalogs,
  ) {}

  /** The part's last result if that still holds, and else what to tell the task. `given` is the task's input. */
  async review(key: string, given: string): Promise<PartRecord | Commission> {
    const { build, output } = this;
    const signature = digest(build.signature, given);
    const path = this.pathOf(key);
    const last = readEntry<PartRecord>(path)?.head;
    const isOurs = last && Object.keys(last.files).every((file) => output.owns(file));
    if (!isOurs || last.signature !== signature || !(await this.holds(last)))
      return { key, signature, lastPath: isOurs ? path : undefined, notePath: this.pathOf(`${key} notes`) };
    for (const diagnostic of last.diagnostics) build.diagnostics.add(diagnostic);
    return { ...last, examples: last.examples.map(([id]) => [id, "cached"]) };
  }

  accept(key: string, { record, written }: Made): PartRecord {
    const { build, output } = this;
    build.disk.adopt(record.seen);
    for (const [path, file] of written) {
      output.accept(path, file, key);
      record.files[path] = [output.stamp(path), file.version];
    }
    writeEntry(this.pathOf(key), record);
    return record;
  }

  private pathOf(key: string): string {
    return entryPath(join(this.build.machine.cacheFolder, recordSection), digest(this.output.folder, key));
  }

  private async holds({ seen, engine, files, catalogs }: PartRecord): Promise<boolean> {
    const { disk, machine, project } = this.build;
    if (!disk.isUnchanged(seen) || (engine !== undefined && engine !== machine.engineId)) return false;
    if (Object.entries(files).some(([path, [stamp]]) => stamp !== this.output.stamp(path))) return false;
    for (const [manual, language, known, kind] of catalogs) {
      const edition = editionOf(project, manual, language);
      if (!edition || (await this.catalogs.get(edition, kind)).digest !== known) return false;
    }
    return true;
  }
}

export function isCommission(reviewed: PartRecord | Commission): reviewed is Commission {
  return "key" in reviewed;
}
