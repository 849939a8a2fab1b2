/** For a format other than HTML: what the author wrote in HTML becomes nodes of the tree, or a warning. */
import { createRequire } from "node:module";
import type { ElementContent, Root as HtmlRoot } from "hast";
import { VFile } from "vfile";
import type { Report } from "../diagnostics.js";
import type { AnyNode, Block, Inline, Root, Span } from "../tree.js";
import { elements, type PlainFormat, type Reader } from "./elements.js";
import { asBlocks, asPhrase, type Flow } from "./flow.js";

/** Their content is no text for the reader. */
const opaque = new Set(["script", "svg", "select", "textarea", "title"]);
/** Elements within each other. */
const deepest = 200;

/** A node, and where it starts in the HTML. */
interface Part {
  node: Block | Inline;
  offset: number;
}

function hasHtml(nodes: readonly AnyNode[]): boolean {
  return nodes.some(({ type }) => type === "html" || type === "htmlBlock");
}

/** Parses siblings as one piece of HTML, since a tag may close several nodes after it opens. A comment stands for each of ours. */
class HtmlReader implements Reader {
  isPreformatted = false;
  /** The first tag keeps a stray cell from making the parser read all that follows as a table. */
  private source = "<span></span>";
  private readonly parts: Part[] = [];
  private readonly unread = new Set<Block | Inline>();
  private depth = 0;

  constructor(
    nodes: Flow,
    private readonly report: Report,
    readonly format: PlainFormat,
  ) {
    for (const node of nodes) {
      for (const part of node.type === "htmlBlock" ? node.children : [node]) this.add(part);
      if (node.type === "htmlBlock") this.source += "\n";
    }
  }

  /** What an open comment or script has swallowed follows the rest. */
  read(): Flow {
    const { raw }: typeof import("hast-util-raw") = createRequire(import.meta.url)("hast-util-raw");
    const value = this.source;
    const start = { line: 1, column: 1, offset: 0 };
    const written = {
      type: "raw",
      value,
      position: { start, end: { ...start, offset: value.length } },
    } as const;
    const { children } = raw({ type: "root", children: [written] }, { file: new VFile(value) }) as HtmlRoot;
    return [...this.flow(children.filter((node) => node.type !== "doctype")), ...this.unread];
  }

  flow(nodes: readonly ElementContent[]): Flow {
    this.depth++;
    const flow = nodes.flatMap((node) => this.convert(node));
    this.depth--;
    return flow;
  }

  spanOf({ position }: ElementContent): Span {
    const at = position?.start.offset ?? 0;
    const { node, offset } = (this.parts.findLast((part) => part.offset <= at) ?? this.parts[0]) as Part;
    const { start, end } = node.position;
    const lines = this.source.slice(offset, at).split("\n");
    const line = start.line + lines.length - 1;
    const column = (lines.at(-1)?.length ?? 0) + (line > start.line ? 1 : start.column);
    return line > end.line ? node.position : { start: { ...start, line, column }, end };
  }

  leaveOut(node: ElementContent, what: string): void {
    this.report("warning", this.spanOf(node).start, `${this.format.name} leaves out ${what}`);
  }

  private add(node: Block | Inline): void {
    const index = this.parts.push({ node, offset: this.source.length }) - 1;
    this.source += node.type === "html" ? node.value : `<!--\ufffc${index}-->`;
    if (node.type !== "html") this.unread.add(node);
  }

  private convert(node: ElementContent): Flow {
    if (node.type === "comment") {
      const own = this.parts[Number(/^\ufffc(\d+)$/.exec(node.value)?.[1])]?.node;
      return own && this.unread.delete(own) ? [own] : [];
    }
    if (node.type !== "element") {
      const value = node.value.replace(/<!--\ufffc\d+-->/g, "");
      return [
        {
          type: "text",
          value: this.isPreformatted ? value : value.replace(/[ \t\n]+/g, " "),
          position: this.spanOf(node),
        },
      ];
    }
    if (this.depth > deepest) {
      this.leaveOut(node, `what is nested more than ${deepest} deep`);
      return [];
    }
    const handler = elements.get(node.tagName);
    if (handler) return handler(this, node);
    this.leaveOut(node, `this <${node.tagName}>, which has no plain meaning outside a browser`);
    return opaque.has(node.tagName) ? [] : this.flow(node.children);
  }
}

function convertWithin(node: AnyNode, report: Report, format: PlainFormat): AnyNode[] {
  if (!("children" in node)) return [node];
  const children = node.children.flatMap((child) => convertWithin(child, report, format)) as Flow;
  const isSame =
    children.length === node.children.length && children.every((one, index) => one === node.children[index]);
  if (node.type === "htmlBlock" || !hasHtml(children))
    return [isSame ? node : ({ ...node, children } as AnyNode)];
  const flow = new HtmlReader(children, report, format).read();
  if (node.type === "paragraph" && !node.preformatted) return asBlocks(flow);
  const holdsBlocks = /^(?:container|item|float|footnote)$/.test(node.type);
  return [{ ...node, children: holdsBlocks ? asBlocks(flow) : asPhrase(flow) } as AnyNode];
}

/** As in HTML, whatever stays open ends with its section. */
function convertBlocks(all: readonly Block[], report: Report, format: PlainFormat): Block[] {
  const sections: Block[][] = [[]];
  for (const block of all.flatMap((child) => convertWithin(child, report, format)) as Block[]) {
    if (block.type === "node" || block.type === "section") sections.push([block], []);
    else sections.at(-1)?.push(block);
  }
  return sections.flatMap((blocks) =>
    hasHtml(blocks) ? asBlocks(new HtmlReader(blocks, report, format).read()) : blocks,
  );
}

export function readRawHtml(root: Root, report: Report, format: PlainFormat): Root {
  const convert = (blocks: readonly Block[]): Block[] => convertBlocks(blocks, report, format);
  const { copying, titlePage } = root.data;
  const data = { ...root.data, copying: convert(copying), titlePage: convert(titlePage) };
  return { ...root, data, children: convert(root.children) };
}
