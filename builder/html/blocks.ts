import type { ElementContent } from "hast";
import { captionOf, listedFloats } from "../document/floats.js";
import { formulaOf } from "../document/formulas.js";
import { highlighted } from "../document/highlight.js";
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
import { aliases, anchor, permalink } from "./anchors.js";
import { h } from "./element.js";
import { printIndex } from "./indices.js";
import { menu } from "./menus.js";
import { link, phraseHandlers } from "./phrases.js";
import type { Handlers, State } from "./State.js";
import { usesOfTerm } from "./uses.js";

function coloured(state: State, code: Paragraph): ElementContent[] {
  return highlighted(code).flatMap(({ kind, node }) =>
    kind ? h("span", { className: `ly-${kind}` }, state.inline([node])) : state.inline([node]),
  );
}

function paragraph(state: State, node: Paragraph): ElementContent {
  const { children, preformatted, isMath } = node;
  const formula = isMath && formulaOf(node).markup;
  if (formula) return { type: "raw", value: formula };
  const content = node.language ? coloured(state, node) : state.inline(children);
  if (!preformatted) return h("p", {}, content);
  const [first, last] = [content[0], content.at(-1)];
  if (last?.type === "text") last.value = last.value.replace(/\n$/, "");
  // A parser drops the line break that follows the tag.
  const guard = first?.type === "text" && first.value.startsWith("\n") && "\n";
  return h(
    "pre",
    {
      className: preformatted === "text" ? "text" : undefined,
      tabIndex: preformatted === "code" ? 0 : undefined,
    },
    guard,
    content,
  );
}

const containerClasses: Partial<Record<ContainerName, string>> = {
  flushLeft: "flush-left",
  flushRight: "flush-right",
  raggedRight: "flush-left",
};

function admonition(state: State, { tone, isTitled, fold, children }: Container): ElementContent {
  const [first, ...rest] = children;
  const title = isTitled && first?.type === "paragraph" && state.inline(first.children);
  return h(
    fold ? "details" : "div",
    { className: ["admonition", `tone-${tone}`], open: fold === "open", role: fold ? undefined : "note" },
    title && h(fold ? "summary" : "p", { className: "admonition-title" }, title),
    state.blocks(title ? rest : children),
  );
}

function container(state: State, node: Container): ElementContent {
  const { name, small, children } = node;
  if (name === "admonition") return admonition(state, node);
  const className = [containerClasses[name] ?? name, ...(small ? ["small"] : [])];
  return h(name === "quotation" ? "blockquote" : "div", { className }, state.blocks(children));
}

function list(state: State, { start, mark, children }: List): ElementContent {
  const items = children.map((item) => h("li", {}, state.blocks(item.children)));
  if (start === undefined)
    return mark === "•"
      ? h("ul", {}, items)
      : h(
          "ul",
          { className: "marked" },
          items.map((item) => ({ ...item, properties: { dataMark: mark } })),
        );
  const isLetter = /\D/.test(start);
  const first = isLetter ? start.toLowerCase().charCodeAt(0) - 96 : Number(start);
  return h(
    "ol",
    { type: isLetter ? (start < "a" ? "A" : "a") : undefined, start: first === 1 ? undefined : first },
    items,
  );
}

/** Every term needs a description, and every description a term, to make a valid list. */
function table(state: State, { children, isDefinition }: Table): ElementContent[] {
  const firstTerm = children.findIndex((child) => child.type === "term");
  const lead = children
    .slice(0, firstTerm < 0 ? undefined : firstTerm)
    .flatMap((child) => (child.type === "item" ? state.blocks(child.children) : []));
  if (firstTerm < 0) return lead;
  const parts = children
    .slice(firstTerm)
    .map((child, index, all) =>
      child.type === "item"
        ? h("dd", {}, state.blocks(child.children), usesOfTerm(state, all[index - 1]))
        : h(
            "dt",
            {},
            child.category && [h("span", { className: "category" }, state.inline(child.category), ":"), " "],
            state.inline(child.children),
          ),
    );
  return [
    ...lead,
    h(
      "dl",
      { className: isDefinition ? "definition" : undefined },
      parts,
      children.at(-1)?.type === "term" && h("dd"),
    ),
  ];
}

function multitable(state: State, { children }: Multitable): ElementContent {
  const firstBodyRow = children.findIndex(({ isHead }) => !isHead);
  const rows = children.map(({ isHead, children: cells }) =>
    h(
      "tr",
      {},
      cells.map((cell) =>
        isHead && cell.children.length
          ? h("th", { scope: "col" }, state.blocks(cell.children))
          : h("td", {}, state.blocks(cell.children)),
      ),
    ),
  );
  const head = rows.splice(0, Math.max(0, firstBodyRow));
  return h(
    "div",
    { className: "table", tabIndex: 0 },
    h("table", {}, head.length > 0 && h("thead", {}, head), h("tbody", {}, rows)),
  );
}

function float(state: State, node: Float): ElementContent {
  const { label = "", id } = state.document.floats.get(node) ?? {};
  const caption = captionOf(node);
  const below =
    (label || caption) &&
    h(
      "figcaption",
      {},
      label && h("strong", {}, label, caption && ": "),
      caption && state.blocks(caption.children),
    );
  return h(
    "figure",
    { className: "float", id: id || undefined },
    state.blocks(node.children.filter((child) => child !== caption)),
    below || undefined,
  );
}

export const blockHandlers: Handlers<Block> = {
  paragraph,
  container,
  list,
  table,
  multitable,
  menu,
  float,
  printIndex,
  music: phraseHandlers.music,
  anchor,
  indexEntry: anchor,
  htmlBlock: (state, { children }) => state.inline(children),
  insertCopying: (state, { children }) => state.blocks(children),
  space: () => h("div", { className: "space" }),
  // The outline has taken the first two, and the sidebar stands for the contents.
  node: () => undefined,
  section: () => undefined,
  contents: () => undefined,
  pageBreak: () => undefined,

  heading(state, node) {
    const { level, children } = node;
    const id = state.document.idOf(node);
    const isTitle = state.division.heading === node;
    const tag = `h${Math.min(6, state.rank + (isTitle ? 0 : 1))}`;
    const className = isTitle && state.rank === 1 ? undefined : `heading-${level}`;
    return children.length
      ? h(tag, { id, className }, aliases(state, node), state.inline(children), id && permalink(id, children))
      : undefined;
  },

  listOfFloats(state, { kind }) {
    const floats = listedFloats(state.document, kind);
    const items = floats.map((one) => {
      const label = link(state, state.href(one), [
        { type: "text", value: one.label, position: one.float.position },
      ]);
      return h("li", {}, label, one.caption.length > 0 && [": ", state.inline(one.caption)]);
    });
    return h("ul", { className: "floats" }, items);
  },
};
