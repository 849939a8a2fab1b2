import { resolve } from "node:path";
import { contentsDigest, NamedFiles } from "./cache/dependencies.js";
import { digest } from "./cache/files.js";
import { type Found, PictureCache, type Summary } from "./cache/PictureCache.js";
import { Observer, type Read, type Surroundings } from "./cache/reads.js";
import { outlookOf } from "./drawing/picture.js";
import type { Installation } from "./lilypond/installation.js";
import { costOf, type Job, type Outcome, type Product } from "./lilypond/job.js";
import type { LogMessage } from "./lilypond/log.js";
import type { Draw } from "./lilypond/outcome.js";
import type { Pool } from "./lilypond/Pool.js";
import { plainIncludes } from "./source/plainIncludes.js";
import { findFile } from "./source/searchPath.js";

export interface EngraverOptions {
  cacheFolder: string;
  /** Absent: engrave nothing, and use what the cache has. */
  pool?: Pool;
  /** By default, pictures are drawn in this thread. */
  draw?: Draw;
  /** Called whenever an example is queued or finished. */
  onProgress?: (finished: number, queued: number) => void;
}

/** The lines of `messages` count in the complete file. */
export interface Engraving extends Summary {
  status: "engraved" | "cached" | "failed" | "skipped";
  /** The job's search path, with the folders that the engine's options add. */
  folders: readonly string[];
  /** The project's files that it reads, by their names on that path. */
  reads: string[];
  /** Every place that decides the result; a folder's names if it ends in a slash. */
  paths: string[];
  /** It also depends on something that is no file. */
  isVolatile?: boolean;
  /** Loads the result, if there is one. Pictures are too many to keep in memory. */
  load?: () => Product;
  /** The cache's file that it is loaded from, if it is there. */
  entry?: string;
}

type Result = Summary & Pick<Engraving, "status" | "load"> & { reads: Read[] };

/** Turns LilyPond files into pictures, each distinct one at most once. It takes the files they read as fixed. */
export class Engraver {
  private readonly lilypond: Installation | undefined;
  private readonly cache: PictureCache;
  private readonly observer: Observer;
  private readonly byJob = new Map<string, Promise<Engraving>>();
  private readonly running = new Map<string, { job: Surroundings; result: Promise<Result> }>();
  /** The ids of what it has engraved itself. */
  private readonly engraved = new Set<string>();
  private readonly namedFiles = new NamedFiles();
  private queued = 0;
  private finished = 0;

  constructor(private readonly options: EngraverOptions) {
    this.lilypond = options.pool?.lilypond;
    this.cache = new PictureCache(options.cacheFolder, this.lilypond?.id);
    this.observer = new Observer(this.lilypond?.sandbox?.shows);
  }

  /** That of the LilyPond whose pictures it gives, if there is one. */
  get version(): string | undefined {
    return this.cache.version;
  }

  /** Starts on a job that will be asked for later. */
  queue(job: Job): void {
    void this.engrave(job);
  }

  /** LilyPond starts before this returns, if it is needed. */
  engrave(given: Omit<Job, "home"> & { home?: string }): Promise<Engraving> {
    const home = given.home ?? given.folders[0] ?? resolve();
    const jobKey = digest(given.text, given.encoding ?? "", home, ...given.folders);
    const engraving = this.byJob.get(jobKey) ?? this.describe({ ...given, home });
    this.byJob.set(jobKey, engraving);
    // Whoever needs the result hears of a failure; a job that was only queued ahead has no listener yet.
    engraving.catch(() => {});
    return engraving;
  }

  private async describe(given: Job): Promise<Engraving> {
    const folders = [...new Set([...(this.lilypond?.foldersBefore(given.home) ?? []), ...given.folders])];
    const named = this.namedFiles.of(given.text, folders);
    const job = { ...given, folders, overrides: plainIncludes(named, folders, given.encoding) };
    const { reads, ...result } = await this.obtain(job, named);
    const all = [...named.map((name): Read => ["search", name]), ...reads];
    const names = all.flatMap(([kind, name]) => (kind === "search" || kind === "file" ? [name] : []));
    return {
      ...result,
      folders,
      reads: [...new Set(names)].filter((name) => findFile(name, folders)),
      paths: all.flatMap((read) => this.observer.pathsOf(read, job)),
      isVolatile: reads.some(([kind]) => kind === "env" || kind === "unknown"),
    };
  }

  private async obtain(job: Job, named: readonly string[]): Promise<Result> {
    const key = digest(job.text, contentsDigest(named, job.folders), ...(job.overrides?.values() ?? []));
    const stateFor = (place: Surroundings) => (reads: readonly Read[]) => this.observer.stateOf(reads, place);
    // The same example under another search path (another language) is most likely the same picture.
    const twin = this.running.get(key);
    const twins = twin && (await twin.result);
    if (twins && stateFor(twin.job)(twins.reads) === stateFor(job)(twins.reads)) return twins;
    const found = this.cache.get(key, stateFor(job));
    if (found) return { ...found, status: this.engraved.has(found.id) ? "engraved" : "cached" };
    const { pool, draw, onProgress } = this.options;
    if (!pool) return { id: key, reads: [], status: "skipped", messages: [] };

    const result = pool.engrave(job, costOf(job.text) + 2000 * named.length, draw).then((outcome): Result => {
      onProgress?.(++this.finished, this.queued);
      const { product, messages, reads } = outcome;
      if (!product || hasSchemeError(job, messages)) return { id: key, reads, status: "failed", messages };
      const stored = this.store(key, job, { ...outcome, product });
      this.engraved.add(stored.id);
      return { ...stored, status: "engraved" };
    });
    this.running.set(key, { job, result });
    onProgress?.(this.finished, ++this.queued);
    return result;
  }

  /** What cannot be shown to come out the same again stays out of the cache. */
  private store(key: string, job: Job, outcome: Outcome & { product: Product }): Found {
    const { product, messages, since } = outcome;
    const reads = [...outcome.reads, ...this.observer.fontsIn(job)];
    const id = reads.length
      ? digest(key, JSON.stringify([product.picture, product.midi, product.sound]))
      : key;
    const playable = product.sound?.performances.length;
    const summary = { id, ...outlookOf(product.picture), messages, playable };
    // The files may have changed since this build first looked at them.
    const now = new Observer(this.lilypond?.sandbox?.shows);
    const state = now.stateOf(reads, job);
    if (now.changedSince(reads, job, since)) reads.push(["unknown", "changed"]);
    if (reads.some(([kind]) => kind === "unknown")) return { ...summary, reads, load: () => product };
    return this.cache.put(key, () => state, reads, summary, product);
  }
}

/** LilyPond goes on past an error in Scheme and reports success, with a picture that lacks what the code was for. */
function hasSchemeError({ text }: Job, messages: readonly LogMessage[]): boolean {
  return (
    messages.some((message) => message.text.startsWith("Guile signaled")) &&
    !/expect-error|protected-scheme-parsing/.test(text)
  );
}
