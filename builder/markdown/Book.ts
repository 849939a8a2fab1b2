/** A Markdown book as its layout describes it. The parser knows of no other tool than through this. */
import type { Place } from "../document/tree.js";
import type { SourceFile } from "../texinfo/options.js";
import type { Delimiters } from "./syntax/formulas.js";

/** A line, and where it was written. */
export interface Line {
  text: string;
  place: Place;
}

/** What another tool adds to Markdown, where that would be a misreading anywhere else. */
export interface Dialect {
  /** A page with its includes carried out. */
  expand?(lines: Line[], page: string): Line[];
  formulaDelimiters?: Delimiters[];
  /** The tool's own anchor for a heading, if that is not GitHub's. */
  slug?(title: string): string;
  /** What is shown of a listing. `words` follow its language in the fence. */
  shownCode?(code: string, language: string, words: readonly string[]): string;
  /** `#Title` is a heading to the tool. */
  hasTightHeadings?: boolean;
}

export interface Chapter {
  /** Absent for one that only holds others, or is not written yet. */
  path?: string;
  /** What the contents call it. */
  label?: string;
  kind: "numbered" | "unnumbered" | "part";
  children: Chapter[];
  /** Where it is listed. */
  place: Place;
}

/** What front matter or a book's settings say of the whole. */
export interface Facts {
  title?: string;
  subtitle?: string;
  authors?: string[];
  date?: string;
  language?: string;
  description?: string;
}

export interface Book extends Facts {
  /** The file that is the top page. */
  index?: string;
  chapters: Chapter[];
  /** Entries of the contents that lead out of the book. The top page lists them. */
  links?: { label: string; url: string; place: Place }[];
  /** Each file is one entry of the contents, whatever its headings. */
  isByFile?: boolean;
  /** Of several headings with one title, that in the earliest of these files has the plain URL. */
  namingOrder?: string[];
  /** Files among the pages that the contents leave out. */
  unlisted?: string[];
  dialect?: Dialect;
}

export function linesOf({ path, text }: SourceFile): Line[] {
  return text
    .split("\n")
    .map((line, index) => ({ text: line, place: { file: path, line: index + 1, column: 1 } }));
}

/** In reading order. */
export function filesOf({ index, chapters }: Pick<Book, "index" | "chapters">): string[] {
  const below = chapters.flatMap(({ path, children }) => filesOf({ index: path, chapters: children }));
  return index ? [index, ...below] : below;
}

/** Whether the file stands for its folder. */
export function isIndex(path: string): boolean {
  return /(?:^|[\\/])(?:_?index|readme)\.(?:md|markdown)$/i.test(path);
}
