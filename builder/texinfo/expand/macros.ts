import type { Place } from "../../document/tree.js";
import type { Context, Directive, Macro } from "./context.js";
import { endOfMusic } from "./musicSyntax.js";
import { fixedSource, joinSources, type Source, sliceSource, trimSource } from "./sources.js";

/** A line break in an argument would cut these short, and spill the rest into the text. */
const oneLineCommand = /(?:^|\n)@(?:\w*index\w*|node|\w*heading|item|set) [^\n]*$/;

export function compileMacro(text: string, parameters: readonly string[]): Macro {
  const body: Macro["body"] = [];
  const special = /\\([\w-]*)\\|@@|@lilypond/g;
  let literal = "";
  let copied = 0;
  for (let match = special.exec(text); match; match = special.exec(text)) {
    const name = match[1];
    const parameter = parameters.indexOf(name ?? "\0");
    if (name === undefined) {
      // Music in a macro is taken as it is, unless it uses the macro's parameters.
      const end = endOfMusic(text, match.index);
      const music = text.slice(match.index, end ?? match.index);
      if (end && !parameters.some((one) => music.includes(`\\${one}\\`))) special.lastIndex = end;
    } else if (name === "" || parameter >= 0) {
      literal += text.slice(copied, match.index) + (name === "" ? "\\" : "");
      copied = special.lastIndex;
      if (name === "") continue;
      body.push(literal, { parameter, onOneLine: oneLineCommand.test(text.slice(0, match.index)) });
      literal = "";
    } else {
      special.lastIndex--;
    }
  }
  body.push(literal + text.slice(copied));
  return { arity: parameters.length, body };
}

/** Some manuals define these to nothing for tools that lack them; Partbook needs their meaning. */
const keptCommands = new Set(["translationof", "untranslated", "sortas", "subentry", "seeentry", "seealso"]);

export const defineMacro: Directive = (context, command, start) => {
  const [, name, list = ""] = /^([A-Za-z0-9][\w-]*)\s*(?:\{([^}]*)\})?/.exec(context.takeLine()) ?? [];
  context.input.skipLineBreak();
  const body = context.input.linesUntilEnd(command, start, /^\s*@(?:r|line)?macro\s/).replace(/\n$/, "");
  const parameters = list
    .split(",")
    .map((parameter) => parameter.trim())
    .filter(Boolean);
  if (!name) context.report("error", start, `@${command} needs a name`);
  // Before Texinfo had `@seealso`, manuals had a heading of that name.
  else if (!keptCommands.has(name) || (name === "seealso" && parameters.length === 0))
    context.macros.set(name, { ...compileMacro(body, parameters), takesLine: command === "linemacro" });
  return undefined;
};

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
  const frame = input.frame;
  const { text } = frame.source;
  const special = escapes ? /\\[\\{},]|@lilypond|@[\s\S]|[{},]/g : /@lilypond|@[\s\S]|[{},]/g;
  const values: Source[] = [];
  let parts: Source[] = [];
  let from = frame.offset + 1;
  let depth = 1;
  special.lastIndex = from;
  for (let match = special.exec(text); match; match = special.exec(text)) {
    const [found] = match;
    if (found === "@lilypond") special.lastIndex = endOfMusic(text, match.index) ?? special.lastIndex;
    if (found === "{") depth++;
    if (found === "}") depth--;
    const endsArgument = depth === 0 || (found === "," && depth === 1 && values.length + 1 < count);
    if (!endsArgument && found[0] !== "\\") continue;
    parts.push(sliceSource(frame.source, from, match.index));
    from = match.index + 1;
    if (!endsArgument) continue;
    const value = joinSources(parts, start);
    values.push(sliceSource(value, value.text.length - value.text.trimStart().length, value.text.length));
    parts = [];
    if (depth > 0) continue;
    frame.offset = from;
    return values;
  }
  report("error", start, `@${name} lacks its closing brace`);
  frame.offset++;
  return [];
}

/** Spaces separate them, except within braces, and the last takes all that is left. */
function lineArguments({ input }: Context, arity: number): Source[] {
  const line = trimSource(input.restOfLine());
  const values: Source[] = [];
  const keep = (from: number, to: number): void => {
    const isBraced = /^\{(?:@.|[^{}@]|\{(?:@.|[^{}@])*\})*\}$/.test(line.text.slice(from, to));
    values.push(isBraced ? sliceSource(line, from + 1, to - 1) : sliceSource(line, from, to));
  };
  let [from, depth] = [0, 0];
  for (const { 0: found, index } of line.text.matchAll(/@.|[{}]|\s+/g)) {
    depth += Number(found === "{") - Number(found === "}");
    if (depth > 0 || found.trim() || values.length + 1 >= arity) continue;
    keep(from, index);
    from = index + found.length;
  }
  keep(from, line.text.length);
  return values;
}

function macroArguments(context: Context, name: string, start: Place, { arity, takesLine }: Macro): Source[] {
  const { input, report } = context;
  if (takesLine) return lineArguments(context, arity);
  if (arity > 0) input.match(arity > 1 ? /\s*(?=\{)/y : /[ \t]*(?=\{)/y);
  if (input.peek() === "{") {
    const values = braceArguments(context, name, start, arity, true);
    if (arity === 0 && values[0]?.text)
      report("warning", start, `@${name} takes no argument, so "${values[0].text}" is left out`);
    return values;
  }
  if (arity === 1) {
    const line = input.restOfLine();
    const comment = line.text.search(/(?<!@)@c(?:omment)?(?:\s|$)/);
    return [trimSource(comment < 0 ? line : sliceSource(line, 0, comment))];
  }
  if (arity > 1) report("error", start, `@${name} needs its ${arity} arguments in braces`);
  return [];
}

/** The body is blamed on the call, and each argument on the place where it was written. */
export function expansionOf(macro: Macro, values: readonly Source[], start: Place): Source {
  const parts = macro.body.map((part): Source => {
    if (typeof part === "string") return fixedSource(part, start);
    const value = values[part.parameter] ?? fixedSource("", start);
    return part.onOneLine
      ? { text: value.text.replaceAll("\n", " "), locate: (at) => value.locate(at) }
      : value;
  });
  return joinSources(parts, start);
}

export function callMacro(context: Context, name: string, start: Place, macro: Macro, format?: string): void {
  const values = macroArguments(context, name, start, macro);
  context.input.push(expansionOf(macro, values, start), start, `@${name}`, {
    call: { name, values },
    format: format ?? context.input.callFormat,
  });
}
