import type { Element, ElementContent, Properties } from "hast";
import { toHtml } from "./toHtml.js";

export type Child = ElementContent | string | false | undefined | readonly Child[];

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

/** Content that many pages repeat, written out once. */
export function frozen(...children: Child[]): ElementContent {
  return { type: "raw", value: toHtml(flatten(children)) };
}
