/** The commands of TeX that print nothing: definitions, and settings whose values only have to be passed over. */
import { isCommand, type TexInput, type TexMacro, type TexToken } from "./TexInput.js";

/** Within `@iftex` or `@tex`, a manual may set the parameters of TeX itself. */
export const texParameters =
  "tableindent itemindent itemmargin lispnarrowing parindent parskip baselineskip hfuzz vfuzz hbadness vbadness tolerance overfullrule hoffset voffset normaloffset bindingoffset chapheadingskip secheadingskip subsecheadingskip pageno".split(
    " ",
  );

const furtherParameters =
  /^(?:(?:left|right|top|line|tab|\w+display)skip|[hv]size|hangindent|hangafter|emergencystretch|\w*penalty|openup)$/;
const registers = /^(?:count|dimen|skip|toks|wd|ht|dp|magstep|\w+code)$/;
const units = [
  "filll",
  "fill",
  "fil",
  "pt",
  "pc",
  "in",
  "bp",
  "cm",
  "mm",
  "dd",
  "cc",
  "sp",
  "em",
  "ex",
  "mu",
];

/** A number as it is written; a character's own if it follows a backquote. */
function numeral(input: TexInput): string {
  input.skipSpaces();
  return input.accept("`") ? (input.next()?.value ?? "") : input.take(/[-+\d.]/);
}

/** A number, a length or glue. Returns its digits, or the command that stands for them. */
export function skipQuantity(input: TexInput): string {
  let value = numeral(input);
  input.accept("true");
  const hasUnit = /\d/.test(value) && units.some((unit) => input.accept(unit));
  const next = input.peek();
  // A register may be a factor's unit, but any other command is the next thing to do.
  if (
    !hasUnit &&
    next?.kind === "command" &&
    (!/\d/.test(value) || /skip$|size$|width$|indent$/i.test(next.value))
  ) {
    value += input.next()?.value;
    if (registers.test(next.value)) numeral(input);
  }
  if (input.accept("plus") || input.accept("minus")) skipQuantity(input);
  return value;
}

const dimensions = ["to", "spread", "height", "depth", "width", "scaled", "at"];

/** Such as `to 3cm` after a box, or `height 2ex depth 1ex` after a rule. Returns their quantities. */
export function skipDimensions(input: TexInput): string[] {
  const quantities: string[] = [];
  while (dimensions.some((word) => input.accept(word))) quantities.push(skipQuantity(input));
  return quantities;
}

function skipValue(input: TexInput): void {
  input.accept("=");
  input.skipSpaces();
  if (isCommand(input.peek(), "expandafter")) input.next();
  if (input.peek()?.kind === "open") input.argument();
  else skipQuantity(input);
}

function readMacro(input: TexInput): TexMacro {
  const delimiters: TexToken[][] = [[]];
  for (let token = input.peek(); token && token.kind !== "open"; token = input.peek()) {
    input.next();
    if (token.kind === "parameter") delimiters.push([]);
    else delimiters.at(-1)?.push(token);
  }
  return { delimiters, body: input.argument() };
}

function readAlias(input: TexInput): TexMacro {
  input.accept("=");
  const body = input.argument();
  return (body[0]?.kind === "command" && input.macro(body[0].value)) || { delimiters: [[]], body };
}

function readFont(input: TexInput): TexMacro {
  input.accept("=");
  input.skipSpaces();
  input.take(/\S/);
  skipDimensions(input);
  return { delimiters: [[]], body: [] };
}

const definers = new Map([
  ...["def", "gdef", "edef", "xdef"].map((name) => [name, readMacro] as const),
  ["let", readAlias],
  ["font", readFont],
]);

/** Carries out the command whose name has just been read, if it is one of these. */
export function assign(input: TexInput, name: string, isGlobal = false): boolean {
  const definer = definers.get(name);
  if (definer) {
    const [{ value = "" } = {}] = input.argument();
    const macro = definer(input);
    // `\let\a\a` is how a command is put back, which must not make it call itself.
    const isItself = macro.body.length === 1 && isCommand(macro.body[0], value);
    const macros = isGlobal || /^[gx]def$/.test(name) ? input.surroundings.texMacros : input.localMacros;
    input.localMacros.delete(value);
    if (!isItself) macros.set(value, macro);
  } else if (/^(?:global|long|outer|immediate)$/.test(name)) {
    const next = input.next();
    if (next && !assign(input, next.value, isGlobal || name === "global")) input.putBack([next]);
  } else if (name === "catcode") {
    const character = numeral(input);
    input.accept("=");
    const code = skipQuantity(input);
    input.setCategory(character, code === "other" ? 12 : Number(code));
  } else if (/^(?:advance|multiply|divide)$/.test(name)) {
    skipQuantity(input);
    input.accept("by");
    skipQuantity(input);
  } else if (
    /^(?:new(?:count|dimen|skip|box|toks|if)|aftergroup|message|hyphenation|pdf(?:mapfile|info|catalog))$/.test(
      name,
    )
  ) {
    input.argument();
  } else if (name === "hyphenchar" || name === "skewchar") {
    input.argument();
    skipValue(input);
  } else if (registers.test(name)) {
    numeral(input);
    skipValue(input);
  } else if (texParameters.includes(name) || furtherParameters.test(name)) skipValue(input);
  else return false;
  return true;
}

/** For a command that is not known: it is a parameter if a value is given to it. */
export function assignUnknown(input: TexInput): boolean {
  if (!input.accept("=")) return false;
  skipValue(input);
  return true;
}
