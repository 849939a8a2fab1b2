import type { Block, Inline, Item, Row, Term } from "../../document/tree.js";
import { plainText } from "../../document/visit.js";
import type { Token } from "../expand/tokens.js";
import { isInvisible, lineArgument, lineText, skipLine, untilEnd } from "./arguments.js";
import { simpleEntry } from "./indexEntries.js";
import type { State } from "./State.js";

/** Reads a list's inside, calling `onItem` after each `@item` and the like. Returns what stands before the first. */
function eachItem(
  state: State,
  list: Token,
  allowed: readonly string[],
  onItem: (item: Token) => void,
): Block[] {
  return untilEnd(state, list, () =>
    state.within({ preformatted: undefined }, () => {
      const before = state.blocks();
      while (state.commandOf(state.peek())?.kind === "item") {
        const item = state.next();
        if (!allowed.includes(item.value))
          state.report("error", item.start, `@${item.value} cannot stand in @${list.value}`);
        onItem(item);
      }
      return before;
    }),
  );
}

function itemFrom(state: State, token: Token): Item {
  return { type: "item", children: state.blocks(), position: state.spanFrom(token) };
}

function list(state: State, command: Token, marking: { start?: string; mark?: string }): Block[] {
  const children: Item[] = [];
  const before = eachItem(state, command, ["item"], (item) => children.push(itemFrom(state, item)));
  return [...before, { type: "list", ...marking, children, position: state.spanFrom(command) }];
}

export function itemize(state: State, command: Token): Block[] {
  state.skipSpace();
  // A command may be named without its braces: @itemize @w
  const kind = state.commandOf(state.peek())?.kind;
  const isBare = /^(?:style|brace|line)$/.test(kind ?? "") && state.peek(1).kind !== "open";
  if (isBare) state.next();
  const line = lineArgument(state);
  return list(state, command, { mark: isBare || line.length ? plainText(line) : "•" });
}

export function enumerate(state: State, command: Token): Block[] {
  const start = lineText(state) || "1";
  const isValid = /^(?:\d{1,9}|[A-Za-z])$/.test(start);
  if (!isValid)
    state.report(
      "warning",
      command.start,
      `@enumerate counts from a number or a letter, not from "${start}"`,
    );
  return list(state, command, { start: isValid ? start : "1" });
}

export function table(state: State, command: Token): Block[] {
  state.skipSpace();
  const formatter = state.commandOf(state.peek());
  const style = formatter?.kind === "style" ? formatter : undefined;
  skipLine(state);
  const index = { ftable: "fn", vtable: "vr" }[command.value];
  const children: (Term | Item)[] = [];
  const before = eachItem(state, command, ["item", "itemx"], (item) => {
    const text = lineArgument(state, { code: style?.code ?? false });
    const position = state.spanFrom(item);
    const shown: Inline[] = style ? [{ type: "style", name: style.name, children: text, position }] : text;
    const term: Term = {
      type: "term",
      children: index && text.length ? [simpleEntry(index, text, position), ...shown] : shown,
      position,
    };
    // Index entries at the end of a description were written for the term that follows them.
    const previous = children.at(-1);
    while (
      previous?.type === "item" &&
      previous.children.length &&
      isInvisible(previous.children.at(-1) as Block)
    ) {
      term.children.unshift(previous.children.pop() as Inline & Block);
    }
    if (previous?.children.length === 0 && previous.type === "item") children.pop();
    children.push(term);
    const description = itemFrom(state, item);
    if (description.children.length) children.push(description);
  });
  return [...before, { type: "table", children, position: state.spanFrom(command) }];
}

/** The columns' shares, from `@columnfractions` or from the lengths of sample texts. */
function columnFractions(state: State): number[] {
  state.skipSpace();
  if (state.peek().kind === "command" && state.peek().value === "columnfractions") {
    state.next();
    return lineText(state)
      .split(" ")
      .map(Number)
      .filter((fraction) => fraction > 0 && Number.isFinite(fraction));
  }
  const samples = lineText(state).match(/\{[^}]*\}|[^\s{}]+/g) ?? [];
  const total = samples.reduce((sum, sample) => sum + sample.length, 0);
  return samples.map((sample) => sample.length / Math.max(total, 72));
}

export function multitable(state: State, command: Token): Block[] {
  const fractions = columnFractions(state);
  if (fractions.length === 0)
    state.report("warning", command.start, "@multitable needs @columnfractions or a sample for each column");
  const rows: Row[] = [];
  const before = eachItem(state, command, ["item", "headitem", "tab"], (item) => {
    if (item.value !== "tab" || rows.length === 0) {
      rows.push({
        type: "row",
        isHead: item.value === "headitem",
        children: [],
        position: state.spanFrom(item),
      });
    }
    const { children } = rows.at(-1) as Row;
    if (children.length === fractions.length && children.length > 0) {
      state.report("warning", item.start, `this row has more than the table's ${fractions.length} columns`);
    }
    children.push(itemFrom(state, item));
  });
  return [...before, { type: "multitable", fractions, children: rows, position: state.spanFrom(command) }];
}
