import { join } from "node:path";
import { Document } from "../../builder/document/Document.js";
import { Catalog, type CatalogData, catalogData } from "../../builder/project/Catalog.js";
import { schemeOf } from "../../builder/project/findProject.js";
import { loadTree } from "../../builder/project/loadTree.js";
import type { Edition, Project } from "../../builder/project/Project.js";
import { type Disk, type Seen, Sources } from "../../builder/project/Sources.js";
import { digest, entryPath, readEntry, writeEntry } from "../../engine/cache/files.js";
import type { Machine } from "../context/Machine.js";

export const catalogSection = "catalogs-1";

interface Head {
  seen: Seen;
  /** The engine that generated some of the sources, if any did. */
  engine?: string;
  digest: string;
}

export interface Known {
  /** Changes when the catalog does. */
  digest: string;
  catalog(): Catalog | undefined;
}

/** The catalog of each edition, so that a manual can link to others without their being parsed in every build. */
export class Catalogs {
  private readonly known = new Map<Edition, Promise<Known>>();

  constructor(
    private readonly project: Project,
    private readonly disk: Disk,
    private readonly machine: Machine,
    private readonly signature: string,
  ) {}

  get(edition: Edition): Promise<Known> {
    const known = this.known.get(edition) ?? this.load(edition);
    this.known.set(edition, known);
    return known;
  }

  /** Spares a second parse of an edition that is being built. */
  offer(edition: Edition, document: Document, seen: Seen, usesEngine: boolean): void {
    if (!this.known.has(edition))
      this.known.set(edition, Promise.resolve(this.store(edition, document, seen, usesEngine)));
  }

  private pathOf({ path, language }: Edition): string {
    return entryPath(join(this.machine.cacheFolder, catalogSection), digest(path, language));
  }

  private engine(): string {
    return this.machine.lilypond()?.id ?? "";
  }

  private describe(edition: Edition, id: string, data: () => CatalogData): Known {
    let catalog: Catalog | undefined;
    return { digest: id, catalog: () => (catalog ??= new Catalog(data(), schemeOf(this.project, edition))) };
  }

  private store(edition: Edition, document: Document, seen: Seen, usesEngine: boolean): Known {
    const data = catalogData(document);
    const head: Head = {
      seen,
      engine: usesEngine ? this.engine() : undefined,
      digest: digest(JSON.stringify(data)),
    };
    // Without an engine, generated sources come from whatever the cache has at the time.
    if (head.engine !== "")
      writeEntry(this.pathOf(edition), { ...head, signature: this.signatureOf(edition) }, data);
    return this.describe(edition, head.digest, () => data);
  }

  private signatureOf(edition: Edition): string {
    return digest(this.signature, ...edition.folders);
  }

  private async load(edition: Edition): Promise<Known> {
    const entry = readEntry<Head & { signature: string }, CatalogData>(this.pathOf(edition));
    if (entry?.head.signature === this.signatureOf(edition) && this.disk.isUnchanged(entry.head.seen)) {
      if (entry.head.engine === undefined || entry.head.engine === this.engine())
        return this.describe(edition, entry.head.digest, entry.body);
    }
    // The edition's faults are reported when it is built itself.
    const sources = new Sources(this.disk, () => {});
    let usesEngine = false;
    const scripts = (): ReturnType<Machine["scripts"]> => {
      usesEngine = true;
      return this.machine.scripts();
    };
    const root = await loadTree(this.project, edition, {
      sources,
      scripts,
      medium: { conditions: "html" },
      lilypondVersion: () => "",
      skipsMusicXml: true,
    });
    if (!root) return { digest: "", catalog: () => undefined };
    return this.store(
      edition,
      new Document(root, schemeOf(this.project, edition), sources.report),
      sources.seen,
      usesEngine,
    );
  }
}
