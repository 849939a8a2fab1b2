/** Reads what Markdown shows. */
import type { Nodes, Root } from "mdast";
import remarkGfm from "remark-gfm";
import remarkParse from "remark-parse";
import { unified } from "unified";
import { frontMatterOf } from "../../builder/markdown/frontMatter.js";
import { limits } from "../../builder/texinfo/limits.js";
import type { Section, Span } from "./Cutter.js";
import { codeKey, textOfHtml, Wording } from "./Wording.js";

const processor = unified().use(remarkParse).use(remarkGfm).freeze();
const phrasing = new Set([
  "text",
  "emphasis",
  "strong",
  "delete",
  "inlineCode",
  "link",
  "linkReference",
  "html",
]);

/** A link may be defined anywhere in its file, so that is parsed whole, once for all its sections. */
let last: { text: string; root: Root } | undefined;

function treeOf(text: string): Root {
  const { end } = frontMatterOf(text);
  if (last?.text !== text)
    last = { text, root: processor.parse(text.slice(0, end).replace(/[^\n]/g, " ") + text.slice(end)) };
  return last.root;
}

function spanOf({ position }: Nodes): Span {
  return { from: position?.start.offset ?? 0, to: position?.end.offset ?? 0 };
}

function read(wording: Wording, section: Section, node: Nodes, depth: number): void {
  const place = spanOf(node);
  const source = (): string => section.text.slice(place.from, place.to);
  const add = (text: string): void => {
    wording.text += text;
  };
  const children = (): void => {
    if ("children" in node && depth < limits.nesting)
      for (const child of node.children) read(wording, section, child, depth + 1);
  };
  const written = "url" in node && node.url ? source().lastIndexOf(node.url) : -1;
  if ("url" in node && written >= 0) {
    const { url } = node;
    const from = place.from + written;
    const kind = node.type === "image" ? "picture" : "url";
    const isBare = kind === "url" && /^<?\w/.test(source());
    wording.fix({ kind, from, to: from + url.length, key: url, target: url }, () =>
      add(isBare || kind === "picture" ? url : ""),
    );
    if (isBare) return;
  }
  if (node.type === "text") add(node.value);
  else if (node.type === "html") add(textOfHtml(node.value));
  else if (node.type === "inlineCode") wording.asCode(() => add(node.value));
  else if (node.type === "image" || node.type === "imageReference") add(` ${node.alt ?? ""}`);
  else if (node.type === "code") {
    if (!section.music.some(({ from, to }) => from <= place.from && place.from < to))
      wording.fix({ kind: "code", ...place, key: codeKey(source()) }, () =>
        wording.asCode(() => add(node.value)),
      );
  } else if (node.type === "heading" && depth === 0) {
    const marks = /^#+/.exec(source())?.[0].length ?? 0;
    wording.fix(
      { kind: "level", from: place.from, to: place.from + marks, key: "#".repeat(node.depth) },
      children,
    );
  } else children();
  if (!phrasing.has(node.type)) add("\n");
}

export function markdownWording(section: Section): Wording {
  const wording = new Wording();
  const { text, from, to } = section;
  if (section.name === "")
    for (const [, value] of text
      .slice(0, frontMatterOf(text).end)
      .matchAll(/^(?:title|description) *[:=](.*)/gm))
      wording.text += `${value}\n`;
  for (const node of treeOf(text).children)
    if (spanOf(node).from >= from && spanOf(node).from < to) read(wording, section, node, 0);
  return wording;
}
