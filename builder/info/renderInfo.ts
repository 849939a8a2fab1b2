import { repeatedCopying } from "../document/copying.js";
import type { Document } from "../document/Document.js";
import type { Block } from "../document/tree.js";
import { visit } from "../document/visit.js";
import { createState, divisionLines, footnoteLines, footnoteMark, joined, withFootnotes } from "./body.js";
import { directoryEntry, type InfoNames } from "./directory.js";
import { blank, type Line, stacked } from "./lines.js";
import { asMenu, menuItem } from "./menus.js";
import { endsPointer, nodeName, written } from "./names.js";
import { type InfoNode, nodesOf, type Pointers, pointersOf } from "./nodes.js";
import type { State, TextSurroundings } from "./State.js";

const separator = "\x1f\n";

interface Rendered {
  name: string;
  lines: Line[];
}

/** What stands before the Top node is for those who open the file itself. */
function preambleOf({ root, top }: Document): Block[] {
  const before = new Set(top.node && root.children.slice(0, root.children.indexOf(top.node)));
  return top.blocks.filter((block) => before.has(block));
}

function has({ divisions }: InfoNode, type: Block["type"]): boolean {
  let isFound = false;
  for (const { blocks } of divisions)
    visit(blocks, (node) => {
      isFound ||= node.type === type;
    });
  return isFound;
}

function automaticMenu(state: State, { children }: InfoNode): Line[] {
  return asMenu(
    state,
    children.flatMap(({ name, own }) => menuItem(state, { node: name }, undefined, own.node?.description)),
  );
}

/** Puts the first line before a node's text, and notes where its places stand. */
function framed(
  state: State,
  file: string,
  name: string,
  pointers: Partial<Pointers>,
  text: Line[],
): Rendered {
  const fields = Object.entries({ Node: { node: name }, ...pointers }).flatMap(([key, address]) =>
    address ? `,  ${key}: ${written(address, endsPointer)}` : [],
  );
  const head = { ...blank, text: `File: ${file}.info${fields.join("")}` };
  const lines = [head, blank, ...text, { ...blank, marks: state.marks.splice(0) }];
  for (const [index, { marks }] of lines.entries())
    for (const id of marks)
      state.positions.set(id, { node: name, line: Math.min(index + 1, lines.length - 1) });
  return { name, lines };
}

/** A node, and that of its footnotes if they have one. */
function renderNode(state: State, file: string, node: InfoNode, preamble: ReadonlySet<Block>): Rendered[] {
  const { document } = state;
  const { name, divisions } = node;
  const pointers = pointersOf(document, node, state.report);
  state.node = name;
  state.isInMenu = false;
  const text = stacked([
    ...divisions.map((division) =>
      divisionLines(
        state,
        division,
        division.blocks.filter((block) => !preamble.has(block)),
      ),
    ),
    has(node, "menu") ? [] : automaticMenu(state, node),
  ]);
  if (!document.settings.hasFootnoteNodes || state.footnotes.length === 0)
    return [framed(state, file, name, pointers, withFootnotes(state, text))];
  return [
    framed(state, file, name, pointers, text),
    framed(state, file, `${name}-Footnotes`, { Up: { node: name } }, footnoteLines(state)),
  ];
}

/** Joins the nodes, and adds the table of where each node and anchor starts, counted in bytes. */
function withTagTable({ document }: State, start: string, nodes: readonly Rendered[]): string {
  const nodeIds = new Set(document.divisions.map((division) => document.idOf(division)));
  const anchors = new Map(
    [...document.targets.values()].flatMap(({ id, name }) => (nodeIds.has(id) ? [] : [[id, name]])),
  );
  const tags: string[] = [];
  let offset = Buffer.byteLength(start);
  const tag = (kind: string, name: string): void =>
    void tags.push(`${kind}: ${nodeName(name)}\x7f${offset}\n`);
  for (const { name, lines } of nodes) {
    tag("Node", name);
    offset += separator.length;
    for (const { text, marks } of lines) {
      for (const id of marks) {
        const anchor = anchors.get(id) ?? (id.startsWith(footnoteMark) && id.slice(footnoteMark.length));
        if (anchor) tag("Ref", anchor);
      }
      offset += Buffer.byteLength(text) + 1;
    }
  }
  const text = nodes.map(({ lines }) => separator + joined(lines)).join("");
  return `${start}${text}${separator}Tag Table:\n${tags.join("")}${separator}End Tag Table\n\n`;
}

/** A manual as one Info file. `source` is the name of its main file. */
export function renderInfo(surroundings: TextSurroundings, names: InfoNames, source: string): string {
  const state = createState(surroundings, true);
  const { document } = state;
  const preamble = preambleOf(document);
  const notice = joined(withFootnotes(state, state.blocks(repeatedCopying(document.root))));
  const before = withFootnotes(state, state.blocks(preamble));
  const start = [
    `This is ${names.own}.info, produced by Partbook from ${source}.\n`,
    notice,
    directoryEntry(state, names),
    joined(before),
  ].flatMap((part) => (part ? `${part}\n` : []));
  // No reader shows the preamble, so its places go to the Top node.
  const early = [...before.flatMap(({ marks }) => marks), ...state.marks].filter(
    (id) => !id.startsWith(footnoteMark),
  );
  const nodes = nodesOf(document);
  const apart = new Set(preamble);
  const render = (node: InfoNode): Rendered[] => {
    state.marks = node.parent ? [] : [...early];
    return renderNode(state, names.own, node, apart);
  };
  const first = nodes.map(render);
  // An index can say where its entries stand only when all nodes are set.
  const final = nodes.flatMap((node, index) =>
    has(node, "printIndex") ? render(node) : (first[index] ?? []),
  );
  return `${withTagTable(state, start.join(""), final)}${separator}Local Variables:\ncoding: utf-8\nEnd:\n`;
}
