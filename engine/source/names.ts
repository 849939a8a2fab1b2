import { isSignificant, type Token } from "./lexer.js";
import { namingCommands } from "./vocabulary.js";

/**
 * What a word of music source stands for. An `object` is a context, a layout object or an engraver, and a `setting`
 * a variable of a `\paper`, `\layout` or `\midi` block.
 */
export type NameKind = "command" | "markup" | "object" | "property" | "setting";

export interface Name {
  kind: NameKind;
  /** A command's has its backslash. */
  text: string;
}

const settingBlocks = new Set(["\\paper", "\\layout", "\\midi"]);
const propertyBlocks = new Set(["\\with", "\\context"]);

function unquoted({ kind, text }: Token): string {
  return kind === "string" ? text.slice(1, -1) : text;
}

/** `Staff` and `fontSize` in `\set Staff.fontSize`, and `color` in `\tweak color`. */
function continuesPath(before: Token | undefined): boolean {
  return before?.text === "." || before?.kind === "class" || namingCommands.has(before?.text.slice(1) ?? "");
}

/** The names that the source gives a meaning of its own: variables, Scheme definitions and contexts. */
export function definedIn(all: readonly Token[]): Set<string> {
  const tokens = all.filter(isSignificant);
  const names = new Set<string>();
  for (const [index, token] of tokens.entries()) {
    const [before, next] = [tokens[index - 1], tokens[index + 1]];
    if (token.mode === "scheme") {
      const isDefiner = /^define/.test(token.text) && !/-function$/.test(token.text);
      const defined = isDefiner && (next?.text === "(" ? tokens[index + 2] : next);
      if (defined) names.add(`\\${defined.text}`);
    } else if (before?.text === "\\name") names.add(unquoted(token)).add(`\\${unquoted(token)}`);
    else if (next?.text === "=" && !continuesPath(before)) names.add(`\\${unquoted(token)}`);
  }
  return names;
}

/** `block` is the command before the innermost open brace. */
function nameOf(tokens: readonly Token[], index: number, block: string): Name | undefined {
  const token = tokens[index] as Token;
  const { kind, text, mode } = token;
  const [before, next] = [tokens[index - 1], tokens[index + 1]];
  if (text.startsWith("\\") && (kind === "command" || kind === "keyword" || kind === "duration")) {
    const command = kind === "duration" ? text.replace(/[^\\a-z].*/s, "") : text;
    const isMarkup = mode.endsWith("markup") && !/^\\markup(?:list)?$/.test(text);
    return { kind: isMarkup ? "markup" : "command", text: command };
  }
  if (kind === "class" && before?.text !== "=") return { kind: "object", text };
  const isNamed = namingCommands.has(before?.text.slice(1) ?? "");
  if (kind === "string" && isNamed) return { kind: "object", text: unquoted(token) };
  if (kind !== "name") return undefined;
  // What follows a property's name is one of its parts, which have no entries of their own.
  if (before?.text === ".")
    return tokens[index - 2]?.kind === "class" ? { kind: "property", text } : undefined;
  if (isNamed) return { kind: "property", text };
  if (next?.text !== "=" && next?.text !== ".") return undefined;
  if (propertyBlocks.has(block)) return { kind: "property", text };
  return settingBlocks.has(block) ? { kind: "setting", text } : undefined;
}

/** The tokens that name something which is not among those `defined`. */
export function namesIn(all: readonly Token[], defined: ReadonlySet<string>): Map<Token, Name> {
  const tokens = all.filter(isSignificant);
  const names = new Map<Token, Name>();
  const blocks: string[] = [];
  for (const [index, token] of tokens.entries()) {
    if (token.text === "{") blocks.push(tokens[index - 1]?.text ?? "");
    else if (token.text === "}") blocks.pop();
    const name = nameOf(tokens, index, blocks.at(-1) ?? "");
    if (name && !defined.has(name.text)) names.set(token, name);
  }
  return names;
}
