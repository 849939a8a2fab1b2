import { join } from "node:path";
import type { Edition } from "../../builder/project/Project.js";
import { digest, entryPath, readEntry, writeEntry } from "../../engine/cache/files.js";
import { type Build, codeStamp } from "../context/Build.js";
import type { CatalogKind, ReadCatalog } from "./readCatalog.js";

export const catalogSection = "catalogs-1";

export interface KnownCatalog {
  /** Changes when the catalog does. */
  digest: string;
  /** Undefined if the edition cannot be generated. */
  json(): string | undefined;
}

type Head = Omit<ReadCatalog, "json"> & { signature: string; digest: string };

/** The catalogs of each edition, so that a manual can link to others without their being parsed in every build. */
export class Catalogs {
  /** By their paths in the cache. */
  private readonly known = new Map<string, Promise<KnownCatalog>>();

  constructor(
    private readonly build: Build,
    private readonly read: (edition: Edition, kind: CatalogKind) => Promise<ReadCatalog>,
  ) {}

  get(edition: Edition, kind: CatalogKind): Promise<KnownCatalog> {
    const path = this.pathOf(edition, kind);
    const known = this.known.get(path) ?? this.load(edition, kind, path);
    this.known.set(path, known);
    return known;
  }

  /** The names of an edition that is being built, which spare a second parse. */
  offer(edition: Edition, read: ReadCatalog): void {
    const path = this.pathOf(edition, "names");
    if (!this.known.has(path)) this.known.set(path, Promise.resolve(this.store(edition, path, read)));
  }

  private pathOf({ path, language }: Edition, kind: CatalogKind): string {
    return entryPath(join(this.build.machine.cacheFolder, catalogSection), digest(path, language, kind));
  }

  private signatureOf({ folders }: Edition): string {
    const { config, preset, nameLimits } = this.build.project;
    const settings = [config, preset, nameLimits, Boolean(this.build.options.sandbox)];
    return digest(codeStamp, JSON.stringify(settings), ...folders);
  }

  private store(edition: Edition, path: string, { json, seen, engine }: ReadCatalog): KnownCatalog {
    this.build.disk.adopt(seen);
    const head: Head = {
      seen,
      engine,
      signature: this.signatureOf(edition),
      digest: json ? digest(json) : "",
    };
    // Without an engine, generated sources come from whatever the cache has at the time.
    if (json && engine !== "") writeEntry(path, head, json);
    return { digest: head.digest, json: () => json };
  }

  private async load(edition: Edition, kind: CatalogKind, path: string): Promise<KnownCatalog> {
    const { disk, machine } = this.build;
    const { head, body } = readEntry<Head, string>(path) ?? {};
    if (body && head?.signature === this.signatureOf(edition) && disk.isUnchanged(head.seen)) {
      let json: string | undefined;
      if (head.engine === undefined || head.engine === machine.engineId)
        return { digest: head.digest, json: () => (json ??= body()) };
    }
    return this.store(edition, path, await this.read(edition, kind));
  }
}
