import { commands } from "../commands.js";
import type { Context, Macro } from "./context.js";
import { directives } from "./directives.js";
import { endOfMusic } from "./musicSyntax.js";

/** These make no name or index entry, and define or hide nothing. A command that is not listed here is read as usual. */
const quietKinds = new Set(["glyph", "accent", "style", "container", "item"]);
const quietNames = new Set(
  "* ref xref pxref uref url email image footnote noindent itemize enumerate table multitable columnfractions group".split(
    " ",
  ),
);

const command = /@(?:(c|comment)(?![\w-]).*|end[ \t]+([\w-]+)|([A-Za-z][\w-]*|[\s\S]?))/g;
/** An example's title and description are Texinfo. */
const bringsText = /doctitle|texidoc/;

/** Passes over the lines that cannot change a manual's outline, names or indices, for a reader that wants nothing else. */
export class Skimmer {
  private readonly macros = new Map<Macro, boolean>();
  private definitions = -1;

  constructor(private readonly context: Context & { lastingEffects: number }) {}

  /** Called at the start of a line. */
  skip(): void {
    const { input, lastingEffects } = this.context;
    if (this.definitions !== lastingEffects) this.macros.clear();
    this.definitions = lastingEffects;
    const { frame } = input;
    frame.offset = this.quietUntil(frame.source.text, frame.offset).line;
  }

  /** The start of the first line from `from` on that must be read, or else of the last line. */
  private quietUntil(text: string, from: number): { line: number; isAll: boolean } {
    let line = from;
    for (let at = from; ; ) {
      command.lastIndex = at;
      const match = command.exec(text);
      const lineEnd = text.slice(at, match?.index).lastIndexOf("\n");
      if (lineEnd >= 0) line = at + lineEnd + 1;
      if (!match) return { line, isAll: true };
      const [all, comment, closed, name = closed ?? ""] = match;
      const music = name.startsWith("lilypond") ? endOfMusic(text, match.index) : undefined;
      at = music ?? match.index + all.length;
      const isQuiet = music ? !bringsText.test(text.slice(match.index, at)) : comment || this.isQuiet(name);
      if (!isQuiet) return { line, isAll: false };
    }
  }

  private isQuiet(name: string): boolean {
    const { macros, aliases } = this.context;
    if (aliases.has(name)) return false;
    const macro = macros.get(name);
    if (macro) return this.isQuietMacro(macro);
    const kind = commands.get(name)?.kind;
    return kind !== undefined && !directives.has(name) && (quietKinds.has(kind) || quietNames.has(name));
  }

  private isQuietMacro(macro: Macro): boolean {
    if (!this.macros.has(macro)) {
      // It may call itself.
      this.macros.set(macro, false);
      const isQuiet = macro.body.every((part) => typeof part !== "string" || this.quietUntil(part, 0).isAll);
      this.macros.set(macro, isQuiet);
    }
    return this.macros.get(macro) === true;
  }
}
