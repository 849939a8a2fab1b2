import { didYouMean } from "../../document/suggestions.js";
import type { Inline } from "../../document/tree.js";
import { plainText } from "../../document/visit.js";
import type { Token } from "../expand/tokens.js";
import { braceArgument, reachesBrace, skipLine, textNode } from "./arguments.js";
import { braceCommands } from "./braceCommands.js";
import { indexEntry, indexParts } from "./indexEntries.js";
import { rawHtml, startsBlockHtml } from "./rawHtml.js";
import type { PhraseScope, State } from "./State.js";
import { withLigatures } from "./typography.js";

const phraseKinds = new Set(["glyph", "accent", "style", "brace", "index", "setting", undefined]);

/** Whether a token can only start or end a block. */
export function interruptsPhrase(state: State, token: Token): boolean {
  if (token.kind === "music") return !token.music.isInline && !state.mode.oneLine;
  if (token.kind !== "command")
    return token.kind === "eof" || token.kind === "end" || token.kind === "verbatim";
  return token.value === "html" ? startsBlockHtml(state) : !phraseKinds.has(state.commandOf(token)?.kind);
}

function isBlankLineAhead(state: State): boolean {
  let distance = 1;
  while (state.isSpace(distance)) distance++;
  return state.peek(distance).kind === "newline";
}

/** `@` at the end of a command's line continues only a definition. Elsewhere it is that line's end. */
function endsLine(state: State): boolean {
  if (!state.mode.oneLine || state.mode.definition) return false;
  state.putBack({ ...state.next(), kind: "newline", value: "\n" });
  return true;
}

function endsPhrase(state: State, scope: PhraseScope, token: Token, openBraces: number): boolean {
  switch (token.kind) {
    case "text":
      return scope.space === true && openBraces === 0 && /^\s/.test(token.value);
    case "open":
      return false;
    case "comma":
      return scope.comma === true && openBraces === 0;
    case "close":
      return openBraces === 0 && (scope.until === "brace" || state.open.at(-1) === "}");
    case "newline":
      return (
        scope.until === "line" || (!state.mode.preformatted && !state.mode.formula && isBlankLineAhead(state))
      );
    default:
      if (token.value === "\n" && token.kind === "command" && scope.until === "line") return endsLine(state);
      if (state.mode.indexEntry && token.kind === "command" && indexParts.has(token.value))
        return scope.until === "line";
      return interruptsPhrase(state, token);
  }
}

/** The letter that follows an accent without braces. */
function accentedLetter(state: State, command: Token): string {
  state.skipSpace();
  if (!state.mode.oneLine && state.peek().kind === "newline" && !isBlankLineAhead(state)) state.next();
  state.skipSpace();
  const next = state.peek();
  if (next.kind !== "text") {
    const severity = next.kind === "newline" ? "warning" : "error";
    state.report(severity, command.start, `the accent @${command.value} needs a letter`);
    return "";
  }
  state.next();
  const value = next.value.trimStart();
  const [letter = ""] = value;
  if (value.length > letter.length) state.putBack({ ...next, value: value.slice(letter.length) });
  return letter;
}

function accent(state: State, command: Token, mark: string): Inline[] {
  const typed = reachesBrace(state)
    ? plainText(braceArgument(state, command))
    : accentedLetter(state, command);
  const base = typed.replace("ı", "i").replace("ȷ", "j") || "\u00a0";
  // A tie stands between two letters. Any other accent goes on top of those that are there.
  const value = command.value === "tieaccent" ? base.replace(/^.\p{M}*/u, `$&${mark}`) : base + mark;
  return [textNode(value.normalize("NFC"), state.spanFrom(command))];
}

/** In a formula or a definition's line, braces that stand apart are a group. */
function hasOwnBraces(state: State): boolean {
  return state.mode.bareBraces ? state.peek().kind === "open" : reachesBrace(state);
}

function glyph(state: State, token: Token, value: string): Inline[] {
  if (token.value === "\n" && state.mode.definition) return [];
  const text = textNode(token.value === "click" ? (state.settings.click ?? value) : value, token);
  // A formula must tell these from TeX's own signs.
  const isSign = state.mode.formula && /[{}&\\]/.test(value);
  const node: Inline = isSign
    ? { type: "style", name: "plain", children: [text], position: text.position }
    : text;
  const hasBraces = /^[A-Za-z]/.test(token.value) && hasOwnBraces(state);
  return hasBraces ? [node, ...braceArgument(state, token)] : [node];
}

