import { startOf } from "../document/diagnostics.js";
import type { Root } from "../document/tree.js";
import { a4Paper } from "../texinfo/commands.js";
import { type Book, filesOf } from "./Book.js";
import { chapters } from "./chapters.js";
import { Outline } from "./Outline.js";
import { type MarkdownOptions, spanAt } from "./State.js";
import { top } from "./top.js";

export type { MarkdownOptions };

/** A Markdown book as the tree that Texinfo gives, in which every heading is a node. */
export function markdownToTree(book: Book, options: MarkdownOptions): Root {
  const position = spanAt(startOf(filesOf(book)[0] ?? options.source));
  const data: Root["data"] = {
    language: options.language ?? book.language,
    paper: a4Paper,
    copying: [],
    titlePage: [],
    indices: new Map(),
    flagsRead: new Set(),
  };
  const outline = new Outline(book, options, data);
  const children = top(outline, position).concat(chapters(outline, book.chapters));
  outline.names.settle();
  return { type: "root", data, position, children };
}
