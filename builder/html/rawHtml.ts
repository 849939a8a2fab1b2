import { createRequire } from "node:module";
import type { ElementContent, Root } from "hast";

function rebase(
  nodes: readonly Root["children"][number][],
  asset: (url: string) => string | undefined,
): void {
  for (const node of nodes) {
    if (node.type !== "element") continue;
    for (const name of ["href", "src"]) {
      const url = node.properties[name];
      if (typeof url === "string") node.properties[name] = asset(url) ?? url;
    }
    rebase(node.children, asset);
  }
}

/**
 * Parses the author's HTML together with the content around it, since a tag may open in one block
 * and close in a later one. Whatever stays open ends with the division.
 */
export function mergeRawHtml(
  children: ElementContent[],
  asset: (url: string) => string | undefined,
): ElementContent[] {
  const { raw }: typeof import("hast-util-raw") = createRequire(import.meta.url)("hast-util-raw");
  const merged = (raw({ type: "root", children }) as Root).children.filter((node) => node.type !== "doctype");
  rebase(merged, asset);
  return merged;
}
