import type { Block, Inline, Span, Text } from "../../document/tree.js";
import { plainText } from "../../document/visit.js";
import type { Token } from "../expand/tokens.js";
import type { State, TextMode } from "./State.js";

export function textNode(value: string, { start, end }: Span): Text {
  return { type: "text", value, position: { start, end } };
}

export function isInvisible(node: Inline | Block): boolean {
  return node.type === "anchor" || node.type === "indexEntry";
}

function trimEdge(nodes: readonly Inline[], step: 1 | -1): void {
  for (let index = step > 0 ? 0 : nodes.length - 1; nodes[index]; index += step) {
    const node = nodes[index] as Inline;
    if (node.type === "text") {
      const { value } = node;
      let count = 0;
      while (" \t\n\f".includes(value.at(step > 0 ? count : -1 - count) ?? "x")) count++;
      node.value = step > 0 ? value.slice(count) : value.slice(0, value.length - count);
    }
    if (node.type === "text" ? node.value : !isInvisible(node)) return;
  }
}

/** Removes the space around a phrase, looking past anchors and index entries. */
export function trimPhrase(nodes: Inline[]): Inline[] {
  trimEdge(nodes, 1);
  trimEdge(nodes, -1);
  return nodes.filter((node) => node.type !== "text" || node.value);
}

/** Reads the rest of the line, and its line break. */
export function lineArgument(state: State, mode: Partial<TextMode> = {}): Inline[] {
  const nodes = state.within({ oneLine: true, preformatted: undefined, ...mode }, () =>
    state.phrase({ until: "line" }),
  );
  state.accept("newline");
  return trimPhrase(nodes);
}

/** The rest of the line as typed. */
export function lineText(state: State): string {
  return plainText(lineArgument(state, { code: true, bareBraces: true }));
}

/** After a command that takes no argument. Words on its line stay to be read. */
export function endLine(state: State): void {
  state.skipSpace();
  if (state.peek().kind === "open" && state.peek(1).kind === "close") {
    state.next();
    state.next();
  }
  state.skipSpace();
  state.accept("newline");
}

/** Passes over a line whose commands we have no use for. */
export function skipLine(state: State): void {
  while (state.peek().kind !== "eof" && state.next().kind !== "newline");
}

/** Passes over spaces and one line break, if an opening brace follows them. */
export function reachesBrace(state: State): boolean {
  let distance = 0;
  while (state.isSpace(distance)) distance++;
  if (state.peek(distance).kind === "newline" && !state.mode.oneLine) distance++;
  while (state.isSpace(distance)) distance++;
  if (state.peek(distance).kind !== "open") return false;
  for (; distance > 0; distance--) state.next();
  return true;
}

function openBrace(state: State, command: Token): boolean {
  if (reachesBrace(state)) return state.accept("open");
  // Without its braces a style loses no text.
  const severity = state.commandOf(command)?.kind === "style" || state.mode.indexEntry ? "warning" : "error";
  state.report(severity, command.start, `@${command.value} needs its argument in braces`);
  return false;
}

function closeBrace(state: State, command: Token): void {
  if (!state.accept("close"))
    state.report("error", command.start, `@${command.value} lacks its closing brace`);
}

export function braceArgument(state: State, command: Token, mode: Partial<TextMode> = {}): Inline[] {
  if (!openBrace(state, command)) return [];
  const nodes = state.within(mode, () => state.phrase({ until: "brace" }));
  closeBrace(state, command);
  return nodes;
}

/** One argument for each entry of `isCode`; further commas belong to the last. */
export function braceArguments(state: State, command: Token, isCode: readonly boolean[]): Inline[][] {
  if (!openBrace(state, command)) return [];
  const values: Inline[][] = [];
  do {
    const comma = values.length + 1 < isCode.length;
    const code = state.mode.code || isCode[values.length];
    values.push(trimPhrase(state.within({ code }, () => state.phrase({ until: "brace", comma }))));
  } while (state.accept("comma"));
  closeBrace(state, command);
  return values;
}

/** Whole paragraphs in braces, as in a footnote. */
export function braceBlocks(state: State, command: Token): Block[] {
  if (!openBrace(state, command)) return [];
  state.open.push("}");
  const blocks = state.within(
    { code: false, preformatted: undefined, oneLine: false, formula: false, definition: false },
    () => state.blocks(),
  );
  state.open.pop();
  closeBrace(state, command);
  return blocks;
}

/** Reads a block's inside with `read`, then its `@end`. A block left open is reported where it opens. */
export function untilEnd<Result>(state: State, command: Token, read: () => Result): Result {
  state.open.push(command.value);
  const result = read();
  state.open.pop();
  const closer = state.peek();
  if (closer.kind === "end" && closer.value === command.value) {
    state.next();
    state.skipSpace();
    state.accept("newline");
  } else {
    // Left open, this one changes no more than the right margin.
    const severity = command.value === "raggedright" ? "warning" : "error";
    state.report(severity, command.start, `@${command.value} is never closed by @end ${command.value}`);
  }
  return result;
}
