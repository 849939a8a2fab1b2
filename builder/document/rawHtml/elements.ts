/** What HTML's elements are in the tree. Those that are not listed have no plain meaning on paper. */
import type { Element, ElementContent } from "hast";
import { columnShares } from "../columns.js";
import { decodeUrl } from "../links.js";
import type { Block, ContainerName, Inline, Item, Row, Span, StyleName, Term } from "../tree.js";
import { asBlocks, asPhrase, type Flow, wrapPhrases } from "./flow.js";

/** A format that cannot take HTML as it is written. */
export interface PlainFormat {
  /** What messages call it. */
  name: string;
  /** It has a use for addresses within the site too. */
  keepsAllLinks?: boolean;
}

export interface Reader {
  flow(nodes: readonly ElementContent[]): Flow;
  spanOf(node: ElementContent): Span;
  leaveOut(node: Element, what: string): void;
  isPreformatted: boolean;
  format: PlainFormat;
}

type Handler = (reader: Reader, node: Element) => Flow;

const table = new Map<string, Handler>();

function define(names: string, handler: Handler): void {
  for (const name of names.split(" ")) table.set(name, handler);
}

function attribute({ properties }: Element, name: string): string | undefined {
  const value = properties[name];
  return value === undefined || value === null ? undefined : String(value);
}

function isElement(node: ElementContent, names: RegExp): node is Element {
  return node.type === "element" && names.test(node.tagName);
}

function text(reader: Reader, node: Element, value: string): Inline {
  return { type: "text", value, position: reader.spanOf(node) };
}

function blocksOf(reader: Reader, node: Element): Block[] {
  return asBlocks(reader.flow(node.children));
}

function itemOf(reader: Reader, node: ElementContent): Item {
  const children = isElement(node, /^(?:li|dd|td|th)$/)
    ? blocksOf(reader, node)
    : asBlocks(reader.flow([node]));
  return { type: "item", children, position: reader.spanOf(node) };
}

function styled(name: StyleName): Handler {
  return (reader, node) =>
    wrapPhrases(reader.flow(node.children), (children) => ({
      type: "style",
      name,
      children,
      position: reader.spanOf(node),
    }));
}

function contained(name: ContainerName): Handler {
  return (reader, node) => [
    { type: "container", name, children: blocksOf(reader, node), position: reader.spanOf(node) },
  ];
}

const styles: Partial<Record<StyleName, string>> = {
  strong: "b strong",
  emph: "i em cite dfn",
  code: "code tt samp",
  key: "kbd",
  var: "var",
  sub: "sub",
  sup: "sup",
  struck: "s del strike",
};
for (const [name, tags] of Object.entries(styles)) define(tags, styled(name as StyleName));

define(
  "span u ins mark small big font abbr acronym time data bdi bdo nobr label picture noscript ruby rb rt rp",
  (reader, node) => reader.flow(node.children),
);
// These have no words of their own.
define("style template meta link source track col colgroup", () => []);
define("blockquote", contained("quotation"));
define("center", contained("center"));
define(
  "p div section article aside header footer main nav address details figure figcaption caption li dt dd",
  (reader, node) => {
    const align = /center|right/.exec(
      `${attribute(node, "align")} ${/text-align:[^;]*/.exec(attribute(node, "style") ?? "")}`,
    )?.[0];
    return align
      ? contained(align === "center" ? "center" : "flushRight")(reader, node)
      : blocksOf(reader, node);
  },
);
define("summary", (reader, node) => asBlocks(styled("strong")(reader, node)));
define("br", (reader, node) => [{ type: "break", position: reader.spanOf(node) }]);
define("wbr", (reader, node) => [text(reader, node, "\u200b")]);
define("hr", (reader, node) => [{ type: "space", points: 18, position: reader.spanOf(node) }]);
define("q", (reader, node) => [
  text(reader, node, "“"),
  ...reader.flow(node.children),
  text(reader, node, "”"),
]);

define("h1 h2 h3 h4 h5 h6", (reader, node) => [
  {
    type: "heading",
    level: Math.min(4, Number(node.tagName[1])),
    children: asPhrase(reader.flow(node.children)),
    position: reader.spanOf(node),
  },
]);

