/** As much of a file's structure as shows without running it. */
import { stringValue } from "./header.js";
import { isSignificant, type Token, tokenize } from "./lexer.js";

export interface Item {
  kind: "word" | "string" | "command" | "block" | "scheme";
  /** A string's value, a command's name without its backslash, or a block's opening bracket. */
  text: string;
  /** What a block or a Scheme expression holds. */
  items: Item[];
  /** No space stands before it. */
  isJoined: boolean;
  startsLine: boolean;
}

/** An assignment, if it has a name. */
export interface Statement {
  name?: string;
  value: Item[];
}

const closers: Record<string, string> = { "{": "}", "<<": ">>", "#{": "#}", "(": ")", "#(": ")" };

function itemOf({ kind, text }: Token, before: Token | undefined): Item {
  const isCommand = kind !== "string" && /^\\\p{L}/u.test(text);
  return {
    kind: kind === "string" ? "string" : isCommand ? "command" : "word",
    text: kind === "string" ? stringValue(text) : isCommand ? text.slice(1) : text,
    items: [],
    isJoined: before !== undefined && isSignificant(before),
    startsLine: !before || before.text.endsWith("\n"),
  };
}

/** The tokens, nested by their brackets. A Scheme expression is one item. */
export function itemsOf(source: string): Item[] {
  const all: Item[] = [];
  const open: { item: Item; closer?: string; isScheme: boolean }[] = [];
  const tokens = tokenize(source);
  for (const [index, token] of tokens.entries()) {
    const { kind, text } = token;
    const inner = open.at(-1);
    if (!isSignificant(token) || (kind === "scheme" && /^(?:['`]|,@?)$/.test(text))) continue;
    if (kind === "punctuation" && text === inner?.closer) open.pop();
    else {
      const item = itemOf(token, tokens[index - 1]);
      (inner?.item.items ?? all).push(item);
      const closer = kind === "punctuation" && (inner?.isScheme || text !== "(") && closers[text];
      if (closer)
        open.push({ item: Object.assign(item, { kind: "block" }), closer, isScheme: closer === ")" });
      else if (kind === "scheme" && !inner?.isScheme) {
        open.push({ item: Object.assign(item, { kind: "scheme" }), isScheme: true });
        continue;
      }
    }
    // A `#` takes one expression.
    if (open.at(-1)?.item.kind === "scheme") open.pop();
  }
  return all;
}

const blockNames = /^(?:score|book|bookpart|header|paper|layout|midi)$/;
const takesOneValue = /^(?:version|include|language)$/;

export function isCommand(item: Item | undefined, names: RegExp): boolean {
  return item?.kind === "command" && names.test(item.text);
}

/** LilyPond knows how many arguments each command takes. This goes by where values can end, and by the lines. */
function isComplete(value: readonly Item[], next: Item, variables: ReadonlySet<string>): boolean {
  const [first, last, beforeLast] = [value[0], value.at(-1), value.at(-2)];
  if (!first || !last) return false;
  if (last.kind === "block" || (last.kind === "command" && variables.has(last.text) && next.startsLine))
    return !isCommand(beforeLast, /^with$/) && !isCommand(next, /^(?:addlyrics|alternative)$/);
  if (first.kind === "string" || first.kind === "scheme") return true;
  if (isCommand(first, takesOneValue)) return value.length > 1;
  if (isCommand(first, /^markup$/))
    return last.kind === "word" || (last.kind === "string" && next.startsLine);
  return isCommand(next, blockNames) || (next.startsLine && (next.kind !== "block" || first.kind === "word"));
}

export function statementsIn(items: readonly Item[]): Statement[] {
  const statements: Statement[] = [];
  /** Those that hold music, and so take no arguments. */
  const variables = new Set<string>();
  const isEquals = (item: Item | undefined): boolean => item?.kind === "word" && item.text === "=";
  for (let index = 0; index < items.length; index++) {
    const item = items[index] as Item;
    const { name, value } = statements.at(-1) ?? {};
    if (name && value?.at(-1)?.kind === "block" && !isCommand(value[0], /^with$/)) variables.add(name);
    const namesContext =
      isCommand(items[index - 1], /^(?:new|context|set|override)$/) || items[index - 1]?.text === ".";
    if (/^(?:word|string)$/.test(item.kind) && isEquals(items[index + 1]) && !namesContext) {
      statements.push({ name: item.text, value: [] });
      index++;
    } else if (value && !isComplete(value, item, variables)) value.push(item);
    else statements.push({ value: [item] });
  }
  return statements;
}
