import { braceArguments } from "./callArguments.js";
import type { Context, Directive } from "./context.js";
import { fixedSource, joinSources } from "./sources.js";
import { inlineTex, texBlock } from "./tex.js";

const formats = ["html", "tex", "info", "plaintext", "xml", "docbook", "latex"];

function isSet({ flags, settings }: Context, flag: string): boolean {
  settings.flagsRead.add(flag);
  return flags.has(flag);
}

function isFor({ format }: Context, wanted: string): boolean {
  return format === wanted || (format === "plaintext" && wanted === "info");
}

function isDefined(context: Context, name: string): boolean {
  return context.isCommand(name) || context.texMacros.has(name);
}

function conditional(holds: (context: Context, word: string) => boolean, needsWord = false): Directive {
  return (context, name, start) => {
    if (needsWord) context.input.match(/[ \t]+/y);
    const word = needsWord ? context.takeExpanded(/[^\s@]+/y) : "";
    if (needsWord && !word) context.report("error", start, `@${name} needs a name`);
    if (holds(context, word)) context.conditionals.push({ name, place: start });
    else {
      const text = context.input.textUntilEnd(name, start, true);
      if (context.format === "tex" && !needsWord && /@(?:r?macro|include)\s/.test(text))
        context.passedOver.push({ path: start.file, text: `@${name}${text}@end ${name}\n` });
    }
    context.endLine();
    return undefined;
  };
}

const ignoredBlock: Directive = ({ input }, name, start) => {
  input.restOfLine();
  input.skipLineBreak();
  input.linesUntilEnd(name, start, new RegExp(`^\\s*@${name}(?![\\w-])`));
  return undefined;
};

const rawBlock: Directive = (context, name, start) => {
  if (name === context.format)
    return name === "tex"
      ? texBlock(context, name, start)
      : { kind: "command", value: name, start, end: start };
  context.input.textUntilEnd(name, start, false);
  context.endLine();
  return undefined;
};

const inlineConditional: Directive = (context, name, start) => {
  if (!context.input.reachesBrace()) return { kind: "command", value: name, start, end: start };
  context.input.frame.offset++;
  const word = context
    .takeExpanded(/(?:[^,{}@]|@c(?:omment)?\s.*)+/y)
    .replace(/@.*/g, "")
    .trim();
  if (context.input.match(/\}/y)) return undefined;
  if (context.input.peek() !== ",") {
    context.report("error", start, `@${name} needs a name, a comma and its text in braces`);
    return undefined;
  }
  // The comma stands where the opening brace would.
  const [then, otherwise] = braceArguments(context, name, start, name === "inlinefmtifelse" ? 2 : 1, false);
  const isFlag = name.startsWith("inlineif");
  const holds = isFlag ? isSet(context, word) === (name === "inlineifset") : isFor(context, word);
  const chosen = holds ? then : otherwise;
  // Info and plain text have no markup of their own for raw text to be in.
  if (chosen && (name !== "inlineraw" || /^(?:info|plaintext)$/.test(word)))
    context.input.push(chosen, start, `@${name}`);
  if (chosen && name === "inlineraw" && word === "tex") inlineTex(context, chosen.text, start);
  if (!chosen || name !== "inlineraw" || word !== "html") return undefined;
  // Commands work within it, so the parser must read it.
  const [open, close] = [fixedSource("{", start), fixedSource("}", context.input.place)];
  context.input.push(joinSources([open, chosen, close], start), start, `@${name}`);
  return { kind: "command", value: name, start, end: start };
};

export const conditionals: Record<string, Directive> = {
  ...Object.fromEntries(
    formats.flatMap((format) => [
      [`if${format}`, conditional((context) => isFor(context, format))],
      [`ifnot${format}`, conditional((context) => !isFor(context, format))],
    ]),
  ),
  ifset: conditional(isSet, true),
  ifclear: conditional((context, flag) => !isSet(context, flag), true),
  ifcommanddefined: conditional((context, name) => isDefined(context, name), true),
  ifcommandnotdefined: conditional((context, name) => !isDefined(context, name), true),
  ...Object.fromEntries(["html", "tex", "latex", "xml", "docbook"].map((name) => [name, rawBlock])),
  ignore: ignoredBlock,
  direntry: (context, name, start) =>
    context.options.format === "info"
      ? { kind: "command", value: name, start, end: start }
      : ignoredBlock(context, name, start),
  ...Object.fromEntries(
    ["fmt", "fmtifelse", "raw", "ifset", "ifclear"].map((name) => [`inline${name}`, inlineConditional]),
  ),
};
