import { readFileSync, realpathSync } from "node:fs";
import { dirname, relative, resolve, sep } from "node:path";
import { digest } from "../../engine/cache/files.js";
import { errorCode, errorMessage } from "../../engine/errors.js";
import { decodeText, encodingFault } from "../../engine/source/decode.js";
import { fileSize, isWithin, namesIn } from "../../engine/source/searchPath.js";
import type { Report } from "../document/diagnostics.js";
import { startOf } from "../document/diagnostics.js";
import { limits } from "../texinfo/limits.js";
import type { SourceFile } from "../texinfo/options.js";

/** What was seen of the file system: a file's digest, "" for none, and for `folder/` the digest of its names. */
export type Seen = Record<string, string>;

const missing = new Error("there is no such file");

/** The file system as one build sees it: each file is read once. */
export class Disk {
  private readonly contents = new Map<string, Buffer | Error>();
  private readonly digests = new Map<string, string>();
  /** Generated sources, kept so that diagnostics can quote them. */
  readonly generated = new Map<string, string>();

  /** With `confinement`, files outside that folder do not exist. */
  constructor(private readonly confinement?: string) {}

  /** Whether all that it has seen is still so. */
  get isCurrent(): boolean {
    return new Disk(this.confinement).isUnchanged(Object.fromEntries(this.digests));
  }

  /** Every path that was asked about; folders end in a slash. */
  get paths(): string[] {
    return [...this.digests.keys()];
  }

  bytes(path: string): Buffer | Error {
    const content = this.contents.get(path) ?? this.load(path);
    // Pictures would fill the memory, and are needed once or twice.
    if (content instanceof Error || !/\.(?:png|jpe?g|pdf)$/.test(path)) this.contents.set(path, content);
    return content;
  }

  names(folder: string): string[] {
    const names = namesIn(folder);
    return names.length > 0 && this.mayRead(folder) ? names : [];
  }

  fingerprint(path: string): string {
    let known = this.digests.get(path);
    if (known === undefined) {
      const content = path.endsWith("/") ? this.names(path).join("/") : this.bytes(path);
      known = content === missing ? "" : content instanceof Error ? content.message : digest(content);
      this.digests.set(path, known);
    }
    return known;
  }

  /** Takes over what another thread has seen. A file that it saw otherwise has changed during the build. */
  adopt(seen: Seen): void {
    for (const [path, fingerprint] of Object.entries(seen))
      this.digests.set(
        path,
        (this.digests.get(path) ?? fingerprint) === fingerprint ? fingerprint : "changing",
      );
  }

  isUnchanged(seen: Seen): boolean {
    return Object.entries(seen).every(([path, fingerprint]) => this.fingerprint(path) === fingerprint);
  }

  /** A submodule's or another inner repository's configuration may hold a token too. */
  private mayRead(path: string): boolean {
    if (!this.confinement) return true;
    const [real, root] = [realpathSync(path), realpathSync(this.confinement)];
    return isWithin(real, root) && !relative(root, real).split(sep).includes(".git");
  }

  private load(path: string): Buffer | Error {
    try {
      const size = fileSize(path);
      if (size === undefined || !this.mayRead(path)) return missing;
      if (size > limits.fileSize) return new Error(`it is larger than ${limits.fileSize / 2 ** 20} MB`);
      return readFileSync(path);
    } catch (error) {
      return new Error(errorCode(error) === "EACCES" ? "permission denied" : errorMessage(error));
    }
  }
}

/** Reads files for one piece of work, and remembers what it saw, so that the work need not be repeated. */
export class Sources {
  readonly seen: Seen = {};
  /** For each thing that a build can lack and still succeed, such as a generated file, whether this work has it. */
  readonly contents: Record<string, boolean> = {};
  /** The encoding of files that are not Unicode and declare none. */
  encoding: string | undefined;
  /** The work depends on something that is no file, and must be repeated in any case. */
  isVolatile = false;

  constructor(
    readonly disk: Disk,
    readonly report: Report,
  ) {}

  /** `thing` is as the user would call it. */
  note(thing: string, isThere: boolean): void {
    this.contents[thing] = isThere && this.contents[thing] !== false;
  }

  has(path: string): boolean {
    this.seen[path] = this.disk.fingerprint(path);
    return this.seen[path] !== "";
  }

  find(name: string, folders: readonly string[]): string | undefined {
    return folders.map((folder) => resolve(folder, name)).find((path) => this.has(path));
  }

  list(folder: string): string[] {
    this.has(`${folder}/`);
    return this.disk.names(folder);
  }

  bytes(path: string): Buffer {
    this.has(path);
    const content = this.disk.bytes(path);
    if (!(content instanceof Error)) return content;
    this.report("error", startOf(path), `cannot read this file: ${content.message}`);
    return Buffer.alloc(0);
  }

  read(path: string): SourceFile {
    const { text, encoding, badLine } = decodeText(this.bytes(path), this.encoding);
    if (badLine) this.report("error", { ...startOf(path), line: badLine }, encodingFault(path, encoding));
    return { path, text };
  }

  /** Looks in `folders`, and then beside the file `from`. */
  open(name: string, folders: readonly string[], from?: string): SourceFile | undefined {
    const path = this.find(name, from ? [...folders, dirname(from)] : folders);
    return path === undefined ? undefined : this.read(path);
  }

  /** A source that exists only in memory. */
  invent(path: string, text: string): SourceFile {
    this.disk.generated.set(path, text);
    return { path, text };
  }
}
