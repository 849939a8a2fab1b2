import type { Place } from "../../document/tree.js";
import type { Context } from "./context.js";
import { endOfMusic } from "./musicSyntax.js";
import { joinSources, type Source, sliceSource, trimSource } from "./sources.js";

interface Arguments {
  values: Source[];
  end: number;
}

const inBraces = /@lilypond|@verb\{([^\w\s]).*?\1\}|@[\s\S]|[{},]/g;
const inBracesWithEscapes = new RegExp(`\\\\[\\\\{},]|${inBraces.source}`, "g");

function splitBraces(source: Source, opening: number, count: number, special: RegExp): Arguments | undefined {
  const { text } = source;
  const values: Source[] = [];
  let parts: Source[] = [];
  let from = opening + 1;
  let depth = 1;
  special.lastIndex = from;
  for (let match = special.exec(text); match; match = special.exec(text)) {
    const [found] = match;
    if (found === "@lilypond") special.lastIndex = endOfMusic(text, match.index) ?? special.lastIndex;
    if (found === "{") depth++;
    if (found === "}") depth--;
    const endsArgument = depth === 0 || (found === "," && depth === 1 && values.length + 1 < count);
    if (!endsArgument && found[0] !== "\\") continue;
    parts.push(sliceSource(source, from, match.index));
    from = match.index + 1;
    if (!endsArgument) continue;
    const value = joinSources(parts, source.locate(match.index));
    values.push(sliceSource(value, value.text.length - value.text.trimStart().length, value.text.length));
    parts = [];
    if (depth === 0) return { values, end: from };
  }
  return undefined;
}

/**
 * Reads up to `count` arguments in braces, at the opening brace; further commas belong to the last.
 * With `escapes`, a backslash protects a comma, a brace or a backslash.
 */
export function braceArguments(
  { input, report }: Context,
  name: string,
  start: Place,
  count: number,
  escapes: boolean,
): Source[] {
  const special = escapes ? inBracesWithEscapes : inBraces;
  const found = input.scan((source, from) => splitBraces(source, from, count, special));
  if (found) return found.values;
  report("error", start, `@${name} lacks its closing brace`);
  input.frame.offset++;
  return [];
}

/** A line goes on after `@` at its end, and within braces. A comment ends it. */
function callLine(source: Source, from: number, isAll: boolean): { line: Source; end: number } | undefined {
  const marks = /@c(?:omment)?(?![\w-]).*|@[\s\S]|[{}\n]/g;
  let depth = 0;
  marks.lastIndex = from;
  for (let match = marks.exec(source.text); match; match = marks.exec(source.text)) {
    const { 0: found, index } = match;
    depth += Number(found === "{") - Number(found === "}");
    if (depth > 0) continue;
    if (found === "\n") return { line: sliceSource(source, from, index), end: index };
    if (/^@c(?:omment)?(?![\w-])/.test(source.text.slice(index, index + 9)))
      return { line: sliceSource(source, from, index), end: marks.lastIndex };
  }
  const end = source.text.length;
  return isAll && depth <= 0 ? { line: sliceSource(source, from, end), end } : undefined;
}

/** The text within an argument's braces, if one pair holds all of it. */
function unbraced(value: Source): Source {
  const inner = value.text.startsWith("{") ? splitBraces(value, 0, 1, inBraces) : undefined;
  return inner?.end === value.text.length ? sliceSource(value, 1, inner.end - 1) : value;
}

/** Those of a line macro. Spaces separate them, except within braces, and the last takes all that is left. */
export function lineArguments({ input }: Context, arity: number): Source[] {
  // A brace that is never closed gets its message where the expansion has it.
  const line = trimSource(input.scan(callLine)?.line ?? input.restOfLine());
  const values: Source[] = [];
  let [from, depth] = [0, 0];
  for (const { 0: found, index } of line.text.matchAll(/\s(?:@\n|\s)*|@[\s\S]|[{}]/g)) {
    depth += Number(found === "{") - Number(found === "}");
    if (depth > 0 || !/^\s/.test(found) || values.length + 1 >= arity) continue;
    values.push(sliceSource(line, from, index));
    from = index + found.length;
  }
  return [...values, sliceSource(line, from, line.text.length)].map(unbraced);
}
