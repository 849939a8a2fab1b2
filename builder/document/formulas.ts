/** A formula in the tree is TeX among Texinfo's own markup, as in `@math{2^@var{n}}`. */
import { type Typeset, typesetMath } from "./math.js";
import type { AnyNode, Inline, Paragraph, Style, StyleName } from "./tree.js";
import { visit } from "./visit.js";

export type Formula = Typeset & { tex: string; isDisplayed: boolean };

/** The command for a style around a name, and around more mathematics. */
type Font = [name: string, math: string];
const code: Font = ["\\texttt", "\\mathtt"];
const italic: Font = ["\\textit", ""];
const bold: Font = ["\\textbf", "\\mathbf"];
const roman: Font = ["\\text", "\\mathrm"];

const fonts: Partial<Record<StyleName, Font>> = {
  code,
  samp: code,
  file: code,
  kbd: code,
  key: code,
  typewriter: code,
  var: italic,
  emph: italic,
  dfn: italic,
  cite: italic,
  italic,
  strong: bold,
  bold,
  roman,
  smallCaps: roman,
  sans: ["\\textsf", "\\mathsf"],
};

/** In a style of its own, a sign of TeX stands for itself. */
const signs: Record<string, string> = { "{": "\\{", "}": "\\}", "&": "\\&", "\\": "\\backslash" };

function styled({ name, children }: Style): string {
  const inner = texOf(children);
  if (name === "sub" || name === "sup") return `${name === "sub" ? "_" : "^"}{${inner}}`;
  if (name === "math") return inner;
  if (name === "plain" && Object.hasOwn(signs, inner)) return `${signs[inner]} `;
  const font = fonts[name];
  if (!font) return `{${inner}}`;
  const isMath = /[{}^]|\\[A-Za-z]/.test(inner) || (font !== code && /^\p{L}_.$/u.test(inner));
  return `{${isMath ? `${font[1]}{${inner}}` : `${font[0]}{${inner.replace(/(?<!\\)[_&$]/g, "\\$&")}}`}}`;
}

function texOf(nodes: readonly Inline[]): string {
  const isProse = (node?: Inline): boolean => node?.type === "style" && node.name === "roman";
  return nodes
    .map((node, index) => {
      if (node.type !== "text") return node.type === "style" ? styled(node) : " ";
      // TeX would close up the spaces around a phrase.
      const value = isProse(nodes[index - 1]) ? node.value.replace(/^\s+/, "\\ ") : node.value;
      return isProse(nodes[index + 1]) ? value.replace(/(?<![\\\s])\s+$/, "\\ ") : value;
    })
    .join("");
}

/** In Texinfo these signs are no line break, comment or parameter, and the space between two words is meant. */
function asMeant(tex: string): string {
  const hasRows = /&|\\begin/.test(tex);
  return tex
    .replace(/\\./gs, (found) => (found === "\\\\" && !hasRows ? "\\backslash " : found))
    .replace(/[\u200b\u00ad]/g, "")
    .replace(/\\(?:[A-Za-z]+|.)|[%#]/gs, (found) => (found.length === 1 ? `\\${found}` : found))
    .replace(/(?<![\\A-Za-z])(?<!\\\w*\s*[\d.]+)([A-Za-z]{2,})\s+(?=[\w{])/g, "$1\\ ")
    .replace(/(?<=[\d}]|(?<![\\A-Za-z])[A-Za-z])\s+(?=[A-Za-z]{2})/g, "\\ ")
    .replace(/\s+/g, " ")
    .replace(/^ ?(\$\$?)([^$]+)\1 ?$/, "$2")
    .replace(/^ |(?<!\\) $/g, "");
}

export function isFormula(node: AnyNode): node is Style | Paragraph {
  return node.type === "style" ? node.name === "math" : node.type === "paragraph" && node.isMath === true;
}

/** One with a fault is to be shown as it is written. */
export function formulaOf(node: Style | Paragraph): Formula {
  const isDisplayed = node.type === "paragraph";
  const written = texOf(node.children);
  const tex = isDisplayed ? written.trim() : asMeant(written);
  let foreign: string | undefined;
  visit(node.children, ({ type }) => {
    if (type !== "text" && type !== "style" && type !== "break") foreign ??= type;
  });
  const typeset = foreign ? { fault: `no ${foreign} can stand in one` } : typesetMath(tex, isDisplayed);
  return { tex, isDisplayed, ...typeset };
}
