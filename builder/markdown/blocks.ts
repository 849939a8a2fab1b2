import type { Heading, ListItem, Nodes, Paragraph, PhrasingContent, Table } from "mdast";
import { columnShares } from "../document/columns.js";
import { joinIdeographicLines } from "../document/lineJoins.js";
import { asBlocks, type Flow } from "../document/rawHtml/flow.js";
import type { Block, Inline, Item, Row, Term } from "../document/tree.js";
import { limits } from "../texinfo/limits.js";
import { leadingAttributes, trailingAttributes } from "./attributes.js";
import { alert, box, indentedBox, markedBox } from "./boxes.js";
import { toneOf } from "./boxKinds.js";
import { code, preformatted } from "./code.js";
import { isComment, phrases, surveyHtml } from "./phrases.js";
import { type State, spanOf, textAt } from "./State.js";
import { texOf } from "./syntax/formulas.js";
import type { FormulaBlock, Indented, Marker } from "./syntax/nodes.js";

/** Where other tools put a page's own contents. The sidebar has them. */
const contentsMark = /^(?:\[TOC\]|\[\[toc\]\])$/i;

/** A displayed formula or a score parts the paragraph that it stands in. */
function prose(state: State, given: readonly PhrasingContent[]): Block[] {
  const nodes = [...given];
  const flow: Flow = [];
  let from = 0;
  for (const [index, node] of nodes.entries()) {
    const formula = node.type === "formula" ? texOf(node.value) : undefined;
    if (!formula?.isDisplayed) continue;
    const next = nodes[index + 1];
    const [{ id } = { id: undefined }, value = ""] =
      (next?.type === "text" && leadingAttributes(next.value.trimStart())) || [];
    if (id) nodes[index + 1] = { type: "text", value, position: next?.position };
    flow.push(
      ...phrases(state, nodes.slice(from, index)),
      ...(id ? [state.anchor([id], spanOf(state, node), id)] : []),
      preformatted(formula.tex, spanOf(state, node), { isMath: true }),
    );
    from = index + 1;
  }
  const parts = asBlocks(flow.concat(phrases(state, nodes.slice(from))));
  for (const part of parts) if (part.type === "paragraph") joinIdeographicLines(part.children);
  return parts;
}

function paragraph(state: State, node: Paragraph): Block[] {
  const position = spanOf(state, node);
  const [nodes, attributes] = trailingAttributes(node.children, true);
  const whole = nodes.length === 1 && nodes[0]?.type === "text" ? nodes[0].value : "";
  if (contentsMark.test(whole) || attributes?.classes.includes("toc")) return [];
  if (/^\\(?:newpage|pagebreak|clearpage)$/.test(whole)) return [{ type: "pageBreak", position }];
  const place = attributes?.id ? [state.anchor([attributes.id], position, attributes.id)] : [];
  const kind = nodes.length ? attributes?.classes.find(toneOf) : undefined;
  return [
    ...place,
    ...(kind ? [box(state, node, { kind }, () => prose(state, nodes))] : prose(state, nodes)),
  ];
}

/** A heading's text, and the fragments by which links may name it. */
export function headingOf(
  state: State,
  node: Heading,
): { title: Inline[]; fragments: string[]; id?: string; isUnnumbered: boolean } {
  const [nodes, { id, classes } = { classes: [] as string[] }] = trailingAttributes(node.children);
  const title = phrases(state, nodes);
  const fragments = [...(id ? [id] : []), ...state.slugs(title)];
  return { title, fragments, id, isUnnumbered: classes.includes("unnumbered") };
}

/** One that is no part of the outline. */
function heading(state: State, node: Heading): Block[] {
  const position = spanOf(state, node);
  const { title, fragments, id } = headingOf(state, node);
  return [
    state.anchor(fragments, position, id),
    { type: "heading", level: Math.min(4, node.depth), children: title, position },
  ];
}

