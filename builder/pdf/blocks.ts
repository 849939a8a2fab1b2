import { captionOf, listedFloats } from "../document/floats.js";
import { highlighted, type Piece } from "../document/highlight.js";
import type {
  Block,
  Container,
  ContainerName,
  Float,
  List,
  Multitable,
  Paragraph,
  Table,
} from "../document/tree.js";
import { visit } from "../document/visit.js";
import { printIndex } from "./indices.js";
import { formula } from "./math.js";
import { codeBlock, colours, music } from "./music.js";
import { anchor } from "./phrases.js";
import { namedPlace } from "./places.js";
import { type Handlers, type State, within } from "./State.js";
import { array, call, content, points, quoted } from "./syntax.js";
import { breakable, expandTabs } from "./text.js";

/** The template indents by no more than this, in points. */
const indent = 22;
const cellPadding = 10;

/** A tab's width depends on the whole line, so tabs go before the text is cut. */
function colouredPieces(state: State, code: Paragraph): Piece[] {
  const children = code.children.map((node) => {
    if (node.type !== "text") return node;
    state.shown.add(node);
    return { ...node, value: expandTabs(node.value) };
  });
  return highlighted({ ...code, children });
}

/** In preformatted text, spaces and line breaks stay as they are. */
function preformatted(state: State, code: Paragraph): { source: string; markup: string } {
  const nodes = code.children;
  let source = "";
  visit(nodes, (node) => {
    if (node.type === "text") source += node.value;
  });
  const pieces = code.language ? colouredPieces(state, code) : nodes.map((node): Piece => ({ node }));
  const last = pieces.at(-1)?.node;
  const { inline } = state;
  state.inline = (children) =>
    children
      .map((node) => {
        if (node.type !== "text") return inline([node]);
        state.shown.add(node);
        return breakable(
          state,
          node.value,
          node.position.start,
          expandTabs(node === last ? node.value.replace(/\n+$/, "") : node.value),
        );
      })
      .join("");
  const markup = pieces
    .map(({ kind, node }) => {
      const [colour, own] = [kind && colours[kind], state.inline([node])];
      return colour ? call(colour, content(own)) : own;
    })
    .join("");
  state.inline = inline;
  return { source: expandTabs(source.trimEnd()), markup };
}

function paragraph(state: State, node: Paragraph): string {
  const math = node.isMath && formula(state, node);
  if (math) return math;
  if (!node.preformatted) return state.inline(node.children);
  const { source, markup } = preformatted(state, node);
  return node.preformatted === "code" ? codeBlock(state, source, markup) : call("lines", content(markup));
}

/** The template's function, and how much narrower its inside is. */
const containers: Record<ContainerName, [name: string, loss: number]> = {
  quotation: ["quotation", 2 * indent],
  indented: ["indented", indent],
  display: ["indented", indent],
  cartouche: ["cartouche", indent],
  admonition: ["admonition", indent],
  example: ["", 0],
  format: ["", 0],
  center: ["centered", 0],
  flushLeft: ["ragged", 0],
  raggedRight: ["ragged", 0],
  flushRight: ["flush-right", 0],
  author: ["author", 0],
  title: ["book-title", 0],
  subtitle: ["subtitle", 0],
  caption: ["", 0],
};

function container(state: State, { name, small, children, tone, isTitled }: Container): string {
  const [wrapper, loss] = containers[name];
  const inside = (nodes: readonly Block[]): string =>
    within(state, state.width - loss, () => state.blocks(nodes));
  if (tone) {
    const title = isTitled ? content(inside(children.slice(0, 1)).trim()) : "none";
    return call(wrapper, quoted(tone), title, content(inside(children.slice(isTitled ? 1 : 0))));
  }
  // A quotation that only holds another one, or a box, indents once.
  const [only, second] = children;
  if (
    name === "quotation" &&
    !second &&
    only?.type === "container" &&
    /^(?:quotation|cartouche)$/.test(only.name)
  )
    return container(state, only);
  const inner = inside(children);
  const markup = wrapper ? call(wrapper, content(inner)) : inner;
  return small ? call("small", content(markup)) : markup;
}

