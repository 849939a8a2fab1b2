import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Catalog } from "../../builder/project/Catalog.js";
import type { ExampleUses } from "../../builder/project/exampleUses.js";
import type { Edition, Workbench } from "../../builder/project/Project.js";
import { Sources } from "../../builder/project/Sources.js";
import { readEntry, writeEntry } from "../../engine/cache/files.js";
import type { Engraving } from "../../engine/Engraver.js";
import type { Build } from "../context/Build.js";
import type { Diagnostic } from "../options.js";
import type { Written } from "../output/Stage.js";
import { TaskEngraver } from "./music.js";
import type { Commission, Made, PartRecord } from "./PartRecords.js";
import { type CatalogKind, parseCatalog } from "./readCatalog.js";
import { scriptsFor } from "./scripts.js";
import type { Task } from "./tasks.js";

/** One part of the site while a task makes it. It notes all that is asked for, so that the part is made again only when that changes. */
export class Draft {
  readonly build: Build;
  readonly sources: Sources;
  readonly engraver: TaskEngraver;
  readonly examples = new Map<string, Engraving["status"]>();
  title = "";
  usesEngine = false;
  /** Its result depends on something that cannot be noted, such as the installed fonts. */
  isProvisional = false;
  private readonly diagnostics = new Set<Diagnostic>();
  private readonly catalogs = new Map<string, PartRecord["catalogs"][number]>();
  private readonly files = new Map<string, PartRecord["files"][string]>();
  private readonly written = new Map<string, Written>();
  private readonly ownScripts: ReturnType<Workbench["scripts"]>;
  private lastFiles: PartRecord["files"] | undefined;

  constructor(
    readonly task: Task,
    private readonly commission: Commission,
  ) {
    const { build } = task;
    this.build = build;
    this.sources = new Sources(build.disk, (severity, place, message) =>
      this.diagnostics.add(build.diagnostics.add({ severity, ...place, message })),
    );
    this.engraver = new TaskEngraver(task);
    this.ownScripts = scriptsFor(task);
  }

  readonly scripts: Workbench["scripts"] = () => {
    this.usesEngine = true;
    return this.ownScripts;
  };

  readonly catalog = async (edition: Edition): Promise<Catalog | undefined> => {
    const { digest, json } = await this.askCatalog(edition, "names");
    return parseCatalog(this.build.project, edition, digest, json);
  };

  async exampleUses(edition: Edition): Promise<ExampleUses | undefined> {
    const { json } = await this.askCatalog(edition, "uses");
    return json === undefined ? undefined : JSON.parse(json);
  }

  /** For going on with a manual that `other` has read. */
  inherit(other: Draft): void {
    Object.assign(this.sources.seen, other.sources.seen);
    Object.assign(this.sources.contents, other.sources.contents);
    this.sources.encoding = other.sources.encoding;
    for (const diagnostic of other.diagnostics) this.diagnostics.add(diagnostic);
    for (const [key, known] of other.catalogs) this.catalogs.set(key, known);
    this.title = other.title;
    this.usesEngine = other.usesEngine;
  }

  /** What the last build of this part gave to `remember`. */
  remembered<Value>(): Value | undefined {
    const entry = readEntry<string, Value>(this.commission.notePath);
    return entry?.head === this.build.signature ? entry.body() : undefined;
  }

  remember(value: unknown): void {
    writeEntry(this.commission.notePath, this.build.signature, value);
  }

  /** The last result's file, if it is still there. */
  lastBytes(path: string): Buffer | undefined {
    return this.isIntact(path) ? readFileSync(join(this.task.stage.folder, path)) : undefined;
  }

  /** Files of one `version` have the same content. */
  write(path: string, content: string | Uint8Array, version?: string): void {
    this.add(path, this.task.stage.write(path, content, version && this.fullVersion(version)));
  }

  /** Takes the file of this `version` from the last result, or from another part; else the caller must write it. */
  keep(path: string, version: string): boolean {
    if (this.files.has(path)) return true;
    const full = this.fullVersion(version);
    const [last, staged] = [this.last()[path], this.task.stage.find(path, full)];
    if (staged) this.add(path, staged);
    else if (last?.[1] === full && this.isIntact(path)) this.files.set(path, last);
    return this.files.has(path);
  }

  get made(): Made {
    const { seen, contents, isVolatile } = this.sources;
    const diagnostics = [...this.diagnostics];
    const engine = this.usesEngine ? this.build.machine.engineId : undefined;
    const isSettled = [...this.examples.values()].every(
      (status) => status === "cached" || status === "engraved",
    );
    const isFinal =
      isSettled &&
      !this.isProvisional &&
      !isVolatile &&
      engine !== "" &&
      diagnostics.every(({ severity }) => severity !== "error");
    const record: PartRecord = {
      signature: isFinal ? this.commission.signature : undefined,
      seen,
      contents: {
        ...contents,
        "its sound, full-text search, drawings or some characters": !this.isProvisional,
      },
      engine,
      catalogs: [...this.catalogs.values()],
      files: Object.fromEntries(this.files),
      diagnostics,
      examples: [...this.examples],
      title: this.title,
    };
    return { record, written: this.written };
  }

  private async askCatalog(edition: Edition, kind: CatalogKind): Promise<{ digest: string; json?: string }> {
    const { manual, language } = edition;
    const place = this.build.project.editions.indexOf(edition);
    const answer = await this.task.ask("catalog", place, kind);
    this.catalogs.set(`${place} ${kind}`, [manual, language, answer.digest, kind]);
    this.sources.note(`its links to the manual "${manual}"`, answer.json !== undefined);
    return answer;
  }

  private add(path: string, written: Written): void {
    this.written.set(path, written);
    this.files.set(path, ["", written.version]);
  }

  private last(): PartRecord["files"] {
    const { lastPath } = this.commission;
    this.lastFiles ??= (lastPath && readEntry<PartRecord>(lastPath)?.head.files) || {};
    return this.lastFiles;
  }

  private fullVersion(version: string): string {
    return `${this.build.signature.slice(0, 12)}${version}`;
  }

  private isIntact(path: string): boolean {
    return this.last()[path]?.[0] === this.task.stage.stamp(path);
  }
}
