import type { Inline } from "../../document/tree.js";
import type { Token } from "../expand/tokens.js";
import { braceArgument, endLine, untilEnd } from "./arguments.js";
import type { State } from "./State.js";

const inlineTag =
  /^\s*<\/?(?:a|abbr|b|br|cite|code|em|font|i|kbd|mark|q|s|samp|small|span|strong|sub|sup|tt|u|var|wbr)\b/i;

const mode = { code: true, preformatted: "code", bareBraces: true, oneLine: false } as const;

function asHtml(nodes: readonly Inline[]): Inline[] {
  return nodes.map((node) => (node.type === "text" ? { ...node, type: "html" } : node));
}

/** Whether the `@html` block ahead starts with a tag that cannot stand in a paragraph. */
export function startsBlockHtml(state: State): boolean {
  if (state.mode.oneLine || state.mode.preformatted) return false;
  let distance = 1;
  while (state.isSpace(distance) || state.peek(distance).kind === "newline") distance++;
  const { value } = state.peek(distance);
  return /^\s*<(?!!--)/.test(value) && !inlineTag.test(value);
}

/** The inside of `@html`: its text is HTML, and commands in it work as they do anywhere. */
export function rawHtml(state: State, command: Token): Inline[] {
  endLine(state);
  const nodes = untilEnd(state, command, () =>
    state.within(mode, () => state.phrase({ until: "paragraph" })),
  );
  const last = nodes.at(-1);
  // A tag joins the text after the block, but a word must stay apart from it.
  if (last?.type === "text" && !/(?:^|[\s>])[\p{L}\p{N}]+\p{P}?\n$/u.test(last.value))
    last.value = last.value.replace(/\n$/, "");
  return asHtml(nodes);
}

/** The second argument of `@inlineraw{html,...}`, which the expander has put in braces of its own. */
export function inlineHtml(state: State, command: Token): Inline[] {
  return asHtml(braceArgument(state, command, mode));
}
