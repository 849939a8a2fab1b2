import type { Report } from "../../document/diagnostics.js";
import type { Place, Settings } from "../../document/tree.js";
import type { SourceFile, TexinfoOptions } from "../options.js";
import type { TexMacro } from "../tex/TexInput.js";
import type { Input } from "./Input.js";
import type { Token } from "./tokens.js";

/** A macro's body: text, and parameters by their position. */
export interface Macro {
  arity: number;
  /** Its arguments are the words on the rest of the line. */
  takesLine?: boolean;
  body: (string | { parameter: number; onOneLine: boolean })[];
}

/** What the commands that the expander carries out have in common. */
export interface Context {
  readonly input: Input;
  readonly options: TexinfoOptions;
  readonly settings: Settings;
  readonly report: Report;
  readonly macros: Map<string, Macro>;
  readonly aliases: Map<string, string>;
  readonly flags: Map<string, string>;
  /** By file, the LilyPond version that a comment in it names. */
  readonly musicVersions: Map<string, string>;
  /** The conditionals that hold and are not closed yet. */
  readonly conditionals: { name: string; place: Place }[];
  /** What `@tex` blocks have defined. */
  readonly texMacros: Map<string, TexMacro>;
  /** The conditionals that print has passed over, and that may define macros. */
  readonly passedOver: SourceFile[];
  /** Whose conditionals hold for the command being carried out. */
  readonly format: string;
  /** Set by the parser. */
  isInFormula: boolean;
  /** What a piece of the manual would give to another format. Nothing is reported, and nothing lasts. */
  tryAs(format: string, piece: SourceFile): { macros: Map<string, Macro>; isEmpty: boolean };
  /** Passes over the rest of the command's line if that is blank. Words there stay to be read. */
  endLine(): void;
  /** Reads the rest of the command's line, less a comment. A line with nothing else on it leaves no trace. */
  takeLine(): string;
  /** Reads what a sticky pattern allows, and on through the macros and values that stand there. */
  takeExpanded(pattern: RegExp): string;
  isCommand(name: string): boolean;
}

/** Carries out a command whose name has just been read. */
export type Directive = (context: Context, name: string, start: Place) => Token | undefined;
