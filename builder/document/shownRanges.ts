/** From the source that was engraved to the source that is shown. */
import { verbatimExcerpt, verbatimStart } from "../../engine/source/excerpt.js";
import { type Token, tokenize } from "../../engine/source/lexer.js";
import type { Music } from "./tree.js";

/** Offsets in a text. */
export type Range = [from: number, to: number];

/** Undefined for what is not shown. */
export type ShownRange = (range: Range) => Range | undefined;

function byShift(start: number, length: number): ShownRange {
  return ([from, to]) => (from >= start && to <= start + length ? [from - start, to - start] : undefined);
}

/** Without comments and includes, whether those stand as commands or have been put in place. */
function ownTokens(text: string): Token[] {
  let depth = 0;
  const tokens = tokenize(text).filter(({ kind, text: own }) => {
    if (kind === "comment")
      depth += Number(own.startsWith('%% start of "')) - Number(own.startsWith('%% end of "'));
    return depth === 0 && kind !== "comment" && kind !== "space";
  });
  return tokens.filter(
    (token, index) => token.text !== "\\include" && tokens[index - 1]?.text !== "\\include",
  );
}

/** A translation changes names, and nothing else. */
function isSame(a: Token, b: Token | undefined): boolean {
  const isName = ({ kind, text }: Token): boolean => kind !== "pitch" && /^[\\"]?\p{L}+"?$/u.test(text);
  return b !== undefined && (a.text === b.text || (isName(a) && isName(b)));
}

/** Only if the two have the same tokens. */
function byTokens(engraved: string, start: number, shown: readonly Token[]): ShownRange | undefined {
  const tokens = ownTokens(engraved);
  if (tokens.length !== shown.length || !tokens.every((token, index) => isSame(token, shown[index])))
    return undefined;
  const starts = new Map(tokens.map(({ offset }, index) => [start + offset, shown[index]]));
  const ends = new Map(tokens.map(({ offset, text }, index) => [start + offset + text.length, shown[index]]));
  return ([from, to]) => {
    const [first, last] = [starts.get(from), ends.get(to)];
    return first && last && [first.offset, last.offset + last.text.length];
  };
}

/** The shown text may be an excerpt, translated, or lack the includes that were converted with it. */
export function shownRanges({ source, shown }: Pick<Music, "source" | "shown">): ShownRange {
  if (source.trim() === shown.trim() && source.includes(shown))
    return byShift(source.indexOf(shown), shown.length);
  const excerpt = verbatimExcerpt(source);
  const start = source.indexOf(excerpt, verbatimStart(source));
  if (excerpt === shown) return byShift(start, shown.length);
  const tokens = ownTokens(shown);
  return byTokens(excerpt, start, tokens) ?? byTokens(source, 0, tokens) ?? (() => undefined);
}
