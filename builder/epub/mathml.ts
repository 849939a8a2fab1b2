/** Formulas are written in browsers' MathML Core, and a book must hold to the stricter MathML 3. */
import type { Element, ElementContent } from "hast";
import { h } from "../html/element.js";

const tokens = /^m(?:i|n|o|s|text)$/;
const takesStyle = /^m(?:ath|style)$/;

function strict(node: ElementContent): ElementContent[] {
  if (node.type !== "element") return [node];
  const { tagName } = node;
  const children = node.children.flatMap(strict);
  // An element of HTML is there only for a style sheet to fill.
  if (!tagName.startsWith("m")) return children;
  let element: Element = { ...node, children };
  if (tokens.test(tagName) && children.some(({ type }) => type === "element"))
    element = h(
      "mrow",
      {},
      children.map((child) => (child.type === "element" ? child : h(tagName, {}, child))),
    );
  const { displaystyle, scriptlevel, ...rest } = element.properties;
  if (takesStyle.test(tagName) || (displaystyle === undefined && scriptlevel === undefined)) return [element];
  // A table does not inherit whether it is displayed.
  const properties = tagName === "mtable" ? { ...rest, displaystyle } : rest;
  return [{ ...h("mstyle", {}, { ...element, properties }), properties: { displaystyle, scriptlevel } }];
}

export function strictFormula(math: Element): Element {
  return {
    ...math,
    properties: { ...math.properties, xmlns: "http://www.w3.org/1998/Math/MathML" },
    children: math.children.flatMap(strict),
  };
}
