import { basename, dirname, resolve } from "node:path";
import { startOf } from "../../builder/document/diagnostics.js";
import type { Place } from "../../builder/document/tree.js";
import type { TextBlock } from "../../engine/compose.js";
import { runProgramSync } from "../../engine/programs.js";
import { readText } from "../../engine/source/decode.js";
import { findFile, isFile } from "../../engine/source/searchPath.js";
import type { Book } from "../Book.js";
import { type DocumentFile, DocumentFiles, type Span } from "../DocumentFiles.js";
import { a4Page } from "../options.js";
import { exampleCode } from "./example.js";
import { measure, question } from "./measure.js";
import { type LatexMark, LatexScanner } from "./scan.js";

type Mark = LatexMark & { included?: File };
type File = DocumentFile<Mark>;

/** The line ends within a span, in a form that TeX passes over. */
function lineEnds({ source }: File, { start, end }: Span): string {
  return (source.text.slice(start, end).match(/\r?\n/g) ?? []).map((one) => `%${one}`).join("");
}

/** Rewrites a LaTeX file and those that it includes, with pictures in place of the music. Every line keeps its number. */
export class LatexBook {
  private readonly files: DocumentFiles<Mark>;
  private readonly scanner: LatexScanner;
  /** The first `\begin{document}`, and the files that were opened up to there. */
  private opening: { mark: Mark; place: Place; preamble: File[] } | undefined;
  private block: Promise<TextBlock> | undefined;

  constructor(private readonly book: Book) {
    this.scanner = new LatexScanner(book.sources.report);
    this.files = new DocumentFiles(book, (file) => this.scan(file));
  }

  /** Returns the name of the main output file. */
  async convert(path: string): Promise<string> {
    const main = this.files.open(path, basename(path).replace(/(?:\.\w+)?$/, ".tex"));
    await this.files.write((mark, file) => this.replace(mark, file));
    return main.name;
  }

  private scan(file: File): Mark[] {
    const marks: Mark[] = [];
    for (const mark of this.scanner.marks(file.source)) {
      const place = file.source.locate(mark.start);
      if (mark.kind === "document") this.opening ??= { mark, place, preamble: [...this.files.all] };
      if (!("name" in mark)) marks.push(mark);
      else {
        const included = this.follow(mark.name, place);
        if (included) marks.push({ ...mark, included });
      }
    }
    return marks;
  }

  private follow(name: string, place: Place): File | undefined {
    const { sources, folders, out } = this.book;
    // As in make's rule, x.lytex is the source of x.tex, which an earlier run may have left beside it.
    const stem = name.replace(/\.(?:ly|la)?tex$/, "");
    const names = stem === name || name.endsWith(".tex") ? [`${stem}.lytex`, `${stem}.tex`, name] : [name];
    const open = (path: string): File =>
      this.files.open(path, /\.(?:ly|la)?tex$/.test(path) ? `${stem}.tex` : name);
    const places = [...folders, dirname(place.file)].flatMap((folder) =>
      names.map((one) => resolve(folder, one)),
    );
    const own = places.find(isFile);
    if (own) return open(own);
    if (names.some((one) => findFile(one, [out]))) return undefined;
    const asked = /[\\#]/.test(name) ? undefined : runProgramSync("kpsewhich", ["--", ...names]);
    const [found] = asked?.output.toString().split(/\r?\n/) ?? [];
    // TeX finds the files on its own path, so only those with music need a copy.
    if (found && isFile(found))
      return /\\(?:lilypond|musicxmlfile)|\{lilypond\}/.test(readText(found).text)
        ? open(resolve(found))
        : undefined;
    sources.report(
      "warning",
      place,
      `cannot find "${name}", so it is left to LaTeX, and no music in it is engraved`,
    );
    return undefined;
  }

  private replace(mark: Mark, file: File): string | Promise<string> | undefined {
    const { book } = this;
    if ("name" in mark) {
      const copy = mark.included?.name ?? "";
      const isSame = [mark.name, `${mark.name}.tex`].some((one) => resolve(one) === resolve(copy));
      return isSame ? undefined : mark.kind === "include" ? copy.replace(/\.tex$/, "") : copy;
    }
    if (mark.kind === "music")
      return book.flags.filter ? this.filtered(mark, file) : this.engraved(mark, file);
    if (book.flags.filter) return undefined;
    if (mark.kind === "version") return book.version;
    // LaTeX does not mind being asked for a package that it has.
    const written = file.source.text.slice(mark.start, mark.end);
    return mark === this.opening?.mark ? `\\usepackage{graphics}${written}` : undefined;
  }

  private async filtered(
    { written, start, body, end }: Mark & { kind: "music" },
    { source }: File,
  ): Promise<string> {
    const isMusic = written.kind === "block" || written.kind === "inline";
    const music = isMusic ? await this.book.filtered(written) : written.body;
    return source.text.slice(start, body.start) + music + source.text.slice(body.end, end);
  }

  private async engraved(mark: Mark & { kind: "music" }, file: File): Promise<string> {
    this.block ??= this.measure();
    const snippet = await this.book.snippet(this.files.music(file, mark.written), await this.block);
    return exampleCode(this.book, snippet, lineEnds(file, mark));
  }

  private async measure(): Promise<TextBlock> {
    const { book, files, opening } = this;
    if (!opening) {
      const message =
        "there is no \\begin{document} to tell the line width, so the music gets that of A4 paper";
      book.sources.report("warning", startOf(files.all[0]?.path ?? ""), message);
      return a4Page;
    }
    // The main file keeps its name, which the preamble may use as \jobname.
    const nameOf = (file: File): string => {
      const index = files.all.indexOf(file);
      return index === 0 && /^\w[\w.-]*$/.test(file.name) ? file.name : `partbook-${index}.tex`;
    };
    const withoutMusic = (file: File): Promise<Buffer> =>
      files.rewritten(file, (mark) => {
        if (mark === opening.mark) return `\\begin{document}${question}`;
        return mark.included ? nameOf(mark.included) : `{${lineEnds(file, mark)}}`;
      });
    const preamble = await Promise.all(
      opening.preamble.map(async (file) => ({
        name: nameOf(file),
        path: file.path,
        content: await withoutMusic(file),
      })),
    );
    return measure(book, preamble, opening.place);
  }
}
