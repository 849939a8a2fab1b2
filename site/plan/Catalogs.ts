import { join } from "node:path";
import type { Edition } from "../../builder/project/Project.js";
import { digest, entryPath, readEntry, writeEntry } from "../../engine/cache/files.js";
import { type Build, codeStamp } from "../context/Build.js";
import type { ReadCatalog } from "./readCatalog.js";

export const catalogSection = "catalogs-1";

export interface KnownCatalog {
  /** Changes when the catalog does. */
  digest: string;
  /** Undefined if the edition cannot be generated. */
  json(): string | undefined;
}

type Head = Omit<ReadCatalog, "json"> & { signature: string; digest: string };

/** The catalog of each edition, so that a manual can link to others without their being parsed in every build. */
export class Catalogs {
  private readonly known = new Map<Edition, Promise<KnownCatalog>>();

  constructor(
    private readonly build: Build,
    private readonly read: (edition: Edition) => Promise<ReadCatalog>,
  ) {}

  get(edition: Edition): Promise<KnownCatalog> {
    const known = this.known.get(edition) ?? this.load(edition);
    this.known.set(edition, known);
    return known;
  }

  /** Spares a second parse of an edition that is being built. */
  offer(edition: Edition, read: ReadCatalog): void {
    if (!this.known.has(edition)) this.known.set(edition, Promise.resolve(this.store(edition, read)));
  }

  private pathOf({ path, language }: Edition): string {
    return entryPath(join(this.build.machine.cacheFolder, catalogSection), digest(path, language));
  }

  private signatureOf({ folders }: Edition): string {
    const { config, preset, nameLimits } = this.build.project;
    const settings = [config, preset, nameLimits, Boolean(this.build.options.sandbox)];
    return digest(codeStamp, JSON.stringify(settings), ...folders);
  }

  private store(edition: Edition, { json, seen, engine }: ReadCatalog): KnownCatalog {
    this.build.disk.adopt(seen);
    const head: Head = {
      seen,
      engine,
      signature: this.signatureOf(edition),
      digest: json ? digest(json) : "",
    };
    // Without an engine, generated sources come from whatever the cache has at the time.
    if (json && engine !== "") writeEntry(this.pathOf(edition), head, json);
    return { digest: head.digest, json: () => json };
  }

  private async load(edition: Edition): Promise<KnownCatalog> {
    const { disk, machine } = this.build;
    const { head, body } = readEntry<Head, string>(this.pathOf(edition)) ?? {};
    if (body && head?.signature === this.signatureOf(edition) && disk.isUnchanged(head.seen)) {
      let json: string | undefined;
      if (head.engine === undefined || head.engine === machine.engineId)
        return { digest: head.digest, json: () => (json ??= body()) };
    }
    return this.store(edition, await this.read(edition));
  }
}
