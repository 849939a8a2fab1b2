import { createRequire } from "node:module";
import type { Element } from "hast";
import { errorMessage } from "../../engine/errors.js";
import { plainMacros, withLatexCases } from "./plainTex.js";

/** Both packages are large, and few manuals have formulas. */
const load = createRequire(import.meta.url);
const mostRemembered = 20_000;

/** MathML, or why there is none. */
export type Typeset = { markup: string; fault?: undefined } | { markup?: undefined; fault: string };

/** A formula is checked when it is read, and set for each format. */
const known = new Map<string, Typeset>();

function convert(tex: string, displayMode: boolean): Typeset {
  const temml: typeof import("temml").default = load("temml");
  try {
    const source = plainMacros + withLatexCases(tex);
    return { markup: temml.renderToString(source, { displayMode, throwOnError: true }) };
  } catch (error) {
    if (error instanceof TypeError || error instanceof RangeError) return { fault: "it is not well formed" };
    const cause = errorMessage(error)
      .trim()
      .replace(/ at (?:position \d+|end of input).*|\n.*/s, "");
    return { fault: cause.replace(/^Unsupported function name: (.*)/, "$1 is unknown") };
  }
}

export function typesetMath(tex: string, isDisplayed: boolean): Typeset {
  const key = `${Number(isDisplayed)}${tex}`;
  const result = known.get(key) ?? convert(tex, isDisplayed);
  if (known.size >= mostRemembered) known.clear();
  known.set(key, result);
  return result;
}

/** Whether formulas have a command of this name, with or without arguments. */
export function isMathCommand(name: string): boolean {
  return typesetMath(`\\${name}`, true).fault !== `\\${name} is unknown`;
}

/** MathML as a tree. */
export function mathElement(markup: string): Element | undefined {
  const { raw }: typeof import("hast-util-raw") = load("hast-util-raw");
  const tree = raw({ type: "root", children: [{ type: "raw", value: markup }] });
  return tree.type === "root" ? tree.children.find((child) => child.type === "element") : undefined;
}