function formulaBlock(state: State, node: FormulaBlock): Block[] {
  const position = spanOf(state, node);
  const [, tex, after] = /^\$\$(.*)\$\$(.*)$/s.exec(node.value) ?? [];
  if (tex === undefined) {
    state.report(
      "warning",
      position.start,
      'no "$$" closes this formula, so all that follows is shown as it is written',
    );
    return [preformatted(node.value, position, {})];
  }
  const rest = state.parse(after?.trim() ?? "", node.position?.end.line ?? 1);
  return [preformatted(tex.trim(), position, { isMath: true }), ...blocks(state, rest)];
}

function item(state: State, node: ListItem): Item {
  const position = spanOf(state, node);
  const children = blocks(state, node.children);
  const [first] = children;
  if (typeof node.checked === "boolean" && first?.type === "paragraph")
    first.children.unshift(textAt(node.checked ? "☑ " : "☐ ", position));
  return { type: "item", children, position };
}

function table(state: State, node: Table): Block {
  const rows = node.children.map((row, index): Row => {
    const cells = row.children.map(
      (cell): Item => ({
        type: "item",
        children: prose(state, cell.children),
        position: spanOf(state, cell),
      }),
    );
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
      return paragraph(state, node);
    case "heading":
      return heading(state, node);
    case "code":
      return code(state, node);
    case "formulaBlock":
      return formulaBlock(state, node);
    case "indented":
      return [indentedBox(state, node)];
    case "marker":
      state.report(
        "warning",
        position.start,
        `this "${node.value.slice(0, 3)}" has no partner, and is shown as text`,
      );
      return [{ type: "paragraph", children: [textAt(node.value, position)], position }];
    case "blockquote":
      return [
        alert(state, node) ?? {
          type: "container",
          name: "quotation",
          children: blocks(state, node.children),
          position,
        },
      ];
    case "list": {
      const marking = node.ordered ? { start: `${node.start ?? 1}` } : { mark: "•" };
      const children = node.children.map((child) => item(state, child));
      const isEmptied = children.length === 1 && children[0]?.children.length === 0;
      return isEmptied ? [] : [{ type: "list", ...marking, children, position }];
    }
    case "table":
      return [table(state, node)];
    case "thematicBreak":
      return [{ type: "space", points: 18, position }];
    case "html":
      if (isComment(node)) return [];
      return [
        ...surveyHtml(state, node),
        { type: "htmlBlock", children: [{ type: "html", value: node.value, position }], position },
      ];
    // These show where they are referred to.
    case "definition":
    case "footnoteDefinition":
      return [];
    default:
      state.report("warning", position.start, `leaving out this ${node.type}, which cannot stand here`);
      return [];
  }
}

/** The paragraph above a definition is its term. Definitions that follow each other make one list. */
function addDefinition(state: State, node: Indented, made: Block[]): void {
  const position = spanOf(state, node);
  const above = made.at(-1);
  const terms: Term[] = [];
  if (above?.type === "paragraph") {
    made.pop();
    terms.push({ type: "term", children: above.children, position: above.position });
  }
  const entry = [...terms, { type: "item", children: blocks(state, node.children), position } satisfies Item];
  const list = made.at(-1);
  if (list?.type === "table") list.children.push(...entry);
  else made.push({ type: "table", children: entry, position });
}

/** For each marker that opens a box, where the one that closes it stands. */
export function pairedMarkers(nodes: readonly Nodes[]): Map<number, number> {
  const pairs = new Map<number, number>();
  const open: number[] = [];
  for (const [index, node] of nodes.entries()) {
    if (node.type !== "marker") continue;
    if (/[^:/]/.test(node.value)) open.push(index);
    else if (open.length) pairs.set(open.pop() as number, index);
    if (open.length > limits.nesting) open.shift();
  }
  return pairs;
}

export function blocks(state: State, nodes: readonly Nodes[]): Block[] {
  const made: Block[] = [];
  const pairs = pairedMarkers(nodes);
  for (let index = 0; index < nodes.length; index++) {
    const [node, end] = [nodes[index] as Nodes, pairs.get(index)];
    if (end !== undefined) made.push(...markedBox(state, node as Marker, nodes.slice(index + 1, end)));
    else if (node.type === "indented" && node.opener === ":") addDefinition(state, node, made);
    else made.push(...block(state, node));
    index = end ?? index;
  }
  return made;
}
