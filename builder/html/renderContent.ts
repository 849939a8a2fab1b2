import type { ElementContent } from "hast";
import type { Division } from "../document/outline.js";
import type { Block, Footnote, Inline } from "../document/tree.js";
import { plainText } from "../document/visit.js";
import { aliases, permalink } from "./anchors.js";
import { blockHandlers } from "./blocks.js";
import { flatten, h } from "./element.js";
import { automaticMenu } from "./menus.js";
import { phraseHandlers } from "./phrases.js";
import { mergeRawHtml } from "./rawHtml.js";
import type { Handlers, State, Surroundings } from "./State.js";
import { usesOf } from "./uses.js";

function all<Node extends Block | Inline>(
  state: State,
  handlers: Handlers<Node>,
  nodes: readonly Node[],
): ElementContent[] {
  const content: ElementContent[] = [];
  for (const node of nodes) {
    const handler = handlers[node.type as Node["type"]] as (
      state: State,
      node: Node,
    ) => ElementContent | ElementContent[] | undefined;
    flatten([state.before?.(node), handler(state, node)], content);
  }
  return content;
}

export function createState(surroundings: Surroundings): State {
  const state: State = {
    ...surroundings,
    division: surroundings.document.top,
    rank: 1,
    footnotes: [],
    hasRawHtml: false,
    isInLink: false,
    inline: (nodes) => all(state, phraseHandlers, nodes),
    blocks: (nodes) => all(state, blockHandlers, nodes),
  };
  return state;
}

function heading(state: State, division: Division): ElementContent[] {
  const id = state.document.idOf(division) ?? "";
  const title = division.section?.children.length ? division.section.children : division.title;
  const isBlank = !plainText(title) && !division.number && !title.some(({ type }) => type === "image");
  // A node without a section has its author's own heading, or none.
  if (isBlank || division.heading || (division.node?.title && !division.section))
    return flatten([h("span", { id }), aliases(state, division)]);
  const isAppendix =
    state.document.scheme.namesAppendices && division.section?.kind === "appendix" && division.depth === 1;
  const label =
    division.number && (isAppendix ? state.words.appendix.replace("{}", division.number) : division.number);
  const number = label && [h("span", { className: "number" }, label), " "];
  return [
    h(
      `h${state.rank}`,
      { id },
      aliases(state, division),
      number || undefined,
      state.inline(title),
      permalink(id, title),
    ),
  ];
}

function withRawHtml(state: State, render: () => ElementContent[]): ElementContent[] {
  state.hasRawHtml = false;
  const content = render();
  return state.hasRawHtml ? mergeRawHtml(state, content) : content;
}

function footnotes(state: State): ElementContent[] {
  if (state.footnotes.length === 0) return [];
  const items: ElementContent[] = [];
  // A footnote may have footnotes, which join the list as it is read.
  for (const [index, { children }] of state.footnotes.entries()) {
    const back = h("a", { href: `#DOCF${index + 1}`, role: "doc-backlink", className: "back" }, "↑");
    items.push(
      h(
        "li",
        { id: `FOOT${index + 1}` },
        withRawHtml(state, () => state.blocks(children)),
        back,
      ),
    );
  }
  return [h("section", { className: "footnotes" }, h("h2", {}, state.words.footnotes), h("ol", {}, items))];
}

/** What stands in `<main>` of the page with these divisions, in pieces. The caller may pause between them, and leave out one that adds none to the `footnotes` so far. */
export function* renderContent(
  surroundings: Surroundings,
  divisions: readonly Division[],
): Generator<{ division?: Division; render(): ElementContent[]; footnotes: readonly Footnote[] }> {
  const state = createState(surroundings);
  const { document } = state;
  const depth = divisions[0]?.depth ?? 0;
  for (const division of divisions) {
    state.division = division;
    state.rank = Math.max(1, Math.min(6, division.depth - depth + 1));
    const leadsAway = (): boolean =>
      division.children.some((child) =>
        state.isBig ? division === document.top : document.pageOf(child) !== document.pageOf(division),
      );
    const render = (): ElementContent[] =>
      withRawHtml(state, () =>
        flatten([
          heading(state, division),
          state.notice(division),
          state.blocks(division.blocks),
          usesOf(state, division.node),
          !division.hasMenu && leadsAway() && automaticMenu(state, division),
          "\n",
        ]),
      );
    yield { division, render, footnotes: state.footnotes };
  }
  yield { render: () => footnotes(state), footnotes: state.footnotes };
}
