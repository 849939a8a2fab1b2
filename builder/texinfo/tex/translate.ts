/** Puts plain TeX into Texinfo's words: prose, formulas and tables. Anything else is a fault, never passed over. */
import { commands } from "../commands.js";
import { escapeBraces } from "../escape.js";
import { limits } from "../limits.js";
import { assign, assignUnknown, skipDimensions, skipQuantity } from "./assignments.js";
import { readFormula } from "./formulas.js";
import { TexInput, type TexSurroundings, type TexToken } from "./TexInput.js";
import { readTable } from "./tables.js";
import { textCommands } from "./textCommands.js";

export interface Translation {
  /** With a fault, as much as could be read. */
  texinfo: string;
  /** The first reason why it is not what TeX would print. */
  fault?: string;
}

interface Scope {
  /** The style that a font command has chosen. */
  font?: string;
  /** Directly within a `\vbox`, where each `\hbox` is a line; in a table, where rules are ours to draw; in the argument of a Texinfo command. */
  within?: "vbox" | "table" | "texinfo";
}

/** Whether a command gives a mere piece of a word, which takes the font around it. */
function isLetter({ kind, value }: TexToken): boolean {
  const known = kind === "command" ? (textCommands.get(value) ?? commands.get(value)) : undefined;
  return known?.kind === "text"
    ? !known.texinfo.includes("\n")
    : known?.kind === "accent" || known?.kind === "glyph";
}

class Translator {
  hasAssignments = false;
  private depth = 0;

  constructor(private readonly input: TexInput) {}

  /** Reads up to the closing brace of the open group, or to the end. */
  group(outer: Scope): string {
    const { input } = this;
    const scope = { ...outer };
    const restoreCategories = input.saveCategories();
    let [texinfo, run] = ["", ""];
    const add = (piece: string): void => {
      texinfo +=
        (scope.font ? run.replace(/\S(?:.*\S)?/s, (words) => `@${scope.font}{${words}}`) : run) + piece;
      run = "";
    };
    if (++this.depth > limits.nesting) {
      input.faults.push("its groups are nested too deep");
      while (input.next());
    }
    for (let token = input.nextExpanded(); token && token.kind !== "close"; token = input.nextExpanded()) {
      const known = token.kind === "command" ? textCommands.get(token.value) : undefined;
      if (known?.kind === "font") {
        add("");
        scope.font = known.style;
      } else if (isLetter(token)) run += this.piece(token, scope);
      else if (/^(?:command|texinfo|open|math)$/.test(token.kind)) add(this.piece(token, scope));
      else run += this.character(token, scope, run);
    }
    this.depth--;
    restoreCategories();
    add("");
    return texinfo;
  }

  private character({ kind, value }: TexToken, { within }: Scope, before: string): string {
    if (kind === "space") return value === "\n" && !/\n *$/.test(before) ? value : " ";
    if (kind === "tie") return "\u00a0";
    if (kind !== "other" && within !== "texinfo") this.input.faults.push(`${value} stands outside a formula`);
    return escapeBraces(value);
  }

  private piece({ kind, value }: TexToken, scope: Scope): string {
    const { input } = this;
    if (kind === "open") return this.group(scope);
    if (kind === "command") return this.command(value, scope);
    if (value === "@math" && input.peek()?.kind === "open") return this.formulaInBraces();
    if (kind === "texinfo")
      return /^@\w+$/.test(value) && input.peek()?.kind === "open"
        ? `${value}{${this.argument({ within: "texinfo" })}}`
        : value;
    return this.formula(input.peek()?.kind === "math" && scope.within !== "table" && Boolean(input.next()));
  }

  private formulaInBraces(): string {
    this.input.putBack([...this.input.argument(), { kind: "math", value: "$" }]);
    return this.formula(false);
  }

  private formula(isDisplayed: boolean): string {
    const { texinfo, hasFault } = readFormula(this.input, isDisplayed);
    if (hasFault) return `@t{${escapeBraces(texinfo)}}`;
    return isDisplayed ? `\n@displaymath\n${texinfo}\n@end displaymath\n` : `@math{${texinfo}}`;
  }

