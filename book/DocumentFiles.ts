import { isUtf8 } from "node:buffer";
import { basename, isAbsolute, posix, resolve } from "node:path";
import { startOf } from "../builder/document/diagnostics.js";
import { FileSource } from "../builder/texinfo/expand/sources.js";
import { realPlace } from "../site/output/links.js";
import { type Book, joinPieces, type Written } from "./Book.js";

/** A stretch of a file that may be replaced. */
export interface Span {
  start: number;
  end: number;
}

export interface DocumentFile<Mark> {
  path: string;
  /** Of its copy, within the output folder. */
  name: string;
  source: FileSource;
  /** Any file that is not UTF-8 is taken as Latin-1, which gives its bytes back as they were. */
  encoding: "utf8" | "latin1";
  marks: Mark[];
}

/** The files of a LaTeX or DocBook document: each is copied to the output folder, with its marks replaced. */
export class DocumentFiles<Mark extends Span> {
  readonly all: DocumentFile<Mark>[] = [];

  constructor(
    private readonly book: Book,
    /** Opens the files that this one includes, as it comes to them. */
    private readonly scan: (file: DocumentFile<Mark>) => Mark[],
  ) {}

  /** `wanted` is where the document would look for the copy. */
  open(path: string, wanted: string): DocumentFile<Mark> {
    const known = this.all.find((file) => file.path === path);
    if (known) return known;
    const bytes = this.book.sources.bytes(path);
    if (bytes.subarray(0, 4).includes(0))
      this.book.sources.report("error", startOf(path), "this file seems to be UTF-16; save it as UTF-8");
    const encoding = isUtf8(bytes) ? "utf8" : "latin1";
    const source = new FileSource(path, bytes.toString(encoding));
    const file: DocumentFile<Mark> = { path, name: wanted, source, encoding, marks: [] };
    const isOutside = isAbsolute(wanted) || posix.normalize(wanted).startsWith("../");
    file.name = this.freeName(isOutside ? basename(wanted) : posix.normalize(wanted));
    this.all.push(file);
    file.marks = this.scan(file);
    // A file without marks needs no copy if the document finds the file itself.
    if (file.marks.length === 0 && this.isAt(wanted, file)) file.name = wanted;
    return file;
  }

  /** `replace` returns undefined for a mark that stays as written. */
  async rewritten(
    { source: { text }, marks, encoding }: DocumentFile<Mark>,
    replace: (mark: Mark) => string | Promise<string> | undefined,
  ): Promise<Buffer> {
    const pieces = marks.flatMap((mark, index) => [
      text.slice(marks[index - 1]?.end ?? 0, mark.start),
      replace(mark) ?? text.slice(mark.start, mark.end),
    ]);
    return Buffer.from(await joinPieces([...pieces, text.slice(marks.at(-1)?.end ?? 0)]), encoding);
  }

  async write(
    replace: (mark: Mark, file: DocumentFile<Mark>) => string | Promise<string> | undefined,
  ): Promise<void> {
    await Promise.all(
      this.all.map(async (file, index) => {
        const bytes = await this.rewritten(file, (mark) => replace(mark, file));
        const isThere =
          index > 0 && this.isAt(file.name, file) && bytes.equals(this.book.sources.bytes(file.path));
        if (!isThere) this.book.write(file.name, bytes);
      }),
    );
  }

  /** The music as LilyPond is to read it. */
  music({ encoding }: DocumentFile<Mark>, written: Written): Written {
    if (encoding !== "utf8" && /[\x80-\xff]/.test(written.body))
      this.book.sources.report(
        "warning",
        written.bodyStart,
        "this file is not UTF-8, so its music is read as Latin-1; if that is wrong, save the music as UTF-8 in a file of its own",
      );
    return { ...written, body: written.body.replace(/\r\n?/g, "\n") };
  }

  private isAt(name: string, { path }: DocumentFile<Mark>): boolean {
    return realPlace(resolve(this.book.out, name)) === realPlace(path);
  }

  private freeName(wanted: string): string {
    let name = wanted;
    for (let count = 2; this.all.some((file) => file.name === name); count++)
      name = wanted.replace(/(?:\.\w+)?$/, `-${count}$&`);
    return name;
  }
}
