import type { Element, ElementContent, Properties, Root } from "hast";
// Adds the `raw` node to hast's types.
import type {} from "mdast-util-to-hast";
import rehypeStringify from "rehype-stringify";
import { unified } from "unified";

export type Child = ElementContent | string | false | undefined | readonly Child[];

const processor = unified()
  .use(rehypeStringify, { allowDangerousHtml: true, characterReferences: { useNamedReferences: true } })
  .freeze();

export function text(value: string): ElementContent {
  return { type: "text", value };
}

export function flatten(children: readonly Child[], into: ElementContent[] = []): ElementContent[] {
  for (const child of children) {
    if (!child) continue;
    if (typeof child === "string") into.push(text(child));
    else if ("type" in child) into.push(child);
    else flatten(child, into);
  }
  return into;
}

export type Attributes = Record<string, string | number | boolean | string[] | undefined>;

/** Strings among the children are text. */
export function h(tagName: string, attributes: Attributes = {}, ...children: Child[]): Element {
  return { type: "element", tagName, properties: attributes as Properties, children: flatten(children) };
}

export function toHtml(children: Root["children"]): string {
  return processor.stringify({ type: "root", children });
}

/** Content that many pages repeat, written out once. */
export function frozen(...children: Child[]): ElementContent {
  return { type: "raw", value: toHtml(flatten(children)) };
}
