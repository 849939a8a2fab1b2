/** The syntax of formulas. remark-math is not used, since it takes "$5 or $10" for one, and loads KaTeX. */
import type { Construct, Extension, State } from "micromark-util-types";
import { characterOf, endsLine, restOfLine } from "./nodes.js";

/** With a `sign`, only text that has it makes a formula. */
export type Delimiters = readonly [open: string, close: string, sign?: RegExp];

/** To Markdown these brackets are only escaped, and people do escape them. */
const signOfTex = /\\[a-z]{2}|\w\^|_\{/i;
const environments = ["equation", "align", "gather", "multline"].flatMap((name) => [name, `${name}*`]);
const fromLatex: Delimiters[] = [
  ["\\(", "\\)", signOfTex],
  ["\\[", "\\]", signOfTex],
  ...environments.map((name): Delimiters => [`\\begin{${name}}`, `\\end{${name}}`]),
];

/** Tells a formula from prices and the shell's variables, much as pandoc and GitHub do. */
function isBetweenDollars(tex: string, next: string): boolean {
  if (/^[\s$]|\s$|`/.test(tex) || /\d/.test(next)) return false;
  // A price, and the dollar that opens the next formula.
  if (/^\d.*\s/s.test(tex) && /[\\^_]/.test(next)) return false;
  return !(/[\w{(]/.test(next) && /[-/:;,.=("']$/.test(tex));
}

function delimited([open, close, sign]: Delimiters): Construct {
  return {
    tokenize(effects, ok, nok) {
      let read = "";
      let isInLine = false;
      // micromark wants a token for each line, and one for each line ending.
      const leaveLine = (): void => {
        if (isInLine) effects.exit("formulaLine");
        isInLine = false;
      };
      let tail = "";
      const next: State = (code) => {
        const character = characterOf(code);
        if (read.length < open.length && character !== open[read.length]) return nok(code);
        if (read.length > open.length + close.length && tail.endsWith(close)) {
          const tex = read.slice(open.length, -close.length);
          const isEscaped = close === "$" && /(?<!\\)(?:\\\\)*\\$/.test(tex);
          if (!isEscaped) {
            if (open === "$" ? !isBetweenDollars(tex, character) : sign && !sign.test(tex)) return nok(code);
            leaveLine();
            effects.exit("formula");
            return ok(code);
          }
        }
        if (code === null) return nok(code);
        read += character;
        tail = (tail + character).slice(-close.length);
        if (endsLine(code)) {
          leaveLine();
          effects.enter("lineEnding");
          effects.consume(code);
          effects.exit("lineEnding");
          return next;
        }
        if (!isInLine) effects.enter("formulaLine");
        isInLine = true;
        effects.consume(code);
        return next;
      };
      return (code) => {
        effects.enter("formula");
        return next(code);
      };
    },
  };
}

/** Whether the next line is still within the list or quotation that this one is in. */
const goesOn: Construct = {
  partial: true,
  tokenize(effects, ok, nok) {
    return (code) => {
      if (code === null) return nok(code);
      effects.enter("lineEnding");
      effects.consume(code);
      effects.exit("lineEnding");
      return (first) => (this.parser.lazy[this.now().line] ? nok(first) : ok(first));
    };
  },
};

/** Below a line of `$$`, a line that starts with `+` or `=` is no list or heading. */
const block: Construct = {
  concrete: true,
  tokenize(effects, ok, nok) {
    const end: State = (code) => {
      effects.exit("formulaBlock");
      return ok(code);
    };
    const line =
      (then: (text: string) => State): State =>
      (code) => {
        if (endsLine(code)) return then("")(code);
        effects.enter("formulaLine");
        return restOfLine(effects, (text) => {
          effects.exit("formulaLine");
          return then(text);
        })(code);
      };
    const below: State = (code) =>
      effects.attempt(
        goesOn,
        line((text) => (text.includes("$$") ? end : below)),
        end,
      )(code);
    return (code) => {
      // Within a paragraph, the line may as well close a formula.
      if (this.interrupt) return nok(code);
      effects.enter("formulaBlock");
      return line((text) => (/^\$\$ *(?:\\begin[^$]*)?$/.test(text) ? below : nok))(code);
    };
  },
};

/** `others` are delimiters that start with a backslash. */
export function formulas(others: readonly Delimiters[]): Extension {
  const dollars: Delimiters[] = [
    ["$$", "$$"],
    ["$`", "`$"],
    ["$", "$"],
  ];
  return {
    flow: { 36: block },
    text: { 36: dollars.map(delimited), 92: [...others, ...fromLatex].map(delimited) },
  };
}

/** The TeX within a formula's delimiters. */
export function texOf(written: string): { tex: string; isDisplayed: boolean } {
  if (written.startsWith("\\begin")) return { tex: written, isDisplayed: true };
  const [open = ""] = /^(?:\$[$`]?|\\+.)/.exec(written) ?? [];
  const tex = written.slice(open.length, -open.length).trim();
  return {
    // Where the delimiters are escaped for Markdown, so is the rest.
    tex: open.startsWith("\\\\") ? tex.replace(/\\([!-/:-@[-`{-~])/g, "$1") : tex,
    isDisplayed: open === "$$" || open.endsWith("["),
  };
}