/** To TeX, `@times` is `\times`. Whether it exists shows when the formula is set. */
function texCommand(state: State, token: Token): Inline[] {
  if (state.peek().kind === "open" && state.peek(1).kind === "close") braceArgument(state, token);
  return [textNode(`\\${token.value} `, token)];
}

function command(state: State, token: Token): Inline[] {
  const known = state.commandOf(token);
  switch (known?.kind) {
    case "glyph":
      return glyph(state, token, known.text);
    case "accent":
      return accent(state, token, known.mark);
    case "style": {
      const mode = {
        code: known.code ?? state.mode.code,
        bareBraces: state.mode.bareBraces || known.name === "math",
        formula: state.mode.formula || known.name === "math",
      };
      return [
        {
          type: "style",
          name: known.name,
          children: braceArgument(state, token, mode),
          position: state.spanFrom(token),
        },
      ];
    }
    case "brace":
      return braceCommands[token.value]?.(state, token) ?? [];
    case "index":
      return indexEntry(state, token, known.index);
    case "block":
      return rawHtml(state, token);
    case "setting":
      skipLine(state);
      return [];
    default:
      return state.mode.formula ? texCommand(state, token) : unknownCommand(state, token);
  }
}

/** Its argument stays, so that the reader loses only the markup. */
function unknownCommand(state: State, token: Token): Inline[] {
  const hint = /^[A-Za-z]/.test(token.value)
    ? didYouMean(token.value, state.commandNames()).replace(/"(?=\w)/g, '"@')
    : "; write @@ for an at sign";
  state.report("error", token.start, `unknown command @${token.value}${hint}`);
  return state.peek().kind === "open" ? braceArgument(state, token) : [textNode(`@${token.value}`, token)];
}

function append(nodes: Inline[], node: Inline): void {
  const last = nodes.at(-1);
  if (node.type !== "text" || last?.type !== "text") {
    nodes.push(node);
    return;
  }
  last.value += node.value;
  const { end } = node.position;
  if (end.file === last.position.start.file && end.line >= last.position.end.line) last.position.end = end;
}

function nextWord(state: State): Token {
  const token = state.next();
  const space = token.kind === "text" ? token.value.search(/\s/) : -1;
  if (space < 0) return token;
  state.putBack({ ...token, kind: "text", value: token.value.slice(space) });
  return { ...token, kind: "text", value: token.value.slice(0, space) };
}

/** Reads text and inline commands up to, but not including, what ends the scope. */
export function phrase(state: State, scope: PhraseScope): Inline[] {
  const nodes: Inline[] = [];
  let openBraces = 0;
  const isProse = scope.until !== "line" && !scope.comma;
  for (let ahead = state.peek(); !endsPhrase(state, scope, ahead, openBraces); ahead = state.peek()) {
    const token =
      scope.space && openBraces === 0
        ? nextWord(state)
        : isProse && ahead.kind === "text"
          ? state.nextProse()
          : state.next();
    if (token.kind === "command") {
      for (const node of command(state, token)) append(nodes, node);
    } else if (token.kind === "music") {
      nodes.push(token.music);
    } else if (token.kind === "verb") {
      nodes.push({
        type: "style",
        name: "typewriter",
        children: [textNode(token.value, token)],
        position: state.spanFrom(token),
      });
    } else {
      const isStray = token.kind === "open" || (token.kind === "close" && openBraces === 0);
      if (isStray && !state.mode.bareBraces) {
        state.report(
          "warning",
          token.start,
          `this ${token.value} belongs to no command; write @${token.value} for a brace`,
        );
      }
      if (token.kind === "open") openBraces++;
      if (token.kind === "close" && openBraces > 0) openBraces--;
      const isGroup = state.mode.definition && !state.mode.formula && /^(?:open|close)$/.test(token.kind);
      if (!isGroup)
        append(nodes, textNode(state.mode.code ? token.value : withLigatures(token.value), token));
    }
  }
  return nodes;
}
