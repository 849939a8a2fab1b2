import { captionOf } from "../document/floats.js";
import type {
  AnyNode,
  Block,
  Container,
  ContainerName,
  Float,
  Inline,
  List,
  Paragraph,
  Table,
  Term,
} from "../document/tree.js";
import { asWritten, fill, type Piece } from "./fill.js";
import { printIndex } from "./indices.js";
import { aligned, blank, indented, indentStep, type Line, line, stacked, widthOf } from "./lines.js";
import { listOfFloats, menu } from "./menus.js";
import { multitable } from "./multitable.js";
import { music } from "./pictures.js";
import { type Handlers, type State, within } from "./State.js";

const usualParagraphIndent = 3;
const pointsPerLine = 12;
const mostBlankLines = 20;

function paragraph(state: State, { children, preformatted, isIndented }: Paragraph): Line[] {
  if (preformatted)
    return within(state, { isCode: preformatted === "code" }, () => asWritten(state, state.inline(children)));
  const { paragraphIndent = usualParagraphIndent, indentsFirstParagraph } = state.document.settings;
  const isUsual = !state.manner.isNested && (indentsFirstParagraph || !state.followsHeading);
  state.followsHeading = false;
  return fill(state, state.inline(children), (isIndented ?? isUsual) ? paragraphIndent : 0);
}

/** Emacs tells a heading's rank by the sign that underlines it. */
export function underlined(state: State, title: readonly Piece[], level: number): Line[] {
  const lines = within(state, { width: Infinity }, () => fill(state, title));
  const width = Math.max(0, ...lines.map((one) => one.width));
  state.followsHeading = true;
  return width ? [...lines, line(state, ("**=-."[level] ?? ".").repeat(width))] : lines;
}

/** The indentation, and the share of the spare room that goes to the left. */
const settings: Record<ContainerName, { indent?: number; share?: number }> = {
  quotation: { indent: indentStep },
  indented: { indent: indentStep },
  example: { indent: indentStep },
  display: { indent: indentStep },
  center: { share: 0.5 },
  title: { share: 0.5 },
  subtitle: { share: 0.5 },
  author: { share: 1 },
  flushRight: { share: 1 },
  admonition: { indent: indentStep },
  cartouche: {},
  format: {},
  flushLeft: {},
  raggedRight: {},
  caption: {},
};

/** Its title stands at the margin, as a term does above its description. */
function titled(state: State, { children: [title, ...body] }: Container): Line[] {
  const pieces = title?.type === "paragraph" ? state.inline(title.children) : [];
  return [...fill(state, pieces), ...indented(state, indentStep, () => state.blocks(body))];
}

function container(state: State, node: Container): Line[] {
  const { name, children, isTitled } = node;
  if (isTitled) return titled(state, node);
  const { indent = 0, share } = settings[name];
  const lines =
    name === "author"
      ? indented(state, 2, () => state.blocks(children), "—")
      : indented(state, indent, () => state.blocks(children));
  return share ? aligned(state, lines, share) : lines;
}

function counter(start: string, index: number): string {
  if (/^\d/.test(start)) return String(Number(start) + index);
  const first = start < "a" ? 65 : 97;
  const letters = (count: number): string =>
    (count >= 26 ? letters(Math.floor(count / 26) - 1) : "") + String.fromCharCode(first + (count % 26));
  return letters(start.charCodeAt(0) - first + index);
}

function list(state: State, { start, mark = "", children }: List): Line[] {
  const items = children.map((item, index) => {
    const sign = start === undefined ? mark : `${counter(start, index)}.`;
    // A star at the margin would make a menu entry.
    const columns = Math.max(indentStep, widthOf(sign) + 2);
    const lead = sign && " ".repeat(columns - 1 - widthOf(sign)) + sign;
    return indented(state, columns, () => state.blocks(item.children), lead);
  });
  return items.every(({ length }) => length < 2) ? items.flat() : stacked(items);
}

/** The fonts of a definition's parts have no signs in Info. What the author marks within them does. */
function unstyled(node: Inline): Inline[] {
  if (node.type !== "style") return [node];
  return node.name === "strong" ? node.children.flatMap(unstyled) : node.children;
}

function term(state: State, { category, children }: Term): Line[] {
  if (!category) return fill(state, state.inline(children));
  const pieces = within(state, { isCode: true }, () => [
    "-- ",
    ...state.inline(category),
    ": ",
    ...state.inline(children.flatMap(unstyled)),
  ]);
  return fill(state, pieces, 1, 2 * indentStep);
}

/** A description follows its terms directly. */
function table(state: State, { children }: Table): Line[] {
  const groups: Line[][] = [[]];
  for (const child of children) {
    const lines =
      child.type === "term"
        ? term(state, child)
        : indented(state, indentStep, () => state.blocks(child.children));
    groups.push([...(groups.pop() ?? []), ...lines]);
    if (child.type === "item" && lines.length) groups.push([]);
  }
  return stacked(groups);
}

function place(state: State, node: AnyNode): Line[] {
  const id = state.document.idOf(node);
  if (id !== undefined) state.marks.push(id);
  return [];
}

function float(state: State, node: Float): Line[] {
  const label = state.document.floats.get(node)?.label;
  const caption = captionOf(node);
  const [first, ...rest] = caption?.children ?? [];
  const lead: Inline = { type: "text", value: `${label}${first ? ": " : ""}`, position: node.position };
  const below: Block[] = !label
    ? (caption?.children ?? [])
    : first?.type === "paragraph"
      ? [{ ...first, children: [lead, ...first.children] }, ...rest]
      : [{ type: "paragraph", children: [lead], position: node.position }, ...(caption?.children ?? [])];
  place(state, node);
  return indented(state, 0, () =>
    state.blocks([...node.children.filter((child) => child !== caption), ...below]),
  );
}

export const blockHandlers: Handlers<Block, Line> = {
  paragraph,
  container,
  list,
  table,
  multitable,
  menu,
  float,
  listOfFloats,
  printIndex,
  music,
  anchor: place,
  indexEntry: place,
  heading: (state, { level, children }) => underlined(state, state.inline(children), level),
  htmlBlock: (state, { children }) => fill(state, state.inline(children)),
  insertCopying: (state, { children }) => state.blocks(children),
  space: (_state, { points }) =>
    Array(Number.isFinite(points) ? Math.min(mostBlankLines, Math.ceil(points / pointsPerLine)) : 1).fill(
      blank,
    ),
  // The outline has taken the first two. Menus stand for the contents, which plain text has at its start.
  node: () => [],
  section: () => [],
  contents: () => [],
  pageBreak: () => [],
};
