import { basename, isAbsolute, posix } from "node:path";
import { h } from "../builder/html/element.js";
import { toHtml } from "../builder/html/toHtml.js";
import { encodePath } from "../builder/project/Project.js";
import { commands, letterPaper } from "../builder/texinfo/commands.js";
import { escapeTexinfo } from "../builder/texinfo/escape.js";
import { scanMusic } from "../builder/texinfo/expand/musicSyntax.js";
import { FileSource } from "../builder/texinfo/expand/sources.js";
import type { SourceFile } from "../builder/texinfo/options.js";
import type { TextBlock } from "../engine/compose.js";
import { readBareHeader, readHeader } from "../engine/source/header.js";
import { type Book, joinPieces, type Snippet, type Written } from "./Book.js";

const mark =
  /@@|@c(?:omment)?(?![\w-]).*|@verb\{(?<fence>.)[\s\S]*?\k<fence>\}|^[ \t]*@(?<block>ignore|verbatim)[ \t]*$[\s\S]*?^[ \t]*@end[ \t]+\k<block>|^@include[ \t]+(?<included>\S.*?)[ \t]*$|^@documentlanguage[ \t]+(?<language>[a-z]+)|^@documentencoding[ \t]+(?<encoding>\S+)|^@macro[ \t]+(?<macro>\w+)|@(?<command>[a-z]+)(?![\w-])/gm;

/** Rewrites a Texinfo file and those that it includes, with pictures in place of the music. All else stays as written. */
export class TexinfoBook {
  private paper: TextBlock = letterPaper;
  private language = "";
  private hasTitleMacro = false;
  private readonly outputs = new Map<string, string>();
  private readonly writing: Promise<void>[] = [];

  constructor(private readonly book: Book) {}

  /** Returns the name of the main output file. */
  async convert(file: SourceFile): Promise<string> {
    const name = this.rewrite(file, basename(file.path));
    await Promise.all(this.writing);
    return name;
  }

