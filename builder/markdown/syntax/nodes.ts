/** What Partbook's syntax adds to Markdown's tree, and how micromark's tokens become that. */
import type { BlockContent, DefinitionContent, Literal, Parent } from "mdast";
import type { Extension, Handle } from "mdast-util-from-markdown";
import type { Code, Effects, State } from "micromark-util-types";

/** A line such as `!!! note`, `=== "Tab"` or the colon of a definition, and the indented blocks below it. */
export interface Indented extends Parent {
  type: "indented";
  opener: string;
  children: (BlockContent | DefinitionContent)[];
}

/** A line of colons or slashes, which opens or closes a run of blocks. */
export interface Marker extends Literal {
  type: "marker";
}

/** The values of these two have their delimiters. */
export interface Formula extends Literal {
  type: "formula";
}

export interface FormulaBlock extends Literal {
  type: "formulaBlock";
}

declare module "mdast" {
  interface BlockContentMap {
    indented: Indented;
    marker: Marker;
    formulaBlock: FormulaBlock;
  }
  interface PhrasingContentMap {
    formula: Formula;
  }
  interface RootContentMap {
    indented: Indented;
    marker: Marker;
    formulaBlock: FormulaBlock;
    formula: Formula;
  }
}

declare module "micromark-util-types" {
  interface TokenTypeMap {
    indented: "indented";
    indentedOpener: "indentedOpener";
    indentation: "indentation";
    marker: "marker";
    formula: "formula";
    formulaBlock: "formulaBlock";
    formulaLine: "formulaLine";
  }
  interface ContainerState {
    indentation?: number;
  }
}

/** micromark has negative codes for line endings, and for a tab and the further columns that it fills. */
export function endsLine(code: Code): boolean {
  return code === null || code < -2;
}

export function characterOf(code: Code): string {
  if (code === null) return "";
  return code < -2 ? "\n" : code < 0 ? " " : String.fromCharCode(code);
}

/** Consumes the rest of the line, and goes on as its text decides. */
export function restOfLine(effects: Effects, then: (line: string) => State): State {
  let line = "";
  const next: State = (code) => {
    if (endsLine(code)) return then(line)(code);
    line += characterOf(code);
    effects.consume(code);
    return next;
  };
  return next;
}

function literal(type: "marker" | "formula" | "formulaBlock"): Handle {
  return function (token) {
    this.enter({ type, value: this.sliceSerialize(token).trim() }, token);
  };
}

const close: Handle = function (token) {
  this.exit(token);
};

export const ownNodes: Extension = {
  enter: {
    marker: literal("marker"),
    formula: literal("formula"),
    formulaBlock: literal("formulaBlock"),
    indented(token) {
      this.enter({ type: "indented", opener: "", children: [] }, token);
    },
  },
  exit: {
    marker: close,
    formula: close,
    formulaBlock: close,
    indented: close,
    indentedOpener(token) {
      (this.stack.at(-1) as Indented).opener = this.sliceSerialize(token).trim();
    },
  },
};
