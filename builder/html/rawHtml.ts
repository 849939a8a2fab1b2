import { createRequire } from "node:module";
import type { Element, ElementContent, Root } from "hast";
import { isPage } from "../document/fileNames.js";
import type { State } from "./State.js";

function eachUrl(nodes: readonly ElementContent[], act: (node: Element, name: string) => void): void {
  for (const node of nodes) {
    if (node.type !== "element") continue;
    for (const name of ["href", "src"]) if (typeof node.properties[name] === "string") act(node, name);
    eachUrl(node.children, act);
  }
}

/**
 * Parses the author's HTML together with the content around it, since a tag may open in one block
 * and close in a later one. Whatever stays open ends with the division.
 */
export function mergeRawHtml(state: State, children: ElementContent[]): ElementContent[] {
  const { raw }: typeof import("hast-util-raw") = createRequire(import.meta.url)("hast-util-raw");
  const own = new Set<unknown>();
  eachUrl(children, (node, name) => own.add(node.properties[name]));
  const merged = (raw({ type: "root", children }) as Root).children.filter((node) => node.type !== "doctype");
  // Markdown names files from its page, and Texinfo from the manual's folders.
  const { file } = state.division.node?.position.start ?? {};
  const from = file && isPage(file) ? file : undefined;
  eachUrl(merged, ({ properties, tagName }, name) => {
    if (!own.has(properties[name]))
      properties[name] = state.authored(String(properties[name]), tagName === "a", from);
  });
  return merged;
}