  private translate(tokens: readonly TexToken[], scope: Scope): string {
    this.input.putBack([...tokens, { kind: "close", value: "}" }]);
    return this.group(scope);
  }

  /** A group is read as it comes, since it may change the categories of its own characters. */
  private argument(scope: Scope): string {
    const { input } = this;
    input.skipSpaces();
    return input.peek()?.kind === "open" && input.next()
      ? this.group(scope)
      : this.translate(input.argument(), scope);
  }

  private command(name: string, scope: Scope): string {
    const { input } = this;
    const known = textCommands.get(name);
    switch (known?.kind) {
      case "text":
        return known.texinfo;
      case "glue":
        skipQuantity(input);
        return known.texinfo;
      case "box":
        return this.argument({ ...scope, font: known.style ?? scope.font });
      case "accent":
        return `@${known.name}{${this.argument({})}}`;
      case "special":
        return this.special(name, scope);
      case "drawing":
        skipQuantity(input);
        input.accept("=");
        return this.refuse(name);
    }
    if (assign(input, name)) {
      this.hasAssignments = true;
      return "";
    }
    const kind = commands.get(name)?.kind;
    if (kind === "glyph") return /^\w/.test(name) ? `@${name}{}` : `@${name}`;
    if (kind === "accent" || kind === "style" || kind === "brace")
      return `@${name}{${this.argument({ within: "texinfo" })}}`;
    if (!assignUnknown(input)) return this.refuse(name);
    this.hasAssignments = true;
    return "";
  }

  private special(name: string, scope: Scope): string {
    const { input } = this;
    if (name === "halign")
      return readTable(input, (tokens) => this.translate(tokens, { font: scope.font, within: "table" }));
    if (name === "ensuremath") return this.formulaInBraces();
    if (name === "input") return this.refuse(`input ${input.take(/\S/)}`);
    const [size] = skipDimensions(input);
    if (name === "hrule" || name === "vrule")
      return name === "hrule" || scope.within === "table" ? " " : this.refuse(name);
    // A box as wide as the text is only a line.
    if (size !== undefined && size !== "hsize" && scope.within !== "table") this.refuse(`${name} to`);
    const within = scope.within === "table" ? "table" : name.startsWith("v") ? "vbox" : undefined;
    const inner = this.argument({ font: scope.font, within });
    if (name === "centerline" && !/\n\n|@end /.test(inner.trim()))
      return `\n@center ${inner.replaceAll("\n", " ")}\n`;
    return name === "hbox" && size !== "hsize" && scope.within !== "vbox" ? inner : `\n\n${inner}\n\n`;
  }

  private refuse(name: string): string {
    this.input.faults.push(`\\${name} is unknown`);
    return " ";
  }
}

/** A block of TeX. One that has no text and only sets TeX up may use what it likes for that. */
export function translateTex(tex: string, surroundings: TexSurroundings): Translation {
  const input = new TexInput(tex, surroundings);
  const translator = new Translator(input);
  let texinfo = "";
  while (input.peek()) texinfo += translator.group({});
  const isSetup = translator.hasAssignments && texinfo.trim() === "";
  return isSetup ? { texinfo: "" } : { texinfo, fault: input.faults[0] };
}

/** A call from Texinfo of a macro that TeX has defined. The arguments are Texinfo. */
export function translateCall(
  name: string,
  values: readonly string[],
  isInFormula: boolean,
  surroundings: TexSurroundings,
): Translation {
  const attempt = (read: (input: TexInput) => string): Translation => {
    const input = new TexInput("", surroundings);
    input.putBack([
      { kind: "command", value: name },
      ...values.map((value) => ({ kind: "texinfo", value }) as const),
    ]);
    return { texinfo: read(input), fault: input.faults[0] };
  };
  const asMath = (): Translation => attempt((input) => readFormula(input, false).texinfo);
  if (isInFormula) return asMath();
  const asText = attempt((input) => new Translator(input).group({}));
  const math = asText.fault ? asMath() : undefined;
  return math && !math.fault ? { texinfo: `@math{${math.texinfo}}` } : asText;
}
