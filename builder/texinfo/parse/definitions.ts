import type { Inline, Item, StyleName, Table, Term } from "../../document/tree.js";
import type { Command, DefinitionField } from "../commands.js";
import type { Token } from "../expand/tokens.js";
import { braceArgument, endLine, lineArgument, textNode, untilEnd } from "./arguments.js";
import { simpleEntry } from "./indexEntries.js";
import type { State } from "./State.js";

type Definition = Command & { kind: "definition" };

/** Reads one word of a definition's line; braces make a word of several. */
function word(state: State, command: Token): Inline[] {
  while (state.peek().kind === "text" && /^\s/.test(state.peek().value)) {
    const token = state.next();
    if (token.value.trim()) state.putBack({ ...token, kind: "text", value: token.value.trimStart() });
  }
  if (state.peek().kind === "open") return braceArgument(state, command, { code: true });
  return state.within({ code: true, oneLine: true }, () => state.phrase({ until: "line", space: true }));
}

function heading(state: State, command: Token, { fields, category, index }: Definition): Term {
  const words: Partial<Record<DefinitionField, Inline[]>> = {};
  for (const field of fields) words[field] = word(state, command);
  const rest = lineArgument(state, { code: true, bareBraces: true });
  const position = state.spanFrom(command);
  const styled = (name: StyleName, children: Inline[]): Inline => ({
    type: "style",
    name,
    children,
    position,
  });
  const { name = [], type, class: owner } = words;
  if (name.length === 0)
    state.report("error", command.start, `@${command.value} needs the name of what it defines`);
  const children: Inline[] = [
    ...(name.length && index ? [simpleEntry(index, name, position)] : []),
    ...(type ? [styled("code", type), textNode(" ", command)] : []),
    styled("strong", [styled("code", name)]),
    ...(rest.length ? [textNode(" ", command), styled(type ? "code" : "var", rest)] : []),
  ];
  const belonging = owner ? [textNode(index === "fn" ? " on " : " of ", command), styled("code", owner)] : [];
  return {
    type: "term",
    category: [...(words.category ?? [textNode(category ?? "", command)]), ...belonging],
    children,
    position,
  };
}

/** Descriptions, and the further headings between them, up to the `@end`. */
function withBody(state: State, command: Token, children: (Term | Item)[]): Table {
  untilEnd(state, command, () => {
    for (;;) {
      const body = state.blocks();
      if (body.length) children.push({ type: "item", children: body, position: state.spanFrom(command) });
      const extra = state.commandOf(state.peek());
      if (extra?.kind !== "definition") return;
      children.push(heading(state, state.next(), extra));
    }
  });
  return { type: "table", isDefinition: true, children, position: state.spanFrom(command) };
}

export function definition(state: State, command: Token, known: Definition): Table {
  const children = [heading(state, command, known)];
  if (!known.isExtra) return withBody(state, command, children);
  const opener = known.index ? command.value.slice(0, -1) : "defblock";
  state.report("error", command.start, `@${command.value} must follow @${opener}`);
  return { type: "table", isDefinition: true, children, position: state.spanFrom(command) };
}

export function definitionBlock(state: State, command: Token): Table[] {
  endLine(state);
  return [withBody(state, command, [])];
}
