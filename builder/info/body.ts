/** What Info and plain text have in common: the text of a node. */
import type { Division } from "../document/outline.js";
import type { Block, Inline } from "../document/tree.js";
import { blockHandlers, underlined } from "./blocks.js";
import { type Line, line, lineWidth, stacked } from "./lines.js";
import { footnoteName, phraseHandlers } from "./phrases.js";
import type { Handlers, State, TextSurroundings } from "./State.js";

/** Starts the id of a footnote, which goes on with its name in Info. No id of the document's has a line break. */
export const footnoteMark = "\n";

function render<Node extends Block | Inline, Result>(
  state: State,
  handlers: Handlers<Node, Result>,
  node: Node,
): Result[] {
  return (handlers[node.type as Node["type"]] as (state: State, node: Node) => Result[])(state, node);
}

export function createState(surroundings: TextSurroundings, isInfo: boolean): State {
  const state: State = {
    ...surroundings,
    isInfo,
    manner: {
      width: lineWidth,
      isNested: false,
      isInCell: false,
      isCode: false,
      isUpperCase: false,
      isInLink: false,
    },
    node: "Top",
    isInMenu: false,
    footnotes: [],
    marks: [],
    followsHeading: true,
    positions: new Map(),
    inline: (nodes) => nodes.flatMap((node) => render(state, phraseHandlers, node)),
    blocks: (nodes) => stacked(nodes.map((node) => render(state, blockHandlers, node))),
  };
  return state;
}

/** Such as `1.2 ` or `Appendix A `. */
export function numberOf({ words }: State, { number, section, depth }: Division): string {
  if (!number) return "";
  return `${section?.kind === "appendix" && depth === 1 ? words.appendix.replace("{}", number) : number} `;
}

export function divisionLines(
  state: State,
  division: Division,
  blocks: readonly Block[] = division.blocks,
): Line[] {
  const { section, title } = division;
  state.followsHeading = true;
  const own = section?.children.length ? section.children : title;
  const heading = section
    ? underlined(state, [numberOf(state, division), ...state.inline(own)], section.level)
    : [];
  return stacked([heading, state.blocks(blocks)]);
}

/** The footnotes of all that was rendered since the last call. */
export function footnoteLines(state: State): Line[] {
  const notes: Line[][] = [];
  // A footnote may have footnotes, which join the list as it is read.
  for (const [index, { children, position }] of state.footnotes.entries()) {
    const number: Inline = { type: "text", value: `(${index + 1}) `, position };
    const at = children.findIndex(({ type }) => type !== "anchor" && type !== "indexEntry");
    const first = children[at];
    const blocks =
      first?.type === "paragraph" && !first.preformatted
        ? children.with(at, { ...first, isIndented: true, children: [number, ...first.children] })
        : [
            { type: "paragraph", isIndented: true, children: [number], position } satisfies Block,
            ...children,
          ];
    state.marks.push(footnoteMark + footnoteName(state.node, index + 1));
    notes.push(state.blocks(blocks));
  }
  state.footnotes = [];
  return stacked(notes);
}

/** A reader knows the footnotes by this line, so Info has it in English. */
export function withFootnotes(state: State, text: readonly Line[]): Line[] {
  if (state.footnotes.length === 0) return [...text];
  const rule = line(state, `   ---------- ${state.isInfo ? "Footnotes" : state.words.footnotes} ----------`);
  return stacked([text, [rule], footnoteLines(state)]);
}

export function joined(lines: readonly Line[]): string {
  return lines.map(({ text }) => `${text}\n`).join("");
}
