import type { Report } from "../../document/diagnostics.js";
import type { Place, Settings } from "../../document/tree.js";
import type { TexinfoOptions } from "../options.js";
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
  /** Reads the rest of the command's line, less a comment. A line with nothing else on it leaves no trace. */
  takeLine(): string;
  isCommand(name: string): boolean;
}

/** Carries out a command whose name has just been read. */
export type Directive = (context: Context, name: string, start: Place) => Token | undefined;
