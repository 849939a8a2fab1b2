import type { Edition } from "../../builder/project/Project.js";
import type { Engraver } from "../../engine/Engraver.js";
import type { Job } from "../../engine/lilypond/job.js";
import type { Build } from "../context/Build.js";
import type { BuildEvent } from "../options.js";
import type { Catalogs } from "./Catalogs.js";
import { type PlainEngraving, toPlainEngraving } from "./music.js";
import type { CatalogKind, ReadCatalog } from "./readCatalog.js";
import type { Run } from "./tasks.js";

/** What tasks may ask of the main thread. They name an edition by its place among the project's. */
export class Services {
  constructor(
    private readonly build: Build,
    private readonly catalogs: Catalogs,
    private readonly engraver: () => Engraver,
    readonly run: Run,
  ) {}

  queue(jobs: readonly Job[]): void {
    for (const job of jobs) this.engraver().queue(job);
  }

  engrave(jobs: readonly Job[]): Promise<PlainEngraving[]> {
    return Promise.all(jobs.map((job) => this.engraver().engrave(job).then(toPlainEngraving)));
  }

  async catalog(edition: number, kind: CatalogKind): Promise<{ digest: string; json?: string }> {
    const { digest, json } = await this.catalogs.get(this.editionAt(edition), kind);
    return { digest, json: json() };
  }

  offerCatalog(edition: number, read: ReadCatalog): void {
    this.catalogs.offer(this.editionAt(edition), read);
  }

  notify(event: BuildEvent): void {
    if (event.kind === "diagnostic") this.build.diagnostics.add(event.diagnostic);
    else this.build.options.onEvent?.(event);
  }

  private editionAt(place: number): Edition {
    return this.build.project.editions[place] as Edition;
  }
}
