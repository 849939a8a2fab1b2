import type { Element, ElementContent } from "hast";
import { formulaOf } from "../document/formulas.js";
import { mathElement } from "../document/math.js";
import type { Paragraph, Style } from "../document/tree.js";
import type { State } from "./State.js";
import { array, points, quoted } from "./syntax.js";
import { noteCharacters } from "./text.js";

const invisible = /[\u2061-\u2064\u200b]|\p{Variation_Selector}/gu;

/** The combining forms of MathML's accents. */
const accents: Record<string, string> = {
  "`": "\u0300",
  ˋ: "\u0300",
  "´": "\u0301",
  ˊ: "\u0301",
  "^": "\u0302",
  ˆ: "\u0302",
  "~": "\u0303",
  "˜": "\u0303",
  "‾": "\u0304",
  ˉ: "\u0304",
  "˘": "\u0306",
  "˙": "\u0307",
  "¨": "\u0308",
  "˚": "\u030a",
  ˇ: "\u030c",
  "←": "\u20d6",
  "→": "\u20d7",
};
const braces: Record<string, string> = {
  "⏞": "overbrace",
  "⏟": "underbrace",
  "⎴": "overbracket",
  "⎵": "underbracket",
};
const enclosures: Record<string, string> = {
  top: "overline",
  bottom: "underline",
  updiagonalstrike: "cancel",
  downdiagonalstrike: "cancel",
};

function textOf(node: ElementContent): string {
  if (node.type === "text") return node.value.replace(invisible, "");
  return "children" in node ? node.children.map(textOf).join("") : "";
}

function elementsOf({ children }: Element): Element[] {
  return children.filter((child) => child.type === "element");
}

function hasClass({ properties }: Element, name: string): boolean {
  return Array.isArray(properties.className) && properties.className.includes(name);
}

function row(parts: readonly string[]): string {
  return `[${parts.map((part) => `#(${part})`).join("")}]`;
}

function space(width: unknown): string {
  const ems = Math.min(4, Number.parseFloat(String(width)) || 0);
  return ems ? `h(${ems}em)` : "[]";
}

/** Typst spaces and slants a symbol as mathematics asks; other text stays upright. */
function token(value: string): string {
  return [...value].length === 1 ? `[#symbol(${quoted(value)})]` : value ? `[#${quoted(value)}]` : "[]";
}

function identifier(node: Element): string {
  const value = textOf(node);
  if (node.properties.mathvariant === "normal") return `math.upright(${token(value)})`;
  // MathML has the spaces around a name as elements of their own, and none around a bar or slash.
  return value && `math.class("normal",${token(value)})`;
}

function operator(node: Element): string {
  const { lspace, rspace, minsize, form } = node.properties;
  const value = textOf(node);
  const inner = elementsOf(node).length ? row(elementsOf(node).map(expression)) : token(value);
  if (hasClass(node, "tml-prime")) return inner;
  if (minsize) return `math.stretch(${inner},size:${Number.parseFloat(String(minsize)) || 1}em)`;
  if (value === "|" || value === "‖")
    if (form) return `math.class(${form === "prefix" ? '"opening"' : '"closing"'},${inner})`;
  const isSpaced =
    lspace !== undefined && rspace !== undefined && (value.length > 1 || elementsOf(node).length);
  return isSpaced ? row([space(lspace), `math.class("normal",${inner})`, space(rspace)]) : inner;
}

/** What stands over or under a base: an accent, a brace, or a limit. */
function stacked(node: Element, side: "t" | "b"): string {
  const [base, mark] = elementsOf(node);
  const [first = "[]", second = "[]"] = [base, mark].map((one) => one && expression(one));
  const sign = mark?.tagName === "mo" && mark.properties.stretchy !== undefined ? textOf(mark) : "";
  if (side === "t" && accents[sign]) return `math.accent(${first},${quoted(accents[sign])})`;
  if (braces[sign]) return `math.${braces[sign]}(${first})`;
  return `math.attach(math.limits(${first}),${side}:${second})`;
}

