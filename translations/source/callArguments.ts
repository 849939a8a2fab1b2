import type { Span } from "./Cutter.js";

export interface Call {
  /** Without the spaces around them. */
  args: Span[];
  end: number;
}

const structure = /@c(?:omment)?(?![\w-]).*|@[\s\S]|\\,|[{},]/g;

export function trimmed(text: string, from: number, to: number): Span {
  const written = text.slice(from, to);
  const start = from + written.length - written.trimStart().length;
  return { from: start, to: Math.max(start, from + written.trimEnd().length) };
}

/** What stands in the braces that open at `open`, as at most `most` arguments. Undefined if they do not close before `limit`. */
export function callAt(text: string, open: number, limit: number, most: number): Call | undefined {
  const args: Span[] = [];
  let [start, depth] = [open + 1, 0];
  structure.lastIndex = open;
  for (let match = structure.exec(text); match && match.index < limit; match = structure.exec(text)) {
    const { 0: sign, index } = match;
    if (sign === "{") depth++;
    else if (sign === "}" ? --depth === 0 : sign === "," && depth === 1 && args.length + 1 < most) {
      args.push(most > 1 ? trimmed(text, start, index) : { from: start, to: index });
      start = index + 1;
      if (depth === 0) return { args, end: start };
    }
  }
  return undefined;
}
