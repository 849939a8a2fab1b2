import { basename } from "node:path";
import GithubSlugger from "github-slugger";
import type { Root as MarkdownRoot, Nodes, RootContent } from "mdast";
import remarkGfm from "remark-gfm";
import remarkParse from "remark-parse";
import { unified } from "unified";
import { type Report, startOf } from "../document/diagnostics.js";
import { nameWithin } from "../document/paths.js";
import type { Block, Inline, NodeStart, Root, Span } from "../document/tree.js";
import { asLabel, plainText } from "../document/visit.js";
import { a4Paper } from "../texinfo/commands.js";
import { limits } from "../texinfo/limits.js";
import type { SourceFile } from "../texinfo/options.js";
import { blocks } from "./blocks.js";
import { frontMatterOf } from "./frontMatter.js";
import { phrases } from "./phrases.js";
import { type MarkdownOptions, type State, spanOf } from "./State.js";

export type { MarkdownOptions };

const processor = unified().use(remarkParse).use(remarkGfm).freeze();

/** Front matter is for other tools; blank lines keep the line numbers. */
function parseMarkdown({ path, text }: SourceFile, report: Report): MarkdownRoot {
  const { end, strayLine } = frontMatterOf(text);
  if (strayLine)
    report(
      "warning",
      startOf(path),
      `this opens like front matter, but line ${strayLine} neither belongs to that nor closes it, so all of it is read as text`,
    );
  return processor.parse(text.slice(0, end).replace(/[^\n]/g, "") + text.slice(end));
}

/** Collects what links and footnotes refer to, and cuts off what is nested too deep. */
function survey(state: State, node: Nodes, depth = 0): void {
  if (node.type === "definition" && !state.definitions.has(node.identifier))
    state.definitions.set(node.identifier, node);
  if (node.type === "footnoteDefinition") {
    state.footnotes.set(node.identifier, node);
    state.unusedFootnotes.add(node);
  }
  if (!("children" in node)) return;
  if (depth > limits.nesting) {
    state.report(
      "error",
      spanOf(state, node).start,
      `this is nested more than ${limits.nesting} deep; the inside is not read`,
    );
    node.children = [];
  }
  for (const child of node.children) survey(state, child, depth + 1);
}

/** `<!-- translationof: Name -->` and `<!-- untranslated -->` below a heading mean what they do in Texinfo. */
function translationMarks(
  nodes: readonly RootContent[],
  index: number,
): Pick<NodeStart, "translationOf" | "untranslated"> {
  let comments = "";
  for (let next = nodes[index + 1], at = index + 1; next?.type === "html"; next = nodes[++at])
    comments += next.value;
  return {
    translationOf: /<!--\s*@?translationof:?\s+(.+?)\s*-->/.exec(comments)?.[1],
    untranslated: /<!--\s*@?untranslated\s*-->/.test(comments),
  };
}

class Converter {
  readonly root: Root;
  private readonly names = new Set(["top"]);

  constructor(
    private readonly options: MarkdownOptions,
    path: string,
  ) {
    const position = { start: startOf(path), end: startOf(path) };
    const data: Root["data"] = {
      language: options.language,
      paper: a4Paper,
      copying: [],
      titlePage: [],
      indices: new Map(),
      flagsRead: new Set(),
    };
    data.title = [{ type: "text", value: options.name, position }];
    this.root = { type: "root", data, position, children: [] };
  }

  /** A file's headings start at chapters, except for one that is the only one of its depth in the index: the title. */
  add(file: SourceFile, isIndex: boolean, isAlone: boolean): void {
    const { children } = parseMarkdown(file, this.options.report);
    const state: State = {
      ...this.options,
      path: file.path,
      settings: this.root.data,
      definitions: new Map(),
      footnotes: new Map(),
      unusedFootnotes: new Set(),
      blocks: (nodes) => blocks(state, nodes),
    };
    survey(state, { type: "root", children });
    const headings = children.filter((node) => node.type === "heading");
    const [first] = headings;
    const title =
      isIndex &&
      first &&
      headings.every((one) => one === first || one.depth > first.depth) &&
      first.depth === 1
        ? first
        : undefined;
    const chapterDepth = Math.min(...headings.filter((one) => one !== title).map(({ depth }) => depth));
    const own = isAlone ? "" : nameWithin(this.options.folder, file.path);
    const slugger = new GithubSlugger();
    const position = { start: startOf(file.path), end: startOf(file.path) };
    if (isIndex)
      this.root.children.push({ type: "node", name: "Top", aliases: [own], children: [], position });
    else if (!first)
      this.start(
        [{ type: "text", value: basename(file.path, ".md"), position }],
        1,
        { aliases: [own] },
        position,
      );
    for (const [index, node] of children.entries()) {
      if (node.type !== "heading") {
        this.root.children.push(...blocks(state, [node]));
        continue;
      }
      const text = phrases(state, node.children);
      const aliases = [
        `${own}#${slugger.slug(plainText(text))}`,
        ...(node === first && !isIndex ? [own] : []),
      ];
      if (node === title) this.setTitle(text, aliases, spanOf(state, node));
      else if (text.length)
        this.start(
          text,
          Math.min(4, node.depth - chapterDepth + 1),
          { aliases, ...translationMarks(children, index) },
          spanOf(state, node),
        );
    }
    for (const note of state.unusedFootnotes)
      state.report(
        "warning",
        spanOf(state, note).start,
        `leaving out this footnote: no [^${note.label}] in the text leads to it`,
      );
  }

  private setTitle(title: Inline[], aliases: string[], position: Span): void {
    const [top] = this.root.children;
    if (top?.type === "node") top.aliases?.push(...aliases);
    this.root.data.title = asLabel(title);
    this.root.children.splice(1, 0, { type: "section", level: 0, kind: "top", children: title, position });
  }

  private start(title: Inline[], level: number, names: Partial<NodeStart>, position: Span): void {
    const wanted = plainText(title);
    let name = wanted;
    for (let count = 2; this.names.has(name.toLowerCase()); count++) name = `${wanted} ${count}`;
    this.names.add(name.toLowerCase());
    const start: Block[] = [
      { ...names, type: "node", name, children: asLabel(title), position },
      { type: "section", level, kind: "numbered", children: title, position },
    ];
    this.root.children.push(...start);
  }
}

/** Markdown files as the tree that Texinfo gives, in which every heading is a node. */
export function markdownToTree(
  index: SourceFile | undefined,
  chapters: readonly SourceFile[],
  options: MarkdownOptions,
): Root {
  const converter = new Converter(options, index?.path ?? chapters[0]?.path ?? options.folder);
  if (index) converter.add(index, true, options.manualAt(index.path)?.file === "");
  for (const chapter of chapters) converter.add(chapter, false, false);
  return converter.root;
}
