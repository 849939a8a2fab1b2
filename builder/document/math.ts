import { createRequire } from "node:module";
import type { Element } from "hast";

/** Both packages are large, and few manuals have formulas. */
const load = createRequire(import.meta.url);

/** A TeX formula as a `math` element of MathML; undefined if it is not one that Temml knows. */
export function mathElement(tex: string, isDisplayed: boolean): Element | undefined {
  const temml: typeof import("temml").default = load("temml");
  const { raw }: typeof import("hast-util-raw") = load("hast-util-raw");
  try {
    const value = temml.renderToString(tex, { displayMode: isDisplayed, throwOnError: true });
    const tree = raw({ type: "root", children: [{ type: "raw", value }] });
    return tree.type === "root" ? tree.children.find((child) => child.type === "element") : undefined;
  } catch {
    return undefined;
  }
}
