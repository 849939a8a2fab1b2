import { Parser } from "htmlparser2";
import type { Report } from "../../builder/document/diagnostics.js";
import type { FileSource } from "../../builder/texinfo/expand/sources.js";
import type { Written } from "../Book.js";
import type { Span } from "../DocumentFiles.js";

/** The span is the `textobject` or `imageobject` that holds the music. */
export interface MusicMark extends Span {
  kind: "music";
  written: Written;
  /** The listing's text, as it stands in the file. */
  body: Span;
  /** The namespace prefix of its elements, with its colon. */
  prefix: string;
  isInline: boolean;
  /** Those of `imagedata` that hold for the picture too, such as `align`. */
  attributes: Record<string, string>;
}

/** The span is the file's name. */
export type DocBookMark = MusicMark | (Span & { kind: "xinclude" | "entity"; name: string });

interface Element {
  /** Without its prefix. */
  name: string;
  start: number;
  contentStart: number;
  attributes: Record<string, string>;
  text: string;
  music?: Omit<MusicMark, "start" | "end">;
}

const declaration = /<!--[\s\S]*?-->|<!ENTITY\s+[^\s%]+\s+SYSTEM\s+["']([^"':]+)["']\s*>/dg;

/** The parser leaves the document type unread, where a book may name its chapters' files. */
function entitiesIn(prolog: string): DocBookMark[] {
  return [...prolog.matchAll(declaration)].flatMap(({ 1: name, indices }): DocBookMark[] => {
    const [start = 0, end = 0] = indices?.[1] ?? [];
    return name ? [{ kind: "entity", name, start, end }] : [];
  });
}

function inclusion(
  { start, contentStart, attributes: { href, parse } }: Element,
  text: string,
): DocBookMark[] {
  const [from, to] = /\shref\s*=\s*(["'])(.*?)\1/d.exec(text.slice(start, contentStart))?.indices?.[2] ?? [];
  if (!href || /^\w\w+:/.test(href) || parse === "text" || from === undefined || to === undefined) return [];
  return [{ kind: "xinclude", name: href, start: start + from, end: start + to }];
}

/** Finds the music, and the files that this one includes. */
export function scanDocBook(source: FileSource, report: Report): DocBookMark[] {
  const marks: DocBookMark[] = [];
  const open: Element[] = [];
  let prologEnd: number | undefined;

  const noteMusic = (element: Element, prefix: string, isClosed: boolean): void => {
    const { language, role = "", fileref = "", format: _, ...attributes } = element.attributes;
    const [object, media] = [open.at(-1), open.at(-2)];
    const isListing = element.name === "programlisting" && language === "lilypond" && role !== "processed";
    const isFile = element.name === "imagedata" && /\.i?ly$/.test(fileref);
    const isHeld =
      object?.name === (isFile ? "imageobject" : "textobject") && media?.name.endsWith("mediaobject");
    if (!(isListing || isFile) || !object || !isHeld) return;
    const start = source.locate(element.start);
    if (isListing && !isClosed) return void report("error", start, "<programlisting> is never closed");
    const written: Written = {
      kind: isFile ? "file" : "block",
      options: role,
      body: isFile ? fileref : element.text,
      start,
      bodyStart: source.locate(element.contentStart),
    };
    const body = { start: element.contentStart, end: parser.startIndex };
    const isInline = media?.name === "inlinemediaobject";
    object.music = { kind: "music", written, body, prefix, isInline, attributes: isFile ? attributes : {} };
  };

  const parser = new Parser(
    {
      onopentag(full, attributes) {
        const name = full.replace(/^.*:/, "");
        const start = source.text.lastIndexOf(`<${full}`, parser.endIndex);
        const element = { name, start, contentStart: parser.endIndex + 1, attributes, text: "" };
        prologEnd ??= start;
        if (name === "include") marks.push(...inclusion(element, source.text));
        open.push(element);
      },
      ontext(text) {
        const listing = open.findLast(({ name }) => name === "programlisting");
        if (listing) listing.text += text;
      },
      onclosetag(full, isImplied) {
        const element = open.pop() as Element;
        noteMusic(element, full.slice(0, -element.name.length), !isImplied);
        if (!element.music) return;
        if (isImplied) return report("error", source.locate(element.start), `<${full}> is never closed`);
        const end = source.text.indexOf(">", parser.endIndex) + 1;
        while ((marks.at(-1)?.start ?? -1) > element.start) marks.pop();
        marks.push({ ...element.music, start: element.start, end });
      },
    },
    { xmlMode: true },
  );
  parser.end(source.text);
  return [...entitiesIn(source.text.slice(0, prologEnd)), ...marks];
}
