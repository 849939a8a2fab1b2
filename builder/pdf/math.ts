import type { ElementContent } from "hast";
import { mathElement } from "../document/math.js";
import { array, quoted } from "./syntax.js";

function textOf(node: ElementContent): string {
  return node.type === "text" ? node.value : "children" in node ? node.children.map(textOf).join("") : "";
}

/** One character is a symbol, which Typst spaces and slants as mathematics asks. */
function token(value: string): string {
  const visible = value.replace(/[\u2061-\u2064\u200b]/g, "");
  return [...visible].length === 1 ? `[#symbol(${quoted(visible)})]` : `[#${quoted(visible)}]`;
}

/** A MathML element as a Typst expression. */
function expression(node: ElementContent): string {
  if (node.type !== "element") return "[]";
  const children = node.children.filter((child) => child.type === "element");
  const parts = children.map(expression);
  const [first = "[]", second = "[]", third = "[]"] = parts;
  const row = `[${parts.map((part) => `#(${part})`).join("")}]`;
  switch (node.tagName) {
    case "mi":
      return textOf(node).length > 1 && !/\p{Script=Common}/u.test(textOf(node))
        ? `math.op(${quoted(textOf(node))})`
        : token(textOf(node));
    case "mo":
    case "mn":
      return token(textOf(node));
    case "mtext":
      return `[#${quoted(textOf(node))}]`;
    case "mspace":
      return `h(${Math.min(4, Number.parseFloat(String(node.properties.width)) || 0)}em)`;
    case "mfrac":
      return node.properties.linethickness
        ? `math.vec(delim:none,${first},${second})`
        : `math.frac(${first},${second})`;
    case "msqrt":
      return `math.sqrt(${row})`;
    case "mroot":
      return `math.root(${second},${first})`;
    case "msub":
      return `math.attach(${first},b:${second})`;
    case "msup":
      return `math.attach(${first},t:${second})`;
    case "msubsup":
      return `math.attach(${first},b:${second},t:${third})`;
    case "munder":
      return `math.attach(math.limits(${first}),b:${second})`;
    case "mover":
      return `math.attach(math.limits(${first}),t:${second})`;
    case "munderover":
      return `math.attach(math.limits(${first}),b:${second},t:${third})`;
    case "mtable":
      return `math.mat(delim:none,${parts.join(",")})`;
    case "mtr":
      return array(parts);
    default:
      return children[0]?.properties.fence === "true" ? `math.lr(${row})` : row;
  }
}

/** Undefined if the TeX is not understood. */
export function formula(tex: string, isDisplayed: boolean): string | undefined {
  const element = mathElement(tex, isDisplayed);
  return element && `#math.equation(block:${isDisplayed},alt:${quoted(tex)},${expression(element)})`;
}
