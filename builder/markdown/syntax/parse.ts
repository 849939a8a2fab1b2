import type { Nodes, RootContent } from "mdast";
import remarkGfm from "remark-gfm";
import remarkParse from "remark-parse";
import { unified } from "unified";
import { containers } from "./containers.js";
import { type Delimiters, formulas } from "./formulas.js";
import { ownNodes } from "./nodes.js";

/** `firstLine` is for a text that was cut out of a file. */
export type Parser = (text: string, firstLine?: number) => RootContent[];

/** Calls `visitor` on all the nodes in their order, however deep they are. */
export function walk(nodes: readonly Nodes[], visitor: (node: Nodes, depth: number) => void): void {
  const waiting = nodes.map((node) => ({ node, depth: 1 })).reverse();
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { node, depth } = next;
    visitor(node, depth);
    if ("children" in node)
      for (const child of node.children.toReversed()) waiting.push({ node: child, depth: depth + 1 });
  }
}

/** GitHub's flavour, with formulas, admonitions and definitions. */
export function createParser(formulaDelimiters: readonly Delimiters[] = []): Parser {
  const processor = unified()
    .data("micromarkExtensions", [containers, formulas(formulaDelimiters)])
    .data("fromMarkdownExtensions", [ownNodes])
    .use(remarkParse)
    .use(remarkGfm);
  return (text, firstLine = 1) => {
    const { children } = processor.parse(text);
    if (firstLine > 1)
      walk(children, (node) => {
        if (!node.position) return;
        const { start, end } = node.position;
        node.position = {
          start: { ...start, line: start.line + firstLine - 1 },
          end: { ...end, line: end.line + firstLine - 1 },
        };
      });
    return children;
  };
}

/** The text of a node, without its markup. */
export function wordsOf(node: Nodes): string {
  let words = "";
  walk([node], (one) => {
    if ("value" in one && one.type !== "html") words += one.value;
  });
  return words;
}
