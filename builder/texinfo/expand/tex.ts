/** TeX within a manual that is read for print. No TeX runs: it is translated, or something else takes its place. */
import { isMathCommand } from "../../document/math.js";
import type { Place } from "../../document/tree.js";
import { printCommands } from "../commands.js";
import type { TexSurroundings } from "../tex/TexInput.js";
import { type Translation, translateCall, translateTex } from "../tex/translate.js";
import { type Alternative, alternativeBeside, spareMacro } from "./alternatives.js";
import { braceArguments } from "./callArguments.js";
import type { Context, Directive, Macro } from "./context.js";
import type { Frame } from "./Input.js";
import { callMacro, compileMacro, expansionOf } from "./macros.js";
import { plainCommand } from "./plainCommands.js";
import { fixedSource, type Source } from "./sources.js";

function surroundingsOf(context: Context): TexSurroundings {
  return { texMacros: context.texMacros, isTexinfoCommand: (name) => context.isCommand(name) };
}

function standIn(body: string): Macro {
  const arity = Math.max(0, ...[...body.matchAll(/\\(\d)\\/g)].map(([, digit]) => Number(digit)));
  return compileMacro(
    body,
    Array.from({ length: arity }, (_, index) => `${index + 1}`),
  );
}

function translate(context: Context, tex: string): Translation {
  const translation = translateTex(tex, surroundingsOf(context));
  for (const [name, body] of Object.entries(context.options.texCommands ?? {}))
    if (context.texMacros.delete(name)) context.macros.set(name, standIn(body));
  return translation;
}

/** Every piece of TeX ends here, so none can go without a trace. */
function show(
  { input, report }: Context,
  what: string,
  start: Place,
  { texinfo, fault }: Translation,
  alternative?: Alternative,
): void {
  if (fault) {
    const instead = alternative
      ? "what the manual gives to other formats in its place"
      : "only the words and formulas that could be read of it";
    report("warning", start, `cannot set ${what} (${fault}); the PDF has ${instead}`);
  }
  if (alternative) input.push(alternative.source, start, what, { format: alternative.format });
  else if (texinfo) input.push(fixedSource(texinfo, start), start, what);
}

function otherCall(
  context: Context,
  { name, values }: NonNullable<Frame["call"]>,
  start: Place,
): Alternative | undefined {
  const macro = spareMacro(context, name);
  return macro && { source: expansionOf(macro, values, start), format: macro.format };
}

export const texBlock: Directive = (context, name, start) => {
  const { input } = context;
  const frame = input.frame;
  const { source, offset, call } = frame;
  const from = Math.max(0, source.text.lastIndexOf("@", offset - 1));
  input.match(/[ \t]*\n/y);
  const translation = translate(context, input.textUntilEnd(name, start, false));
  const isWholeMacro = call && (source.text.slice(0, from) + source.text.slice(frame.offset)).trim() === "";
  const alternative = !translation.fault
    ? undefined
    : isWholeMacro
      ? otherCall(context, call, start)
      : alternativeBeside(context, source, from, frame.offset);
  // The block's own last line break stands for that of its @end.
  if (/\n[ \t]*$/.test(alternative?.source.text ?? translation.texinfo)) input.match(/[ \t]*\n/y);
  else if (!alternative && !translation.texinfo) context.endLine();
  show(context, "this @tex block", start, translation, alternative);
  return undefined;
};

export function inlineTex(context: Context, tex: string, start: Place): void {
  show(context, "this TeX", start, translate(context, tex));
}

function callTexMacro(context: Context, name: string, arity: number, start: Place): void {
  const { input } = context;
  const values: Source[] = [];
  for (let count = 0; count < arity && input.match(/[ \t]*(?=\{)/y); count++)
    values.push(...braceArguments(context, name, start, 1, false));
  if (arity === 0) input.match(/\{\}/y);
  const texts = values.map(({ text }) => text);
  const translation = translateCall(name, texts, context.isInFormula, surroundingsOf(context));
  const alternative = translation.fault ? otherCall(context, { name, values }, start) : undefined;
  show(context, `@${name}`, start, translation, alternative);
}

/** Carries out a line such as `@hsize=6in` or `@gdef@name{text}`, if it prints nothing. */
function assignInPrint(context: Context, name: string): boolean {
  const { source, offset } = context.input.frame;
  const end = source.text.indexOf("\n", offset);
  const line = source.text.slice(offset, end < 0 ? undefined : end).replace(/@c(?:omment)?\s.*/, "");
  const prefix = /^[a-z]?def$/.test(name) ? "\\global" : "";
  const { texinfo, fault } = translate(context, `${prefix}\\${name}${line.replaceAll("@", "\\")}`);
  const isDone =
    /^[A-Za-z]/.test(name) && !fault && !texinfo.trim() && line.split("{").length === line.split("}").length;
  if (isDone) context.takeLine();
  return isDone;
}

/** Carries out a command that is neither Texinfo's nor a macro of print. Returns whether anything defines it. */
export function callInPrint(context: Context, name: string, start: Place): boolean {
  const own = context.texMacros.get(name);
  if (own) {
    callTexMacro(context, name, own.delimiters.length - 1, start);
    return true;
  }
  if (printCommands.has(name) || (context.isInFormula && isMathCommand(name))) return false;
  const standard = plainCommand(context, name, start);
  const spare = standard ? undefined : spareMacro(context, name);
  const macro = standard ?? spare;
  if (spare)
    context.report(
      "warning",
      start,
      `@${name} is not defined for print, so the PDF has what it means in other formats`,
    );
  if (macro) callMacro(context, name, start, macro, spare?.format);
  return macro !== undefined || assignInPrint(context, name);
}
