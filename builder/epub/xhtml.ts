/** Makes the HTML of a web page into that of a book. */
import type { Element, ElementContent, Root } from "hast";
import { raw } from "hast-util-raw";
import { toXast } from "hast-util-to-xast";
import { toXml } from "xast-util-to-xml";
import { isRightToLeft, languageAttributes } from "../document/writingDirection.js";
import { h } from "../html/element.js";
import { strictFormula } from "./mathml.js";

export const styleSheetPath = "book.css";

/** What XML cannot hold, not even as a reference. */
export const forbiddenInXml = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** These serve a browser's keyboard, scripts and network. */
const forTheWeb = new Set(["tabIndex", "loading", "dataReason"]);

const meanings: Record<string, string> = { "doc-noteref": "noteref", "doc-backlink": "backlink" };

function hasClass({ properties }: Element, name: string): boolean {
  return [properties.className].flat().includes(name);
}

/** Formulas and highlighted sources come as text. */
function parsed(value: string): ElementContent[] {
  const { children } = raw({ type: "root", children: [{ type: "raw", value }] }) as Root;
  return children.filter((node) => node.type === "element" || node.type === "text");
}

/** `pictures` gives the elements that stand for an image. A link without an address is only its text. */
export function forBook(
  nodes: readonly ElementContent[],
  pictures: (image: Element) => Element[],
): ElementContent[] {
  return nodes.flatMap((node): ElementContent[] => {
    if (node.type === "raw") return forBook(parsed(node.value), pictures);
    if (node.type === "text") return [{ type: "text", value: node.value.replace(forbiddenInXml, "\ufffd") }];
    if (node.type !== "element" || hasClass(node, "permalink")) return [];
    const children = forBook(node.children, pictures);
    if (node.tagName === "a" && !node.properties.href) return children;
    const [first] = children;
    // Only a parser of HTML drops the line break that follows the tag.
    if (node.tagName === "pre" && first?.type === "text" && first.value === "\n") children.shift();
    const properties = Object.fromEntries(
      Object.entries(node.properties)
        .filter(([name, value]) => !forTheWeb.has(name) && !(name === "id" && !value))
        .map(([name, value]) => [
          name,
          typeof value === "string" ? value.replace(forbiddenInXml, "\ufffd") : value,
        ]),
    );
    if (typeof properties.role === "string") properties["epub:type"] = meanings[properties.role];
    // Many readers of books cannot unfold anything.
    if (node.tagName === "details") properties.open = "open";
    const element = { ...node, properties, children };
    if (node.tagName === "math") return [strictFormula(element)];
    return node.tagName === "img" ? pictures(element) : [element];
  });
}

export function* elementsOf(nodes: readonly ElementContent[]): Generator<Element> {
  for (const node of nodes) {
    if (node.type !== "element") continue;
    yield node;
    yield* elementsOf(node.children);
  }
}

export function xmlFile(root: Parameters<typeof toXml>[0], doctype = ""): string {
  // The writer leaves this sign as it is, though XML forbids it in text.
  const text = toXml(root, { closeEmptyElements: true }).replaceAll("]]>", "]]&gt;");
  return `<?xml version="1.0" encoding="UTF-8"?>\n${doctype}${text}\n`;
}

/** Code and music run from the left in every language, and a book's style sheet may not set a direction. */
function keepFromLeft(body: readonly ElementContent[]): void {
  for (const element of elementsOf(body)) {
    const isCode = /^(?:pre|code|samp|kbd|math)$/.test(element.tagName) && !hasClass(element, "text");
    if (isCode || hasClass(element, "score")) element.properties.dir ??= "ltr";
  }
}

export function xhtmlPage(title: string, language: string, body: ElementContent[]): string {
  if (isRightToLeft(language)) keepFromLeft(body);
  const page = h(
    "html",
    { ...languageAttributes(language), "xml:lang": language, "xmlns:epub": "http://www.idpf.org/2007/ops" },
    h(
      "head",
      {},
      h("title", {}, title.replace(forbiddenInXml, "\ufffd")),
      h("link", { rel: "stylesheet", type: "text/css", href: styleSheetPath }),
    ),
    h("body", {}, body),
  );
  return xmlFile(toXast(page), "<!DOCTYPE html>\n");
}
