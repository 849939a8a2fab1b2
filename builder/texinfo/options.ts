import type { Music } from "../document/tree.js";
import type { NodeMemory } from "./NodeMemory.js";

export interface SourceFile {
  path: string;
  text: string;
}

export interface MusicFile extends SourceFile {
  /** A `.texidoc` file with its title and description in the manual's language. */
  translation?: SourceFile;
}

/** Why a file that has to be generated is not. */
export interface Unavailable {
  failure: string;
}

/** How the parser gets at other files. `from` is the file that asks. */
export interface Files {
  include(name: string, from: string): SourceFile | Unavailable | undefined;
  /** With `converterFlags`, the file is MusicXML and must be converted. */
  music(name: string, from: string, converterFlags?: string[]): MusicFile | Unavailable | undefined;
}

export interface TexinfoOptions {
  /** Which conditionals hold. Printed output takes those of TeX, and plain text also those of Info. */
  format: "html" | "tex" | "info" | "plaintext";
  files: Files;
  /** The manual's language, whatever `@documentlanguage` says. */
  language?: string;
  /** As if by `@set`. */
  flags?: Record<string, string>;
  /**
   * Macro bodies that stand in for commands which only a `@tex` block defines, with `\1\`, `\2\` for
   * their arguments.
   */
  texCommands?: Record<string, string>;
  /** For `@lilypondversion`. */
  lilypondVersion?: () => string;
  /** The tree need have only the outline and the names. Its messages are then of no use. */
  wantsOnlyNames?: boolean;
  /** For a process that parses the same manual again and again. */
  memory?: NodeMemory;
  /** Called for each example as soon as it is read. */
  onMusic?: (music: Music) => void;
}
