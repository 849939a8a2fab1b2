import type { BuildOptions, BuildResult } from "../options.js";
import { Folder } from "./Folder.js";
import { filesOf, type Part, type Parts } from "./manifest.js";
import { anyContent, digestAt, isFree, type Ledger, type Plan, planChanges } from "./ownership.js";
import { Records } from "./Records.js";
import { Stage, stampOf, type Written } from "./Stage.js";

/**
 * An output folder. What a run writes is staged, and takes its place only when nothing of anybody else's is
 * in the way. A file is written only if it changes.
 */
export class Output {
  /** What the folder is to hold. A file that no part has in the end is removed. */
  readonly parts: Parts;
  /** That of this thread. */
  readonly stage: Stage;
  private readonly initialParts: Parts;
  private readonly disk: Folder;
  private readonly records: Records;
  private readonly staged = new Map<string, string>();
  /** Of all that this run has written or found to be right. */
  private readonly digests = new Map<string, string>();
  private readonly writers = new Map<string, string>();
  private readonly inherited = new Set<string>();
  private readonly disowned = new Set<string>();
  private readonly written = new Set<string>();
  private readonly stamps = new Map<string, string>();

  constructor(
    readonly folder: string,
    private readonly options: Pick<BuildOptions, "force" | "onEvent">,
  ) {
    this.disk = new Folder(folder);
    this.stage = new Stage(folder, () => this.newRoom());
    this.records = new Records(this.disk);
    this.initialParts = this.records.parts;
    this.parts = { ...this.initialParts };
  }

  owns(path: string): boolean {
    return this.records.ledger.has(path) || this.digests.has(path);
  }

  /** Whether writing there would take nothing from anybody. */
  isFree(path: string): boolean {
    return isFree(this.disk, this.records.ledger, path);
  }

  /** For files that the first release wrote without listing them, and that the caller knows by other means. */
  inherit(paths: Iterable<string>): void {
    for (const path of paths) this.inherited.add(path);
  }

  /** The file is somebody else's from now on. */
  disown(path: string): void {
    this.disowned.add(path);
  }

  /** Of the file as it will be. */
  stamp(path: string): string {
    const stamp = this.stamps.get(path) ?? stampOf(this.staged.get(path) ?? `${this.folder}/${path}`);
    this.stamps.set(path, stamp);
    return stamp;
  }

  /** For the Stage of a thread. */
  newRoom(): string {
    return this.disk.newRoom();
  }

  write(path: string, content: string | Uint8Array): void {
    this.accept(path, this.stage.write(path, content), "");
  }

  /** Returns the paths. */
  writePart(key: string, files: ReadonlyMap<string, string | Uint8Array>): string[] {
    for (const [path, content] of files) this.write(path, content);
    this.setPart(key, [...files.keys()]);
    return [...files.keys()];
  }

  /** Takes a file of the part `key`. If parts disagree, their names decide and not their speed. */
  accept(path: string, { digest, staged }: Written, key: string): void {
    const writer = this.writers.get(path) ?? key;
    if (key <= writer) this.writers.set(path, key);
    if (this.digests.get(path) === digest) return;
    if (key !== writer) {
      const [first, second] = [key, writer].sort();
      const message = `"${first}" and "${second}" both have a file ${path}; the site gets that of the first`;
      this.options.onEvent?.({ kind: "notice", message });
      if (key > writer) return;
    }
    this.digests.set(path, digest);
    this.stamps.delete(path);
    if (staged) this.staged.set(path, staged);
    else this.staged.delete(path);
  }

  setPart(key: string, files: readonly string[], about?: Omit<Part, "files">): void {
    this.parts[key] = { ...about, files: files.toSorted() };
  }

  /** Throws as `finish` would, and changes nothing. */
  check(): void {
    this.disk.exclusively(() => {
      this.records.refresh();
      this.plan([], []);
    });
  }

  /** Shows what has been written so far. */
  flush(): void {
    if (this.staged.size === 0) return;
    this.disk.exclusively(() => {
      this.records.refresh();
      this.apply(this.plan([], []));
    });
  }

  /** Shows the rest, removes what no part has any more, and stores the manifest. `current` are the files of this run. */
  finish(current: ReadonlySet<string>): BuildResult["files"] {
    try {
      return this.disk.exclusively(() => {
        this.records.refresh();
        const parts = this.mergedParts();
        const listed = new Set(filesOf(parts));
        const stale = [...this.ledger().keys()].filter((path) => !listed.has(path));
        for (const path of this.staged.keys()) if (!listed.has(path)) this.staged.delete(path);
        const plan = this.plan(stale, listed);
        this.apply(plan);
        this.records.store(parts, this.digestsOf(listed));
        const written = this.written.size;
        return { written, unchanged: Math.max(0, current.size - written), removed: plan.remove.length };
      });
    } finally {
      this.close();
    }
  }

  /** Drops what has not been shown. */
  close(): void {
    this.disk.close();
  }

  private ledger(): Ledger {
    if (this.inherited.size + this.disowned.size === 0) return this.records.ledger;
    const inherited = [...this.inherited].map((path): [string, string[]] => [path, [anyContent]]);
    const ledger = new Map([...inherited, ...this.records.ledger]);
    for (const path of this.disowned) ledger.delete(path);
    return ledger;
  }

  private plan(stale: Iterable<string>, staying: Iterable<string>): Plan {
    const wanted = new Map([...this.staged.keys()].map((path) => [path, this.digests.get(path) as string]));
    return planChanges(this.disk, this.ledger(), { wanted, stale, staying }, this.options.force);
  }

  private apply({ clear, write, remove, notes }: Plan): void {
    this.records.announce(write.map((path) => [path, this.digests.get(path) as string]));
    for (const path of clear) this.disk.remove(path);
    for (const path of write) {
      this.disk.place(this.staged.get(path) as string, path);
      this.written.add(path);
    }
    this.staged.clear();
    for (const path of remove) this.disk.remove(path);
    for (const message of notes) this.options.onEvent?.({ kind: "notice", message });
  }

  /** The parts that this run did not touch are as the folder now has them. */
  private mergedParts(): Parts {
    const keys = new Set([...Object.keys(this.records.parts), ...Object.keys(this.parts)]);
    return Object.fromEntries(
      [...keys].flatMap((key) => {
        const part = this.parts[key] === this.initialParts[key] ? this.records.parts[key] : this.parts[key];
        return part ? [[key, part]] : [];
      }),
    );
  }

  private digestsOf(paths: Iterable<string>): Map<string, string> {
    const digests = new Map<string, string>();
    for (const path of paths) {
      const known = this.records.ledger.get(path) ?? [];
      // After a killed run, only the file can tell which of its digests holds.
      const found = known.length > 1 && !this.digests.has(path) ? digestAt(this.disk, path) : undefined;
      const own = this.digests.get(path) ?? known.find((one) => one === found) ?? known[0];
      if (own) digests.set(path, own);
    }
    return digests;
  }
}
