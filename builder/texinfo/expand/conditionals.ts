import type { Place } from "../../document/tree.js";
import type { Context, Directive } from "./context.js";
import { braceArguments, compileMacro } from "./macros.js";

const formats = ["html", "tex", "info", "plaintext", "xml", "docbook", "latex"];

function skipBlock({ input }: Context, name: string, start: Place): string {
  input.skipLineBreak();
  return input.linesUntilEnd(name, start, new RegExp(`^\\s*@${name}(?![\\w-])`));
}

function isSet({ flags, settings }: Context, flag: string): boolean {
  settings.flagsRead.add(flag);
  return flags.has(flag);
}

function conditional(holds: (context: Context, word: string) => boolean, needsWord = false): Directive {
  return (context, name, start) => {
    const [word = ""] = context.takeLine().split(/\s/);
    if (needsWord && !word) context.report("error", start, `@${name} needs a name`);
    if (holds(context, word)) context.conditionals.push({ name, place: start });
    else context.input.linesUntilEnd(name, start, new RegExp(`^\\s*@${name}(?![\\w-])`));
    return undefined;
  };
}

/** We run no TeX, but the commands that a block defines must not count as unknown afterwards. */
function adoptTexDefinitions(context: Context, tex: string, start: Place): void {
  const code = tex.replace(/(?<!\\)%.*/g, "");
  const definitions = [...code.matchAll(/\\(?:[gx]def|global\\(?:def|let))\s*\\([A-Za-z]+)((?:#\d)*)/g)];
  for (const [, name = "", parameters = ""] of definitions) {
    const standIns = context.options.texCommands ?? {};
    const standIn = Object.hasOwn(standIns, name) ? standIns[name] : undefined;
    if (standIn === undefined && context.isCommand(name)) continue;
    const body = standIn ?? parameters.replace(/#(\d)/g, "\\$1\\");
    const arity = Math.max(
      parameters.length / 2,
      ...[...body.matchAll(/\\(\d)\\/g)].map(([, digit]) => Number(digit)),
    );
    context.macros.set(
      name,
      compileMacro(
        body,
        Array.from({ length: arity }, (_, index) => `${index + 1}`),
      ),
    );
  }
  if (/\$|\\(?:halign|centerline|line)\b/.test(code) && definitions.length === 0) {
    context.report(
      "warning",
      start,
      "this @tex block prints something, which the PDF lacks: Partbook runs no TeX",
    );
  }
}

const rawBlock: Directive = (context, name, start) => {
  if (name === "html" && context.options.format === "html")
    return { kind: "command", value: name, start, end: start };
  context.input.restOfLine();
  const text = skipBlock(context, name, start);
  if (name === "tex" && context.options.format === "tex") adoptTexDefinitions(context, text, start);
  return undefined;
};

const inlineConditional: Directive = (context, name, start) => {
  if (context.input.peek() !== "{") {
    context.report("error", start, `@${name} needs its arguments in braces`);
    return undefined;
  }
  const [test, then, otherwise] = braceArguments(
    context,
    name,
    start,
    name === "inlinefmtifelse" ? 3 : 2,
    false,
  );
  const word = test?.text.trim() ?? "";
  const isFlag = name.startsWith("inlineif");
  const holds = isFlag ? isSet(context, word) === (name === "inlineifset") : word === context.options.format;
  const chosen = holds ? then : otherwise;
  if (chosen && name !== "inlineraw") context.input.push(chosen, start, `@${name}`);
  if (!chosen || name !== "inlineraw" || word !== "html") return undefined;
  return { kind: "html", value: chosen.text.replace(/@([@{}])/g, "$1"), start, end: context.input.place };
};

export const conditionals: Record<string, Directive> = {
  ...Object.fromEntries(
    formats.flatMap((format) => [
      [`if${format}`, conditional(({ options }) => options.format === format)],
      [`ifnot${format}`, conditional(({ options }) => options.format !== format)],
    ]),
  ),
  ifset: conditional(isSet, true),
  ifclear: conditional((context, flag) => !isSet(context, flag), true),
  ifcommanddefined: conditional((context, name) => context.isCommand(name), true),
  ifcommandnotdefined: conditional((context, name) => !context.isCommand(name), true),
  ...Object.fromEntries(
    ["html", "tex", "latex", "xml", "docbook", "ignore", "direntry"].map((name) => [name, rawBlock]),
  ),
  ...Object.fromEntries(
    ["fmt", "fmtifelse", "raw", "ifset", "ifclear"].map((name) => [`inline${name}`, inlineConditional]),
  ),
};
