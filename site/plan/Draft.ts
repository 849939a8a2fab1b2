import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Catalog } from "../../builder/project/Catalog.js";
import { type Edition, editionOf } from "../../builder/project/Project.js";
import { type Seen, Sources } from "../../builder/project/Sources.js";
import { digest, entryPath, readEntry, writeEntry } from "../../engine/cache/files.js";
import type { Engraving } from "../../engine/Engraver.js";
import type { Build } from "../context/Build.js";
import type { Diagnostic } from "../options.js";
import type { Output } from "../output/Output.js";

export const recordSection = "records-1";

/** What a piece of work read and wrote the last time. */
interface PartRecord {
  /** Absent if the work must be repeated in any case. */
  signature?: string;
  seen: Seen;
  contents: Sources["contents"];
  engine?: string;
  catalogs: [manual: string, language: string, digest: string][];
  /** By path: the file's stamp, and what it was made from. */
  files: Record<string, [stamp: string, version?: string]>;
  diagnostics: Diagnostic[];
  examples: string[];
  title: string;
}

/** The making of one part of the site. It notes all that it depends on, so that it is repeated only when that changes. */
export class Draft {
  readonly sources: Sources;
  readonly examples = new Map<string, Engraving["status"]>();
  title = "";
  usesEngine = false;
  /** Its result depends on something that cannot be noted, such as the installed fonts. */
  isProvisional = false;
  private readonly diagnostics = new Set<Diagnostic>();
  private readonly catalogs = new Map<Edition, string>();
  private readonly made = new Map<string, string | undefined>();
  private readonly path: string;
  private readonly notePath: string;
  private readonly last: PartRecord | undefined;

  constructor(
    readonly build: Build,
    readonly output: Output,
    readonly key: string,
    private readonly signature: string,
  ) {
    this.sources = new Sources(build.disk, (severity, place, message) =>
      this.diagnostics.add(build.diagnostics.add({ severity, ...place, message })),
    );
    this.path = entryPath(join(build.machine.cacheFolder, recordSection), digest(output.folder, key));
    this.notePath = entryPath(
      join(build.machine.cacheFolder, recordSection),
      digest(output.folder, key, "notes"),
    );
    this.last = readEntry<PartRecord>(this.path)?.head;
  }

  get files(): string[] {
    return [...this.made.keys()];
  }

  readonly catalog = async (edition: Edition): Promise<Catalog | undefined> => {
    const known = await this.build.catalogs.get(edition);
    this.catalogs.set(edition, known.digest);
    const catalog = known.catalog();
    this.sources.note(`its links to the manual "${edition.manual}"`, catalog !== undefined);
    return catalog;
  };

  /** For going on with a manual that `other` has read. */
  inherit(other: Draft): void {
    Object.assign(this.sources.seen, other.sources.seen);
    Object.assign(this.sources.contents, other.sources.contents);
    this.sources.encoding = other.sources.encoding;
    for (const diagnostic of other.diagnostics) this.diagnostics.add(diagnostic);
    for (const [edition, known] of other.catalogs) this.catalogs.set(edition, known);
    this.title = other.title;
    this.usesEngine = other.usesEngine;
  }

  /** What the last build of this part gave to `remember`. */
  remembered<Value>(): Value | undefined {
    const entry = readEntry<string, Value>(this.notePath);
    return entry?.head === this.build.signature ? entry.body() : undefined;
  }

  remember(value: unknown): void {
    writeEntry(this.notePath, this.build.signature, value);
  }

  /** The last result's file, if it is still there. */
  lastBytes(path: string): Buffer | undefined {
    return this.isIntact(path) ? readFileSync(join(this.output.folder, path)) : undefined;
  }

  /** If nothing has changed since the last time, takes that result over and returns true. */
  async resume(): Promise<boolean> {
    const { last, build } = this;
    if (!last || last.signature !== this.fullSignature() || !build.disk.isUnchanged(last.seen)) return false;
    if (last.engine !== undefined && last.engine !== this.engine()) return false;
    if (!Object.keys(last.files).every((path) => this.isIntact(path))) return false;
    for (const [manual, language, known] of last.catalogs) {
      const edition = editionOf(build.project, manual, language);
      if (!edition || (await build.catalogs.get(edition)).digest !== known) return false;
    }
    for (const [path, [, version]] of Object.entries(last.files)) this.made.set(path, version);
    for (const diagnostic of last.diagnostics) build.diagnostics.add(diagnostic);
    for (const id of last.examples) this.examples.set(id, "cached");
    Object.assign(this.sources.contents, last.contents);
    this.title = last.title;
    return true;
  }

  write(path: string, content: string | Uint8Array, version?: string): void {
    this.output.write(path, content);
    this.made.set(path, version && this.fullVersion(version));
  }

  /** Keeps the last result's file if it was made from the same `version` of its inputs; else the caller must write it. */
  keep(path: string, version: string): boolean {
    if (this.made.has(path)) return true;
    const isKept = this.last?.files[path]?.[1] === this.fullVersion(version) && this.isIntact(path);
    if (isKept) this.made.set(path, this.fullVersion(version));
    return isKept;
  }

  /** As `keep`, for all the files that one step made. */
  keepAll(version: string): boolean {
    const full = this.fullVersion(version);
    const paths = Object.entries(this.last?.files ?? {}).flatMap(([path, [, own]]) =>
      own === full ? [path] : [],
    );
    return (
      paths.length > 0 &&
      paths.every((path) => this.isIntact(path)) &&
      paths.every((path) => this.keep(path, version))
    );
  }

  save(): void {
    const diagnostics = [...this.diagnostics];
    const engine = this.usesEngine ? this.engine() : undefined;
    const isSettled = [...this.examples.values()].every(
      (status) => status === "cached" || status === "engraved",
    );
    const isFinal =
      isSettled &&
      !this.isProvisional &&
      !this.sources.isVolatile &&
      engine !== "" &&
      diagnostics.every(({ severity }) => severity !== "error");
    const record: PartRecord = {
      signature: isFinal ? this.fullSignature() : undefined,
      seen: this.sources.seen,
      contents: this.sources.contents,
      engine,
      catalogs: [...this.catalogs].map(([{ manual, language }, known]) => [manual, language, known]),
      files: Object.fromEntries(
        [...this.made].map(([path, version]) => [path, [this.output.stamp(path), version]]),
      ),
      diagnostics,
      examples: [...this.examples.keys()],
      title: this.title,
    };
    writeEntry(this.path, record);
  }

  private engine(): string {
    return this.build.machine.lilypond()?.id ?? "";
  }

  private fullSignature(): string {
    return digest(this.build.signature, this.signature);
  }

  private fullVersion(version: string): string {
    return `${this.build.signature.slice(0, 12)}${version}`;
  }

  private isIntact(path: string): boolean {
    return this.output.owns(path) && this.last?.files[path]?.[0] === this.output.stamp(path);
  }
}