function table(node: Element): string {
  const rows = elementsOf(node).map(elementsOf);
  const style = node.properties.displaystyle === "true" ? "math.display" : "math.inline";
  const cellOf = (cell: Element): string => `${style}(${expression(cell)})`;
  const cells = rows.flat();
  // Within a matrix, Typst would put the lines of a numbered equation side by side.
  const isNumbered = elementsOf(node).some((one) => hasClass(one, "tml-tageqn"));
  if (isNumbered && rows.length === 1 && !cells.some((cell) => hasClass(cell, "tml-right")))
    return row(
      cells.map((cell, index) =>
        index === cells.length - 1 ? row([space(2), expression(cell)]) : expression(cell),
      ),
    );
  // Equations that line up alternate between right and left, as Typst's own points of alignment do.
  if (cells.some((cell) => hasClass(cell, "tml-right")) && style === "math.display") {
    // An empty cell before numbered equations centres them, and would swap right and left here.
    const lines = rows
      .map((own) =>
        own.filter((cell, index) => index > 0 || !String(cell.properties.style).includes("width:50%")),
      )
      .map((own) => own.map(expression).join(",$&$.body,"))
      .join(",linebreak(),");
    return `math.display((${lines},[]).join())`;
  }
  const align = cells.some((cell) => hasClass(cell, "tml-left")) ? "left" : "center";
  const lines = rows.map((own) => array(own.map(cellOf)));
  return `math.mat(delim:none,align:${align},column-gap:0.9em,row-gap:0.4em,${lines.join(",")})`;
}

/** A MathML element as a Typst expression. One that is not known gives what it holds. */
function expression(node: Element): string {
  const children = elementsOf(node);
  const part = (index: number): string => (children[index] ? expression(children[index]) : "[]");
  const all = (): string => row(children.map(expression));
  switch (node.tagName) {
    case "mi":
      return children.length ? all() : identifier(node) || "[]";
    case "mo":
      return operator(node);
    case "mn":
      return token(textOf(node));
    case "mtext":
      return `[#${quoted(textOf(node))}]`;
    case "mspace":
      return space(node.properties.width);
    case "mphantom":
      return `hide(${all()})`;
    case "mfrac":
      return node.properties.linethickness
        ? `math.vec(delim:none,${part(0)},${part(1)})`
        : `math.frac(${part(0)},${part(1)})`;
    case "msqrt":
      return `math.sqrt(${all()})`;
    case "mroot":
      return `math.root(${part(1)},${part(0)})`;
    case "msub":
      return `math.attach(math.scripts(${part(0)}),b:${part(1)})`;
    case "msup":
      return `math.attach(math.scripts(${part(0)}),t:${part(1)})`;
    case "msubsup":
      return `math.attach(math.scripts(${part(0)}),b:${part(1)},t:${part(2)})`;
    case "munder":
      return stacked(node, "b");
    case "mover":
      return stacked(node, "t");
    case "munderover":
      return `math.attach(math.limits(${part(0)}),b:${part(1)},t:${part(2)})`;
    case "menclose": {
      const name = enclosures[String(node.properties.notation).split(" ")[0] ?? ""];
      return name ? `math.${name}(${all()})` : all();
    }
    case "mpadded":
      return Number.parseFloat(String(node.properties.voffset)) > 0 ? `math.attach([],t:${all()})` : all();
    case "mtable":
      return table(node);
    default: {
      const { fence, stretchy, minsize } = children[0]?.properties ?? {};
      if (fence === "true" && stretchy !== "false" && !minsize) return `math.lr(${all()})`;
      return node.properties.displaystyle === "true" ? `math.display(${all()})` : all();
    }
  }
}

/** Undefined if it cannot be set, which the document has reported. */
export function formula(state: State, node: Style | Paragraph): string | undefined {
  const { tex, markup, isDisplayed } = formulaOf(node);
  const element = markup && mathElement(markup);
  if (!element) return undefined;
  noteCharacters(state, tex, node.position.start);
  const equation = `math.equation(block:${isDisplayed},alt:${quoted(tex)},${expression(element)})`;
  if (!isDisplayed) return `#${equation}`;
  // A formula that is wider than the line would run off the page.
  const share = `${points(state.width)}/calc.max(measure(it).width,1pt)`;
  return `#context{let it=${equation};let share=${share};set text(size:calc.min(1,share)*1em);it}`;
}