function list(state: State, { start, mark = "", children }: List): string {
  const items = children.map((item) =>
    content(within(state, state.width - indent, () => state.blocks(item.children))),
  );
  if (start === undefined) return call("list", `marker:${quoted(mark)}`, "tight:false", ...items);
  const isLetter = /\D/.test(start);
  const first = isLetter ? start.toLowerCase().charCodeAt(0) - 96 : Number(start);
  return call(
    "enum",
    `numbering:${quoted(isLetter ? (start < "a" ? "A." : "a.") : "1.")}`,
    `start:${first}`,
    "tight:false",
    ...items,
  );
}

function table(state: State, { children }: Table): string {
  return children
    .map((child, index) => {
      if (child.type === "item")
        return call(
          "description",
          content(within(state, state.width - indent, () => state.blocks(child.children))),
        );
      const follows = `follows:${children[index - 1]?.type === "term"}`;
      // A long run of terms must be free to break.
      const sticky = `sticky:${children.slice(index + 1, index + 4).some(({ type }) => type === "item")}`;
      return call(
        "term",
        follows,
        sticky,
        `category:${child.category ? content(state.inline(child.category)) : "none"}`,
        content(state.inline(child.children)),
      );
    })
    .join("");
}

function multitable(state: State, { fractions, children }: Multitable): string {
  const count = children.reduce(
    (most, row) => Math.max(most, row.children.length),
    Math.max(1, fractions.length),
  );
  const wanted = Array.from({ length: count }, (_, column) => fractions[column] ?? 1 / count);
  // TeX adds the space between columns to their widths, and we take it from them.
  const total = wanted.reduce((sum, share) => sum + share * state.width + cellPadding, 0);
  const widths = wanted.map(
    (share) => (share * state.width + cellPadding) * Math.min(1, state.width / total),
  );
  const rows = children.map(({ isHead, children: cells }) =>
    widths.map((width, column) => {
      const inner = within(state, width - cellPadding, () => state.blocks(cells[column]?.children ?? []));
      return content(isHead ? call("head-cell", content(inner)) : inner);
    }),
  );
  const head = rows.splice(
    0,
    Math.max(
      0,
      children.findIndex(({ isHead }) => !isHead),
    ),
  );
  return call("multitable", array(widths.map(points)), array(head.flat()), array(rows.flat()));
}

function float(state: State, node: Float): string {
  const { label = "", id } = state.document.floats.get(node) ?? {};
  const caption = captionOf(node);
  const body = within(state, state.width, () =>
    state.blocks(node.children.filter((child) => child !== caption)),
  );
  const mark = id ? namedPlace(state.label({ id })) : "";
  return call(
    "float",
    quoted(label),
    caption ? content(within(state, state.width, () => state.blocks(caption.children)).trim()) : "none",
    content(mark + body),
  );
}

export const blockHandlers: Handlers<Block> = {
  paragraph,
  container,
  list,
  table,
  multitable,
  float,
  music,
  printIndex,
  anchor,
  indexEntry: anchor,
  heading: (state, { level, children }) => call("subheading", `${level}`, content(state.inline(children))),
  insertCopying: (state, { children }) => state.blocks(children),
  pageBreak: (state) => (state.isNested ? "" : "#pagebreak(weak:true)"),
  space: (state, node) =>
    call(
      "v",
      Number.isFinite(node.points) ? points(Math.max(0, Math.min(node.points, state.height))) : "1fr",
    ),
  htmlBlock: (state, { children }) => state.inline(children),
  menu: () => "",
  node: () => "",
  section: () => "",
  contents: () => "",

  listOfFloats(state, { kind }) {
    const floats = listedFloats(state.document, kind);
    return floats
      .map((one) => {
        return call(
          "contents-line",
          "2",
          state.label(one),
          '""',
          content(`#${quoted(`${one.label}  `)}${state.inline(one.caption)}`),
        );
      })
      .join("");
  },
};
