import type { Inline, Item, StyleName, Table, Term } from "../../document/tree.js";
import { plainText } from "../../document/visit.js";
import type { Command, DefinitionField } from "../commands.js";
import type { Token } from "../expand/tokens.js";
import { endLine, lineArgument, textNode, trimPhrase, untilEnd } from "./arguments.js";
import { simpleEntry } from "./indexEntries.js";
import type { State } from "./State.js";

type Definition = Command & { kind: "definition" };

const lineMode = { oneLine: true, preformatted: undefined, bareBraces: true, definition: true };

function skipBetweenWords(state: State): void {
  for (let token = state.peek(); ; token = state.peek()) {
    const isSpace = token.kind === "text" && /^\s/.test(token.value);
    if (!isSpace && !(token.kind === "command" && token.value === "\n")) return;
    state.next();
    if (token.value.trim()) state.putBack({ ...token, kind: "text", value: token.value.trimStart() });
  }
}

/** Reads one word of a definition's line; braces make a word of several. */
function word(state: State, code: boolean): Inline[] {
  skipBetweenWords(state);
  return trimPhrase(state.within({ ...lineMode, code }, () => state.phrase({ until: "line", space: true })));
}

function heading(state: State, command: Token, { fields, category, index }: Definition): Term {
  const words: Partial<Record<DefinitionField, Inline[]>> = {};
  for (const field of fields) words[field] = word(state, field !== "category");
  const rest = lineArgument(state, { ...lineMode, code: true });
  const position = state.spanFrom(command);
  const text = (value: string): Inline => textNode(value, command);
  const styled = (name: StyleName, children: Inline[]): Inline => ({
    type: "style",
    name,
    children,
    position,
  });
  const { name = [], type, class: owner } = words;
  if (name.length === 0)
    state.report("warning", command.start, `@${command.value} needs the name of what it defines`);
  const belonging = owner?.length ? [text(index === "fn" ? " on " : " of "), styled("code", owner)] : [];
  const entry = simpleEntry(index, [...name, ...belonging], position);
  if (belonging.length) entry.name = plainText(name);
  const isTypeApart = index === "fn" && state.settings.putsTypesApart;
  const isJoined = state.isSet("txidefnamenospace") && /^[([]/.test(plainText(rest));
  const children: Inline[] = [
    ...(name.length && index ? [entry] : []),
    ...(type?.length
      ? [styled("code", type), isTypeApart ? { type: "break" as const, position } : text(" ")]
      : []),
    styled("strong", [styled("code", name)]),
    ...(rest.length && !isJoined ? [text(" ")] : []),
    ...(rest.length ? [styled(type ? "code" : "var", rest)] : []),
  ];
  const kind = [...(category ? [text(category)] : (words.category ?? [])), ...belonging];
  return { type: "term", category: kind.length ? kind : undefined, children, position };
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
