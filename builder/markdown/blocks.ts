import type { Code, ListItem, Nodes, Table } from "mdast";
import { columnShares } from "../document/columns.js";
import { joinIdeographicLines } from "../document/lineJoins.js";
import type { Block, Inline, Item, Row, Span } from "../document/tree.js";
import { fencedMusic, isMusic } from "./music.js";
import { isComment, phrases } from "./phrases.js";
import { type State, spanOf } from "./State.js";

function paragraph(children: Inline[], position: Span): Block {
  joinIdeographicLines(children);
  return { type: "paragraph", children, position };
}

function code(state: State, node: Code): Block[] {
  if (isMusic(node, state.lilypondFences)) {
    const music = fencedMusic(node, state);
    if (music) state.onMusic?.(music);
    return music ? [music] : [];
  }
  const position = spanOf(state, node);
  const children: Inline[] = [{ type: "text", value: node.value, position }];
  return [
    {
      type: "container",
      name: "example",
      children: [
        { type: "paragraph", preformatted: "code", isMath: node.lang === "math", children, position },
      ],
      position,
    },
  ];
}

function item(state: State, node: ListItem): Item {
  const position = spanOf(state, node);
  const children = blocks(state, node.children);
  const [first] = children;
  if (typeof node.checked === "boolean" && first?.type === "paragraph")
    first.children.unshift({ type: "text", value: node.checked ? "☑ " : "☐ ", position });
  return { type: "item", children, position };
}

function table(state: State, node: Table): Block {
  const rows = node.children.map((row, index): Row => {
    const cells = row.children.map((cell): Item => {
      const [children, position] = [phrases(state, cell.children), spanOf(state, cell)];
      return { type: "item", children: children.length ? [paragraph(children, position)] : [], position };
    });
    return { type: "row", isHead: index === 0, children: cells, position: spanOf(state, row) };
  });
  return {
    type: "multitable",
    fractions: columnShares(rows),
    children: rows,
    position: spanOf(state, node),
  };
}

function block(state: State, node: Nodes): Block[] {
  const position = spanOf(state, node);
  switch (node.type) {
    case "paragraph":
      return [paragraph(phrases(state, node.children), position)];
    case "heading":
      return [
        {
          type: "heading",
          level: Math.min(4, node.depth),
          children: phrases(state, node.children),
          position,
        },
      ];
    case "code":
      return code(state, node);
    case "blockquote":
      return [{ type: "container", name: "quotation", children: blocks(state, node.children), position }];
    case "list": {
      const marking = node.ordered ? { start: `${node.start ?? 1}` } : { mark: "•" };
      return [
        { type: "list", ...marking, children: node.children.map((child) => item(state, child)), position },
      ];
    }
    case "table":
      return [table(state, node)];
    case "thematicBreak":
      return [{ type: "space", points: 18, position }];
    case "html":
      return isComment(node)
        ? []
        : [{ type: "htmlBlock", children: [{ type: "html", value: node.value, position }], position }];
    // These show where they are referred to.
    case "definition":
    case "footnoteDefinition":
      return [];
    default:
      state.report("warning", position.start, `leaving out this ${node.type}, which cannot stand here`);
      return [];
  }
}

export function blocks(state: State, nodes: readonly Nodes[]): Block[] {
  return nodes.flatMap((node) => block(state, node));
}
