/**
 * Writes hast as rehype-stringify does, which takes longer than all the rest of rendering. So it is asked once how
 * each tag and attribute is written, and is left whatever needs care.
 */
import type { Element, Properties, RootContent } from "hast";
// Adds the `raw` node to hast's types.
import type {} from "mdast-util-to-hast";
import rehypeStringify from "rehype-stringify";
import { unified } from "unified";

const processor = unified()
  .use(rehypeStringify, { allowDangerousHtml: true, characterReferences: { useNamedReferences: true } })
  .freeze();

export function carefully(node: RootContent): string {
  return processor.stringify({ type: "root", children: [node] });
}

function alone(tagName: string, properties: Properties, children: Element["children"] = []): string {
  return carefully({ type: "element", tagName, properties, children });
}

/** What follows an element's content; undefined if that content has rules of its own, as in a script. */
const endTags = new Map<string, string | undefined>([
  ["svg", undefined],
  ["template", undefined],
]);
/** Up to the value, such as ` href="`. */
const attributeStarts = new Map<string, string>();
/** Whole, since there are few: mostly pictures' sizes. */
const numericAttributes = new Map<string, string>();

function endTagOf(tagName: string): string | undefined {
  if (!endTags.has(tagName)) {
    const isUsual = alone(tagName, {}, [{ type: "text", value: "&" }]).includes("&amp;");
    endTags.set(tagName, isUsual ? alone(tagName, {}).slice(`<${tagName}>`.length) : undefined);
  }
  return endTags.get(tagName);
}

function attributeAlone(name: string, value: Properties[string]): string {
  return alone("i", { [name]: value }).slice("<i".length, -"></i>".length);
}

function numeric(name: string, value: number): string {
  const key = `${value} ${name}`;
  if (!numericAttributes.has(key)) numericAttributes.set(key, attributeAlone(name, value));
  return numericAttributes.get(key) as string;
}

function attribute(name: string, given: Properties[string]): string {
  if (given === undefined) return "";
  const value = name === "className" && Array.isArray(given) ? given.join(" ").trim() : given;
  if (typeof value === "number") return numeric(name, value);
  let start = attributeStarts.get(name);
  if (start === undefined) {
    start = attributeAlone(name, "-").slice(0, -'-"'.length);
    attributeStarts.set(name, start);
  }
  // An empty value, or the attribute's own name, may mean "true".
  const isPlain = typeof value === "string" && /^[^"&'`\0]+$/.test(value) && !start.includes(value);
  return isPlain ? `${start}${value}"` : attributeAlone(name, given);
}

function element(node: Element): string {
  const { tagName, properties, children } = node;
  const end = endTagOf(tagName);
  if (end === undefined || (end === "" && children.length > 0)) return carefully(node);
  let html = `<${tagName}`;
  for (const name in properties) html += attribute(name, properties[name]);
  return `${html}>${toHtml(children)}${end}`;
}

export function toHtml(nodes: readonly RootContent[]): string {
  let html = "";
  for (const node of nodes) {
    if (node.type === "text")
      html += node.value.replace(/[<&]/g, (mark) => (mark === "<" ? "&lt;" : "&amp;"));
    else if (node.type === "raw") html += node.value;
    else html += node.type === "element" ? element(node) : carefully(node);
  }
  return html;
}