  private rewrite({ path, text }: SourceFile, written: string): string {
    const known = this.outputs.get(path);
    if (known) return known;
    const inside =
      isAbsolute(written) || posix.normalize(written).startsWith("..") ? basename(written) : written;
    const name = inside.replace(/(?:\.\w+)?$/, ".texi");
    this.outputs.set(path, name);
    const source = new FileSource(path, text);
    const pieces: (string | Promise<string>)[] = [];
    const pattern = new RegExp(mark);
    let copied = 0;
    for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
      const replaced = this.replace(match, source, path);
      if (!replaced) continue;
      pieces.push(text.slice(copied, match.index), replaced.piece);
      copied = replaced.end;
      pattern.lastIndex = copied;
    }
    const writing = joinPieces([...pieces, text.slice(copied)]).then((result) =>
      this.book.write(name, result),
    );
    writing.catch(() => {});
    this.writing.push(writing);
    return name;
  }

  private replace(
    match: RegExpExecArray,
    source: FileSource,
    path: string,
  ): { piece: string | Promise<string>; end: number } | undefined {
    const { book } = this;
    const { included, language, encoding, macro, command = "" } = match.groups ?? {};
    const end = match.index + match[0].length;
    const known = commands.get(command);
    if (known?.kind === "paper") this.paper = known.paper;
    this.language ||= language ?? "";
    this.hasTitleMacro ||= macro === "lydoctitle";
    if (encoding) {
      book.sources.encoding = encoding;
      return { piece: "@documentencoding UTF-8", end };
    }
    if (included) {
      // One that is missing may be for makeinfo to find.
      const file = book.sources.open(included, book.folders, path);
      return file && { piece: `@include ${this.rewrite(file, included)}`, end };
    }
    if (command === "lilypondversion")
      return { piece: book.version, end: source.text.startsWith("{}", end) ? end + 2 : end };
    if (!/^(?:lilypond|lilypondfile|musicxmlfile)$/.test(command)) return undefined;
    const syntax = scanMusic(source.text, end, command !== "lilypond");
    const start = source.locate(match.index);
    if (syntax.end === undefined)
      return void book.sources.report("error", start, `@${command} is never closed`);
    const kind =
      command === "musicxmlfile"
        ? "musicxml"
        : command === "lilypondfile"
          ? "file"
          : syntax.form === "block"
            ? "block"
            : "inline";
    const written: Written = {
      kind,
      options: syntax.options,
      body: source.text.slice(syntax.bodyStart, syntax.bodyEnd),
      start,
      bodyStart: source.locate(syntax.bodyStart),
    };
    const piece = book.flags.filter
      ? this.filtered(
          written,
          source.text.slice(match.index, syntax.bodyStart),
          source.text.slice(syntax.bodyEnd, syntax.end),
        )
      : this.engraved(written);
    piece.catch(() => {});
    return { piece, end: syntax.end };
  }

  private async filtered(written: Written, opening: string, closing: string): Promise<string> {
    const body =
      written.kind === "block" || written.kind === "inline"
        ? await this.book.filtered(written)
        : written.body;
    return opening + (written.kind === "block" ? body.replace(/\n?$/, "\n") : body) + closing;
  }

  private async engraved(written: Written): Promise<string> {
    const { hasTitleMacro, language } = this;
    const snippet = await this.book.snippet(written, this.paper);
    if (!snippet) return "";
    const { options, fileName, shown, source, isInline } = snippet.music;
    const translation =
      fileName &&
      this.book.sources.open(
        `${basename(fileName, ".ly")}.texidoc`,
        this.book.folders.flatMap((folder) => [`${folder}/texidocs`, folder]),
      );
    const [translated, own] = [readBareHeader(translation ? translation.text : ""), readHeader(source)];
    const field = (name: string): string | undefined =>
      (translated.get(name + language) ?? own.get(name + language) ?? own.get(name))?.value.trim();
    const title = options.doctitle && field("doctitle")?.replace(/\s+/g, " ");
    const picture = this.picture(snippet);
    if (isInline && !options.verbatim && !options.quote) return picture;
    const body = `${options.verbatim ? `@verbatim\n${shown}\n@end verbatim\n` : ""}\n${picture}`;
    const name = fileName && `@file{${escapeTexinfo(basename(fileName))}}`;
    return [
      title && `${hasTitleMacro ? "@lydoctitle" : "@subsubheading"} ${title}`,
      options.texidoc && field("texidoc"),
      options.printFileName ? name : options.htmlPrintFileName && name && `@ifhtml\n${name}\n@end ifhtml`,
      options.quote ? `@quotation\n${body}\n@end quotation` : body,
    ]
      .filter(Boolean)
      .map((part) => `\n\n${part}`)
      .join("")
      .concat("\n\n");
  }

  private picture({ music, base, hasPicture, systems }: Snippet): string {
    if (!hasPicture) return "";
    const alt = music.options.alt ?? "[image of music]";
    const image = (name: string): string => `@image{${escapeTexinfo(name)},,,${escapeTexinfo(alt)}}`;
    const html = toHtml([
      h(
        "a",
        { href: encodePath(`${base}.ly`) },
        h("img", { src: encodePath(`${base}.png`), alt, style: "vertical-align:middle" }),
      ),
    ]).replace(/[@{}]/g, "@$&");
    const printed = music.isInline || systems.length === 0 ? image(base) : systems.map(image).join("\n\n");
    const forms = {
      info: image(posix.join(this.book.flags.infoImagesDir ?? "", base)),
      plaintext: image(base),
      tex: printed,
    };
    if (music.isInline)
      return `@inlineraw{html,${html}}${Object.entries(forms)
        .map(([format, text]) => `@inlinefmt{${format},${text}}`)
        .join("")}`;
    return `@html\n<p>${html}</p>\n@end html\n@ifinfo\n${forms.info}\n@end ifinfo\n@iftex\n${forms.tex}\n@end iftex`;
  }
}
