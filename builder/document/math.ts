import { createRequire } from "node:module";
import type { Element } from "hast";

/** Both packages are large, and few manuals have formulas. */
const load = createRequire(import.meta.url);

/** A TeX formula as MathML; undefined if it is not one that Temml knows. */
export function mathMarkup(tex: string, isDisplayed: boolean): string | undefined {
  const temml: typeof import("temml").default = load("temml");
  try {
    return temml.renderToString(tex, { displayMode: isDisplayed, throwOnError: true });
  } catch {
    return undefined;
  }
}

/** The same as a tree. */
export function mathElement(tex: string, isDisplayed: boolean): Element | undefined {
  const value = mathMarkup(tex, isDisplayed);
  if (value === undefined) return undefined;
  const { raw }: typeof import("hast-util-raw") = load("hast-util-raw");
  const tree = raw({ type: "root", children: [{ type: "raw", value }] });
  return tree.type === "root" ? tree.children.find((child) => child.type === "element") : undefined;
}
