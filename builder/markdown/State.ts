import type { Definition, FootnoteDefinition, Nodes, RootContent } from "mdast";
import type { Report } from "../document/diagnostics.js";
import type { Anchor, Block, Inline, Music, Place, Settings, Span } from "../document/tree.js";
import type { Files, SourceFile } from "../texinfo/options.js";
import type { Dialect, Line } from "./Book.js";

/** A source of a manual: another manual's, or (without `manual`) this one's. `file` is "" for the manual as a whole. */
export interface Owner {
  manual?: string;
  file: string;
}

export interface MarkdownOptions {
  /** The manual's title, if nothing in it gives one. */
  name: string;
  /** Its one file, or its folder. The names of its files start there. */
  source: string;
  files: Files;
  read(path: string): SourceFile;
  /** The manual's language, whatever it says itself. */
  language?: string;
  /** Its language if it says none. */
  usualLanguage: string;
  lilypondFences?: "music" | "listing";
  /** The format has a title page, so the top need not name the authors. */
  showsTitlePage: boolean;
  /** What the path in a link on the page `from` means: a source, "nothing", or (undefined) any other file. */
  linked(path: string, from: string): Owner | "nothing" | undefined;
  /** The file that a path with a slash at its start means. */
  fromRoot(path: string): string | undefined;
  report: Report;
  onMusic?: (music: Music) => void;
}

/** A file that is being read. With includes, `lines` tell where each of its lines comes from. */
export interface Origin {
  path: string;
  lines?: readonly Line[];
}

/** What the handlers share while one file is converted. */
export interface State extends MarkdownOptions, Origin {
  settings: Settings;
  dialect: Dialect;
  definitions: Map<string, Definition>;
  footnotes: Map<string, FootnoteDefinition>;
  unusedFootnotes: Set<FootnoteDefinition>;
  /** Parses more Markdown, such as a box's title, which stands at this line. */
  parse(text: string, line: number): RootContent[];
  blocks(nodes: readonly Nodes[]): Block[];
  /** The fragments by which links may name the file's next heading. */
  slugs(title: readonly Inline[]): string[];
  /** A place that links reach by these fragments. `id` is one that the page must have too. */
  anchor(fragments: readonly string[], position: Span, id?: string): Anchor;
}

export function placeAt({ path, lines }: Origin, line = 1, column = 1): Place {
  return { file: path, line, ...lines?.[line - 1]?.place, column };
}

export function spanOf(origin: Origin, { position }: Nodes): Span {
  const { start, end } = position ?? {};
  return { start: placeAt(origin, start?.line, start?.column), end: placeAt(origin, end?.line, end?.column) };
}

export function spanAt(place: Place): Span {
  return { start: place, end: place };
}

export function textAt(value: string, position: Span): Inline {
  return { type: "text", value, position };
}
