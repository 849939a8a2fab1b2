/** One file, parsed, with the state that its handlers share. */
import GithubSlugger from "github-slugger";
import type { Heading, RootContent } from "mdast";
import { nameWithin } from "../document/paths.js";
import type { Block, NodeStart, Settings } from "../document/tree.js";
import { plainText } from "../document/visit.js";
import { limits } from "../texinfo/limits.js";
import { withoutAttributes } from "./attributes.js";
import { type Dialect, linesOf } from "./Book.js";
import { blocks, pairedMarkers } from "./blocks.js";
import { type Metadata, readMetadata } from "./metadata.js";
import type { Names } from "./Names.js";
import { type MarkdownOptions, type State, spanOf } from "./State.js";
import { type Parser, walk, wordsOf } from "./syntax/parse.js";

/** What all the pages of a book share. */
export interface Shared {
  options: MarkdownOptions;
  settings: Settings;
  dialect: Dialect;
  parser: Parser;
  names: Names;
}

/** Whether the heading only repeats this title, perhaps with attributes. */
export function repeats(heading: Heading, title: string | undefined): boolean {
  return withoutAttributes(wordsOf(heading)).toLowerCase() === title?.toLowerCase();
}

export class Page {
  readonly metadata: Metadata;
  readonly state: State;
  /** Those that stand in no box or list, and so may be part of the outline. */
  readonly headings: Heading[] = [];
  /** What links call it; "" if it is the whole manual. */
  readonly name: string;
  private readonly nodes: RootContent[];

  constructor(path: string, { options, settings, dialect, parser, names }: Shared) {
    const file = options.read(path);
    const { metadata, end } = readMetadata(file, options.report);
    // Blank lines keep the line numbers.
    const body = file.text.slice(0, end).replace(/[^\n]/g, "") + file.text.slice(end);
    const lines = dialect.expand?.(linesOf({ path, text: body }), path);
    const slugger = new GithubSlugger();
    this.metadata = metadata;
    this.name = nameWithin(options.source, path);
    this.state = {
      ...options,
      path,
      lines,
      settings,
      dialect,
      definitions: new Map(),
      footnotes: new Map(),
      unusedFootnotes: new Set(),
      parse: (text, line) => this.survey(parser(text, line)),
      blocks: (nodes) => blocks(this.state, nodes),
      slugs: (title) => [
        slugger.slug(plainText(title)),
        ...(dialect.slug ? [dialect.slug(plainText(title))] : []),
      ],
      anchor: (fragments, position, id) => {
        const aliases = this.aliases(fragments);
        return names.claim({ type: "anchor", name: id ?? (aliases[0] as string), aliases, id, position });
      },
    };
    this.nodes = this.state.parse(lines?.map(({ text }) => text).join("\n") ?? body, 1);
    const pairs = pairedMarkers(this.nodes);
    for (let index = 0; index < this.nodes.length; index = (pairs.get(index) ?? index) + 1) {
      const node = this.nodes[index];
      if (node?.type === "heading" && node.children.length) this.headings.push(node);
    }
  }

  /** Its first heading, if all the others are below that. */
  get soleHeading(): Heading | undefined {
    const [first, ...rest] = this.headings;
    return first && rest.every(({ depth }) => depth > first.depth) ? first : undefined;
  }

  /** Whether no text comes before its first heading. */
  get opensWithHeading(): boolean {
    return this.nodes.find(({ type }) => type !== "html" && type !== "definition")?.type === "heading";
  }

  aliases(fragments: readonly string[]): string[] {
    return fragments.map((fragment) => `${this.name}#${fragment}`);
  }

  /** `<!-- translationof: Name -->` and `<!-- untranslated -->` below a heading mean what they do in Texinfo. */
  translationMarks(heading: Heading): Pick<NodeStart, "translationOf" | "untranslated"> {
    let comments = "";
    let at = this.nodes.indexOf(heading) + 1;
    for (let next = this.nodes[at]; next?.type === "html"; next = this.nodes[++at]) comments += next.value;
    return {
      translationOf: /<!--\s*@?translationof:?\s+(.+?)\s*-->/.exec(comments)?.[1],
      untranslated: /<!--\s*@?untranslated\s*-->/.test(comments),
    };
  }

  /** All its blocks. `start` gives those for each of the headings in `outline`. */
  convert(outline: readonly Heading[], start: (heading: Heading) => Block[]): Block[] {
    const { state, nodes } = this;
    let from = 0;
    const parts = outline.map((heading) => {
      const before = nodes.slice(from, nodes.indexOf(heading, from));
      from += before.length + 1;
      return blocks(state, before).concat(start(heading));
    });
    parts.push(blocks(state, nodes.slice(from)));
    for (const note of state.unusedFootnotes)
      state.report(
        "warning",
        spanOf(state, note).start,
        `leaving out this footnote: no [^${note.label}] in the text leads to it`,
      );
    return parts.flat();
  }

  /** Collects what links and footnotes refer to, and cuts off what is nested too deep. */
  private survey(nodes: RootContent[]): RootContent[] {
    const { state } = this;
    walk(nodes, (node, depth) => {
      if (node.type === "definition" && !state.definitions.has(node.identifier))
        state.definitions.set(node.identifier, node);
      if (node.type === "footnoteDefinition") {
        state.footnotes.set(node.identifier, node);
        state.unusedFootnotes.add(node);
      }
      if (!("children" in node) || depth <= limits.nesting) return;
      state.report(
        "error",
        spanOf(state, node).start,
        `this is nested more than ${limits.nesting} deep; the inside is not read`,
      );
      node.children = [];
    });
    return nodes;
  }
}
