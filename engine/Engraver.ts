import { contentsDigest, namedFiles } from "./cache/dependencies.js";
import { digest } from "./cache/files.js";
import { type Found, PictureCache } from "./cache/PictureCache.js";
import { drawWhole, type Picture } from "./drawing/picture.js";
import type { Installation } from "./lilypond/installation.js";
import type { Job } from "./lilypond/job.js";
import type { LogMessage } from "./lilypond/log.js";
import { Pool } from "./lilypond/Pool.js";
import { findFile } from "./source/searchPath.js";

export interface EngraverOptions {
  cacheFolder: string;
  jobs: number;
  /** Absent: engrave nothing, and use what the cache has. */
  lilypond?: Installation;
  /** For what concerns the whole run, said once. */
  notify?: (notice: string) => void;
  /** Called whenever an example is queued or finished. */
  onProgress?: (finished: number, queued: number) => void;
}

export interface Engraving {
  /** Equal for examples with the same music, settings and included files. */
  id: string;
  status: "engraved" | "cached" | "failed" | "skipped";
  /** Lines count in the complete file. */
  messages: LogMessage[];
  /** The project's files that it reads, by their names on the search path. */
  reads: string[];
  /** The whole picture's size in points; absent if there is none. */
  size?: { width: number; height: number };
  /** Loads the picture. Pictures are too many to keep in memory. */
  picture: () => Picture | undefined;
}

export type ExampleCounts = Record<"total" | Engraving["status"], number>;

/** Turns LilyPond files into pictures, each distinct one at most once. */
export class Engraver {
  private readonly cache: PictureCache;
  private readonly pool: Pool | undefined;
  private readonly byJob = new Map<string, Promise<Engraving>>();
  private readonly running = new Map<string, Promise<Engraving>>();
  private readonly byId = new Map<string, Engraving>();
  private queued = 0;
  private finished = 0;

  constructor(private readonly options: EngraverOptions) {
    const { cacheFolder, lilypond, jobs, notify = () => {} } = options;
    this.cache = new PictureCache(cacheFolder, lilypond?.id);
    this.pool = lilypond && new Pool(lilypond, jobs, notify);
  }

  get counts(): ExampleCounts {
    const counts = { total: this.byId.size, engraved: 0, cached: 0, failed: 0, skipped: 0 };
    for (const { status } of this.byId.values()) counts[status]++;
    return counts;
  }

  /** LilyPond starts before this returns, if it is needed. */
  engrave(job: Job): Promise<Engraving> {
    const jobKey = digest(job.text, ...job.folders);
    const engraving = this.byJob.get(jobKey) ?? this.obtain(job);
    this.byJob.set(jobKey, engraving);
    return engraving;
  }

  close(): void {
    this.pool?.close();
  }

  private async obtain(job: Job): Promise<Engraving> {
    const named = namedFiles(job.text, job.folders);
    const key = digest(job.text, contentsDigest(named, job.folders));
    // The same example under another search path (another language) is most likely the same picture.
    const twin = this.running.get(key);
    if (twin && (await twin).status === "failed") return twin;
    const found = this.cache.get(key, job.folders);
    if (found) return this.remember(this.describe(found, "cached", key, job, named));
    const nothing = { id: key, reads: named, picture: () => undefined };
    if (!this.pool) return this.remember({ ...nothing, status: "skipped", messages: [] });

    const cost = job.text.length + 2000 * named.length;
    const engraving = this.pool.engrave(job, cost).then(({ picture, messages, reads }) => {
      this.options.onProgress?.(++this.finished, this.queued);
      if (!picture) return this.remember({ ...nothing, status: "failed", messages });
      const computed = reads.filter((name) => !named.includes(name) && findFile(name, job.folders)).sort();
      const stored = this.cache.put(key, job.folders, computed, { picture, messages });
      return this.remember(this.describe(stored, "engraved", key, job, named));
    });
    this.running.set(key, engraving);
    this.options.onProgress?.(this.finished, ++this.queued);
    return engraving;
  }

  private describe(
    { id, picture, messages }: Found,
    status: Engraving["status"],
    key: string,
    job: Job,
    reads: string[],
  ): Engraving {
    const { width, height } = drawWhole(picture);
    const size = picture.systems.length ? { width, height } : undefined;
    return { id, status, messages, reads, size, picture: this.loader(key, job.folders) };
  }

  private loader(key: string, folders: readonly string[]): Engraving["picture"] {
    return () => this.cache.get(key, folders)?.picture;
  }

  private remember(engraving: Engraving): Engraving {
    const known = this.byId.get(engraving.id) ?? engraving;
    this.byId.set(known.id, known);
    return known;
  }
}
