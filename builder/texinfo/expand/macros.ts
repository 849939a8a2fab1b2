import type { Place } from "../../document/tree.js";
import { braceArguments, lineArguments } from "./callArguments.js";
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
  const body = context.input
    .linesUntilEnd(command, start, /^\s*@(?:r|line)?macro(?:\s|$)/)
    .replace(/\n$/, "");
  const parameters = list
    .split(",")
    .map((parameter) => parameter.trim())
    .filter(Boolean);
  if (!name) context.report("error", start, `@${command} needs a name`);
  // Before Texinfo had `@seealso`, manuals had a heading of that name.
  else if (!keptCommands.has(name) || (name === "seealso" && parameters.length === 0)) {
    context.aliases.delete(name);
    context.macros.set(name, { ...compileMacro(body, parameters), takesLine: command === "linemacro" });
  }
  return undefined;
};

function macroArguments(context: Context, name: string, start: Place, { arity, takesLine }: Macro): Source[] {
  const { input, report } = context;
  if (takesLine) return lineArguments(context, arity);
  input.match(arity > 1 ? /\s*(?=\{)/y : arity > 0 ? /[ \t]*(?=\{)/y : /[ \t]*(?=\{\})/y);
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
  if (arity > 1)
    report("warning", start, `@${name} needs its ${arity} arguments in braces, so they are empty`);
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
