import type { Block, Container, Inline } from "../../document/tree.js";
import { plainText } from "../../document/visit.js";
import type { Command } from "../commands.js";
import type { Token } from "../expand/tokens.js";
import { endLine, isInvisible, lineArgument, textNode, untilEnd } from "./arguments.js";
import { definitionBlock } from "./definitions.js";
import { float } from "./floats.js";
import { enumerate, itemize, multitable, table } from "./lists.js";
import { menu } from "./menus.js";
import { rawHtml } from "./rawHtml.js";
import type { State } from "./State.js";

type Handler = (state: State, command: Token) => Block[];

function body(state: State, command: Token): Block[] {
  endLine(state);
  return untilEnd(state, command, () => state.blocks());
}

/** The argument of `@quotation` or `@cartouche` opens its first paragraph in bold. */
function withLead(lead: Inline[], blocks: Block[], command: Token): Block[] {
  if (lead.length === 0) return blocks;
  const position = { start: command.start, end: command.end };
  const bold: Inline = {
    type: "style",
    name: "bold",
    children: [...lead, textNode(": ", command)],
    position,
  };
  const [first, ...rest] = blocks;
  if (first?.type === "paragraph" && !first.preformatted)
    return [{ ...first, children: [bold, ...first.children] }, ...rest];
  return [{ type: "paragraph", children: [bold], position }, ...blocks];
}

export function container(
  state: State,
  command: Token,
  { name, preformatted, small }: Command & { kind: "container" },
): Container {
  // The words after @example name its language; after @display and the like they are the first line.
  const hasArgument = !preformatted || name === "example";
  const argument = hasArgument ? lineArgument(state) : [];
  if (!hasArgument) endLine(state);
  const bareBraces = command.value === "displaymath";
  const mode = preformatted
    ? { preformatted, code: preformatted === "code", bareBraces, formula: bareBraces }
    : {};
  const blocks = untilEnd(state, command, () => state.within(mode, () => state.blocks()));
  if (bareBraces) for (const block of blocks) if (block.type === "paragraph") block.isMath = true;
  const language = preformatted && /^[^\s,]+/.exec(plainText(argument))?.[0].toLowerCase();
  if (language) for (const block of blocks) if (block.type === "paragraph") block.language = language;
  const children = preformatted ? blocks : withLead(argument, blocks, command);
  return { type: "container", name, small, children, position: state.spanFrom(command) };
}

function frontMatter(key: "copying" | "titlePage" | "documentInfo" | "publication"): Handler {
  return (state, command) => {
    const blocks = body(state, command);
    state.settings[key] = [...(state.settings[key] ?? []), ...blocks];
    return [];
  };
}

export const blockCommands: Record<string, Handler> = {
  itemize,
  enumerate,
  table,
  ftable: table,
  vtable: table,
  multitable,
  menu,
  detailmenu: menu,
  direntry(state, command) {
    const menus = menu(state, command).filter((block) => block.type === "menu");
    state.settings.directory = [...(state.settings.directory ?? []), ...menus];
    return [];
  },
  float,
  group: body,
  defblock: definitionBlock,
  nodedescriptionblock(state, command) {
    const blocks = body(state, command);
    const paragraphs = blocks.flatMap((block) =>
      block.type === "paragraph" ? [...block.children, textNode(" ", command)] : [],
    );
    if (state.lastNode) state.lastNode.description = paragraphs.filter((node) => !isInvisible(node));
    for (const block of blocks)
      if (block.type !== "paragraph" && !isInvisible(block))
        state.report(
          "warning",
          block.position.start,
          "leaving this out: a node's description holds only paragraphs",
        );
    // Its anchors and index entries are the node's own.
    return [...blocks, ...paragraphs].filter(isInvisible) as Block[];
  },
  copying: frontMatter("copying"),
  titlepage: frontMatter("titlePage"),
  documentinfo: frontMatter("documentInfo"),
  publication: frontMatter("publication"),

  html(state, command) {
    // Text between tags needs no paragraph of ours around it.
    const children = rawHtml(state, command);
    return [{ type: "htmlBlock", children, position: state.spanFrom(command) }];
  },

  documentdescription(state, command) {
    const paragraphs = body(state, command).map((block) =>
      block.type === "paragraph" ? plainText(block.children) : "",
    );
    state.settings.description = paragraphs.join(" ");
    return [];
  },
};
