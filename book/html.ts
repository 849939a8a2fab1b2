import { basename } from "node:path";
import { h } from "../builder/html/element.js";
import { toHtml } from "../builder/html/toHtml.js";
import { encodePath } from "../builder/project/Project.js";
import { a4Paper } from "../builder/texinfo/commands.js";
import { FileSource } from "../builder/texinfo/expand/sources.js";
import type { SourceFile } from "../builder/texinfo/options.js";
import { type Book, joinPieces, type Written } from "./Book.js";

/** These tags are no HTML that a parser would leave as written: their music holds `<` and `>`, and the short form is one tag. */
const mark =
  /<!--[\s\S]*?-->|<lilypondversion\s*\/>|<lilypond(?<brief>(?:\s(?:"[^"]*"|[^:>"])*)?):(?<notes>[\s\S]*?)\/>|<(?<tag>lilypond|lilypondfile|musicxmlfile)(?<options>(?:\s(?:"[^"]*"|[^>"])*)?)>(?:(?<body>[\s\S]*?)<\/\k<tag>\s*>)?/dg;

const kinds: Record<string, Written["kind"]> = {
  lilypond: "block",
  lilypondfile: "file",
  musicxmlfile: "musicxml",
};

async function engraved(book: Book, written: Written): Promise<string> {
  const snippet = await book.snippet(written, a4Paper);
  if (!snippet) return "";
  const { options, fileName, shown, isInline } = snippet.music;
  const href = encodePath(`${snippet.base}.ly`);
  const image =
    snippet.hasPicture &&
    h("img", {
      src: encodePath(`${snippet.base}.png`),
      alt: options.alt ?? "[image of music]",
      style: "vertical-align:middle",
    });
  const picture = h(isInline ? "span" : "p", { className: "music" }, h("a", { href }, image));
  const name =
    (options.printFileName || options.htmlPrintFileName) &&
    fileName &&
    h("p", {}, h("a", { href }, h("code", {}, basename(fileName))));
  const all = h(
    options.quote ? "blockquote" : "div",
    {},
    name,
    options.verbatim && h("pre", {}, shown),
    picture,
  );
  return toHtml(options.quote ? [all] : all.children);
}

/** Returns the name of the output file. */
export async function convertHtml(book: Book, { path, text }: SourceFile): Promise<string> {
  const source = new FileSource(path, text);
  const pieces: (string | Promise<string>)[] = [];
  let copied = 0;
  for (const match of text.matchAll(mark)) {
    const { brief, notes, tag, options, body } = match.groups ?? {};
    const [start, end] = [source.locate(match.index), match.index + match[0].length];
    const [from, to] = match.indices?.groups?.notes ?? match.indices?.groups?.body ?? [];
    if (tag && body === undefined)
      book.sources.report("error", start, `<${tag}> is never closed by </${tag}>`);
    if (match[0].startsWith("<lilypondversion")) {
      pieces.push(text.slice(copied, match.index), book.version);
      copied = end;
    }
    if (from === undefined) continue;
    // Attributes may have their values in quotes.
    const written: Written = {
      kind: kinds[tag ?? ""] ?? "inline",
      options: (brief ?? options ?? "").replace(/(?<!alt)="([^"\s]*)"/g, "=$1"),
      body: notes ?? body ?? "",
      start,
      bodyStart: source.locate(from),
    };
    if (!book.flags.filter) pieces.push(text.slice(copied, match.index), engraved(book, written));
    else
      pieces.push(
        text.slice(copied, from),
        /file$/.test(tag ?? "") ? written.body : book.filtered(written),
        text.slice(to, end),
      );
    copied = end;
  }
  const name = basename(path).replace(/(?:\.\w+)?$/, ".html");
  book.write(name, await joinPieces([...pieces, text.slice(copied)]));
  return name;
}
