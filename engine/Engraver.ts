import { join } from "node:path";
import { contentsDigest, NamedFiles } from "./cache/dependencies.js";
import { digest, writeAtomically } from "./cache/files.js";
import { type Found, loadProduct, PictureCache, type Summary } from "./cache/PictureCache.js";
import { inScratchFolder } from "./cleanUp.js";
import { wholeSize } from "./drawing/picture.js";
import type { Installation } from "./lilypond/installation.js";
import { costOf, type Job, type Outcome, type Product } from "./lilypond/job.js";
import type { LogMessage } from "./lilypond/log.js";
import type { Pool } from "./lilypond/Pool.js";
import { plainIncludes } from "./source/plainIncludes.js";
import { findFile } from "./source/searchPath.js";

export interface EngraverOptions {
  cacheFolder: string;
  /** Absent: engrave nothing, and use what the cache has. */
  pool?: Pool;
  /** Whose pictures to use; by default the pool's, and without a pool any engine's. */
  lilypond?: Installation;
  /** Called whenever an example is queued or finished. */
  onProgress?: (finished: number, queued: number) => void;
}

/** The lines of `messages` count in the complete file. */
export interface Engraving extends Summary {
  /** Equal for examples with the same music, settings and included files. */
  id: string;
  status: "engraved" | "cached" | "failed" | "skipped";
  /** The project's files that it reads, by their names on the search path. */
  reads: string[];
  /** Loads the result, if there is one. Pictures are too many to keep in memory. */
  load?: () => Product;
}

/** Turns LilyPond files into pictures, each distinct one at most once. It takes the files they read as fixed. */
export class Engraver {
  private readonly cache: PictureCache;
  private readonly byJob = new Map<string, Promise<Engraving>>();
  private readonly running = new Map<string, Promise<Engraving>>();
  private readonly byId = new Map<string, Engraving>();
  private readonly namedFiles = new NamedFiles();
  private queued = 0;
  private finished = 0;

  constructor(private readonly options: EngraverOptions) {
    this.cache = new PictureCache(options.cacheFolder, (options.lilypond ?? options.pool?.lilypond)?.id);
  }

  /** LilyPond starts before this returns, if it is needed. */
  engrave(job: Job): Promise<Engraving> {
    const jobKey = digest(job.text, job.encoding ?? "", ...job.folders);
    const engraving = this.byJob.get(jobKey) ?? this.obtain(job);
    this.byJob.set(jobKey, engraving);
    // Whoever needs the result hears of a failure; a job that was only queued ahead has no listener yet.
    engraving.catch(() => {});
    return engraving;
  }

  private async obtain(job: Job): Promise<Engraving> {
    const named = this.namedFiles.of(job.text, job.folders);
    const plain = plainIncludes(named, job.folders, job.encoding);
    const key = digest(job.text, contentsDigest(named, job.folders), ...plain.values());
    // The same example under another search path (another language) is most likely the same picture.
    const twin = this.running.get(key);
    if (twin && (await twin).status === "failed") return twin;
    const found = this.cache.get(key, job.folders);
    if (found) return this.remember(describe(found, "cached", named));
    const { pool, onProgress } = this.options;
    if (!pool) return this.remember({ id: key, reads: named, status: "skipped", messages: [] });

    const cost = costOf(job.text) + 2000 * named.length;
    const engraving = engraveWith(plain, pool, job, cost).then(({ product, messages, reads }) => {
      onProgress?.(++this.finished, this.queued);
      if (!product || hasSchemeError(job, messages))
        return this.remember({ id: key, reads: named, status: "failed", messages });
      const computed = reads.filter((name) => !named.includes(name) && findFile(name, job.folders)).sort();
      const stored = this.cache.put(
        key,
        job.folders,
        computed,
        { size: wholeSize(product.picture), messages },
        product,
      );
      return this.remember(describe(stored, "engraved", named));
    });
    this.running.set(key, engraving);
    onProgress?.(this.finished, ++this.queued);
    return engraving;
  }

  private remember(engraving: Engraving): Engraving {
    const known = this.byId.get(engraving.id) ?? engraving;
    this.byId.set(known.id, known);
    return known;
  }
}

/** `overrides` are files that LilyPond finds before the project's own. */
function engraveWith(
  overrides: ReadonlyMap<string, string>,
  pool: Pool,
  job: Job,
  cost: number,
): Promise<Outcome> {
  if (overrides.size === 0) return pool.engrave(job, cost);
  return inScratchFolder((folder) => {
    for (const [name, text] of overrides) writeAtomically(join(folder, name), text);
    return pool.engrave({ ...job, folders: [folder, ...job.folders] }, cost);
  });
}

/** LilyPond goes on past an error in Scheme and reports success, with a picture that lacks what the code was for. */
function hasSchemeError({ text }: Job, messages: readonly LogMessage[]): boolean {
  return (
    messages.some((message) => message.text.startsWith("Guile signaled")) &&
    !/expect-error|protected-scheme-parsing/.test(text)
  );
}

function describe(
  { id, size, messages, reads, path }: Found,
  status: Engraving["status"],
  named: string[],
): Engraving {
  return { id, status, size, messages, reads: [...named, ...reads], load: () => loadProduct(path) };
}
