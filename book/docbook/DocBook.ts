import { basename, dirname, posix, resolve } from "node:path";
import { encodePath } from "../../builder/project/Project.js";
import { findFile } from "../../engine/source/searchPath.js";
import type { Book } from "../Book.js";
import { type DocumentFile, DocumentFiles } from "../DocumentFiles.js";
import { a4Page } from "../options.js";
import { type DocBookMark, type MusicMark, scanDocBook } from "./scan.js";

type Mark = DocBookMark & { included?: File };
type File = DocumentFile<Mark>;

/** Only ASCII is left, which suits the file whatever its encoding. */
function escaped(text: string): string {
  const names: Record<string, string> = { "&": "amp", "<": "lt", ">": "gt", '"': "quot" };
  return text.replace(/[&<>"]|[^\0-\x7f]/gu, (one) => `&${names[one] ?? `#${one.codePointAt(0)}`};`);
}

function decodedPath(href: string): string {
  try {
    return decodeURIComponent(href);
  } catch {
    return href;
  }
}

/** Rewrites a DocBook file and those that it includes, with pictures in place of the music. All else stays as written. */
export class DocBook {
  private readonly files: DocumentFiles<Mark>;
  /** The file against whose folder each one's references count: an entity's text is part of the file that declares it. */
  private readonly bases = new Map<File, File>();

  constructor(private readonly book: Book) {
    this.files = new DocumentFiles(book, (file) =>
      scanDocBook(file.source, book.sources.report).flatMap((mark) => this.follow(mark, file)),
    );
  }

  /** Returns the name of the main output file. */
  async convert(path: string): Promise<string> {
    const main = this.files.open(path, basename(path).replace(/(?:\.\w+)?$/, ".xml"));
    await this.files.write((mark, file) => {
      if (mark.kind === "music")
        return this.book.flags.filter ? this.filtered(mark, file) : this.engraved(mark, file);
      const copy = mark.included?.name ?? "";
      const [from, to] = [resolve(dirname(file.name)), resolve(copy)];
      return resolve(from, decodedPath(mark.name)) === to
        ? undefined
        : escaped(encodePath(posix.relative(from, to)));
    });
    return main.name;
  }

  private follow(mark: DocBookMark, file: File): Mark[] {
    if (mark.kind === "music") return [mark];
    const { sources, folders, out } = this.book;
    const name = decodedPath(mark.name);
    // As in make's rule, x.lyxml is the source of x.xml.
    const names = [name.replace(/\.xml$/, ".lyxml"), name];
    const path = [dirname(file.path), ...folders]
      .flatMap((folder) => names.map((one) => findFile(one, [folder])))
      .find(Boolean);
    const wanted = (posix.isAbsolute(name) ? name : posix.join(dirname(file.name), name)).replace(
      /\.lyxml$/,
      ".xml",
    );
    if (path) {
      const included = this.files.open(path, wanted);
      if (mark.kind === "entity") this.bases.set(included, file);
      return [{ ...mark, included }];
    }
    if (!findFile(wanted, [out]))
      sources.report(
        "warning",
        file.source.locate(mark.start),
        `cannot find "${name}", so no music in it is engraved`,
      );
    return [];
  }

  private async filtered(
    { written, start, body, end }: MusicMark,
    { source: { text } }: File,
  ): Promise<string> {
    const music = written.kind === "file" ? written.body : await this.book.filtered(written);
    if (music === written.body) return text.slice(start, end);
    return text.slice(start, body.start) + escaped(music) + text.slice(body.end, end);
  }

  private async engraved({ written, prefix, isInline, attributes }: MusicMark, file: File): Promise<string> {
    const element = (name: string, content: string, own: Record<string, string> = {}): string => {
      const pairs = Object.entries(own).map(([key, value]) => ` ${key}="${escaped(value)}"`);
      return `<${prefix}${name}${pairs.join("")}${content ? `>${content}</${prefix}${name}>` : "/>"}`;
    };
    const phrase = (text: string): string => element("textobject", element("phrase", escaped(text)));
    const snippet = await this.book.snippet(this.files.music(file, written), a4Page);
    if (!snippet || snippet.hasFailed) return phrase("music not engraved");
    const { music, base, systems, hasPicture } = snippet;
    const { printFileName, verbatim, alt } = music.options;
    const folder = dirname((this.bases.get(file) ?? file).name);
    const image = (name: string, role: string, format: string): string => {
      const fileref = posix.relative(folder, `${name}.${format.toLowerCase()}`);
      return element("imageobject", element("imagedata", "", { ...attributes, fileref, format }), { role });
    };
    // An object holds one picture, so music that is taller than a page gets one for each system.
    const pictures = (systems.length && !isInline ? systems : hasPicture ? [base] : [])
      .map((name) => image(name, "latex", "PDF") + image(name, "html", "PNG"))
      .join(`</${prefix}mediaobject><${prefix}mediaobject>`);
    const fileName =
      printFileName && music.fileName && element("filename", escaped(basename(music.fileName)));
    const listing = element("programlisting", escaped(music.shown), {
      language: "lilypond",
      role: "processed",
    });
    const objects = [
      pictures,
      alt && phrase(alt),
      fileName && element("textobject", element("simpara", fileName)),
      verbatim && element("textobject", listing),
    ];
    return objects.filter(Boolean).join("") || phrase("");
  }
}
