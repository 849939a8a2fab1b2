import type { Music, Span } from "../../document/tree.js";

/** What the parser reads, once includes, conditionals, macros and comments are gone. */
export type Token = Span &
  (
    | {
        /** `command` and `end` have the command's name as their value, the rest their text. */
        kind:
          | "text"
          | "newline"
          | "open"
          | "close"
          | "comma"
          | "command"
          | "end"
          | "eof"
          | "verbatim"
          | "verb";
        value: string;
      }
    | { kind: "music"; value: ""; music: Music }
  );