define("pre", (reader, node) => {
  const { isPreformatted } = reader;
  reader.isPreformatted = true;
  const children = asPhrase(reader.flow(node.children));
  reader.isPreformatted = isPreformatted;
  return [{ type: "paragraph", preformatted: "code", children, position: reader.spanOf(node) }];
});

// An address within the site leads nowhere from a PDF.
define("a", (reader, node) => {
  const [url = "", flow] = [attribute(node, "href"), reader.flow(node.children)];
  return /^(?:https?|ftp|mailto):/i.test(url) || (url && reader.format.keepsAllLinks)
    ? wrapPhrases(flow, (children) => ({ type: "link", url, children, position: reader.spanOf(node) }))
    : flow;
});

/** Pixels or a percentage, as Texinfo would give the length. */
function length(written: string | undefined): string | undefined {
  const [, number, unit] = /^\s*([\d.]+)\s*(%|px)?\s*$/.exec(written ?? "") ?? [];
  return number && (unit === "%" ? `${Number(number) / 100}\\hsize` : `${Number(number) * 0.75}bp`);
}

define("img", (reader, node) => {
  const [source = "", alt] = [attribute(node, "src"), attribute(node, "alt")];
  const position = reader.spanOf(node);
  if (source && !/^[a-z][\w+.-]*:|^\/\//i.test(source)) {
    const [width, height] = ["width", "height"].map((name) => length(attribute(node, name)));
    return [{ type: "image", name: decodeUrl(source.replace(/[?#].*/, "")), alt, width, height, position }];
  }
  reader.leaveOut(node, "this picture, which is no file of the project");
  return alt ? [text(reader, node, alt)] : [];
});

define("ul ol menu", (reader, node) => {
  const start = attribute(node, "start") ?? "";
  const marking = node.tagName === "ol" ? { start: /^\d{1,9}$/.test(start) ? start : "1" } : { mark: "•" };
  const children = node.children.flatMap((child) => {
    const item = itemOf(reader, child);
    return item.children.length || isElement(child, /^li$/) ? item : [];
  });
  return [{ type: "list", ...marking, children, position: reader.spanOf(node) }];
});

define("dl", (reader, node) => {
  const children = node.children
    .map((child): Term | Item =>
      isElement(child, /^dt$/)
        ? { type: "term", children: asPhrase(reader.flow(child.children)), position: reader.spanOf(child) }
        : itemOf(reader, child),
    )
    .filter((child) => child.children.length > 0);
  return [{ type: "table", children, position: reader.spanOf(node) }];
});

/** A cell that spans others stands in the first of them. What is in no cell comes before the table. */
define("table", (reader, node) => {
  const before: Flow = [];
  const rows: Row[] = [];
  /** For each column, the first row that no cell from above reaches. */
  const freeFrom: number[] = [];
  const addRow = (row: Element): void => {
    const position = reader.spanOf(row);
    const children: Item[] = [];
    const pad = (): number => children.push({ type: "item", children: [], position });
    for (const cell of row.children) {
      if (!isElement(cell, /^t[dh]$/)) {
        before.push(...reader.flow([cell]));
        continue;
      }
      while ((freeFrom[children.length] ?? 0) > rows.length) pad();
      const [columns = 1, depth = 1] = ["colSpan", "rowSpan"].map(
        (name) => Number(attribute(cell, name)) || 1,
      );
      for (let count = 0; count < Math.max(1, Math.min(columns, 50)); count++) {
        freeFrom[children.length] = rows.length + depth;
        if (count > 0) pad();
        else children.push(itemOf(reader, cell));
      }
    }
    rows.push({
      type: "row",
      isHead: !row.children.some((cell) => isElement(cell, /^td$/)),
      children,
      position,
    });
  };
  const read = ({ children }: Element): void => {
    for (const child of children) {
      if (isElement(child, /^t(?:head|body|foot)$/)) read(child);
      else if (isElement(child, /^tr$/)) addRow(child);
      else before.push(...reader.flow([child]));
    }
  };
  read(node);
  return [
    ...before,
    { type: "multitable", fractions: columnShares(rows), children: rows, position: reader.spanOf(node) },
  ];
});

export const elements: ReadonlyMap<string, Handler> = table;
