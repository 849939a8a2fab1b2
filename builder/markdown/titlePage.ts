/** Where a book says who wrote it. */
import type { Block, ContainerName, Inline, Span } from "../document/tree.js";
import type { Facts } from "./Book.js";
import { textAt } from "./State.js";

function line(name: ContainerName, children: Inline[], position: Span): Block {
  return { type: "container", name, children: [{ type: "paragraph", children, position }], position };
}

function linesOf(name: ContainerName, texts: readonly (string | undefined)[], position: Span): Block[] {
  return texts.flatMap((text) => (text ? line(name, [textAt(text, position)], position) : []));
}

/** Empty if it would have only the title, which every format can do by itself. */
export function titlePage(title: Inline[], { subtitle, authors = [], date }: Facts, position: Span): Block[] {
  const rest = [
    ...linesOf("subtitle", [subtitle], position),
    ...linesOf("author", authors, position),
    ...linesOf("flushLeft", [date], position),
  ];
  return rest.length ? [line("title", title, position), ...rest] : [];
}

/** The same in short, below a heading. */
export function byline({ subtitle, authors = [], date }: Facts, position: Span): Block[] {
  const credit = [authors.join(", "), date].filter(Boolean).join(" · ");
  return linesOf("caption", [subtitle, credit], position);
}
