import type { Report } from "../../document/diagnostics.js";
import type { Place, Settings } from "../../document/tree.js";
import { commands, indexOfCommand } from "../commands.js";
import type { SourceFile, TexinfoOptions } from "../options.js";
import type { TexMacro } from "../tex/TexInput.js";
import { spareMacro } from "./alternatives.js";
import type { Context, Macro } from "./context.js";
import { directives } from "./directives.js";
import { type Frame, Input } from "./Input.js";
import { callMacro } from "./macros.js";
import { Skimmer } from "./Skimmer.js";
import { FileSource } from "./sources.js";
import { callInPrint } from "./tex.js";
import type { Token } from "./tokens.js";

const plainText = /[^@{},\n\x7f]+/y;
/** Further text up to the next command, brace or blank line, and to a line that may hold only commands. */
const prose = /(?:[^@{}\n\x7f]+|\n(?=[ \t]*[^\s@{}\\\x7f])[^@{}\n\x7f]+){1,500}/y;
/** What makes TeX read Texinfo, with the lines of TeX before it. In an example it is text. */
const texPreamble = /(?:\\.*\n){0,20}?\\input[ \t]+\S*texinfo.*\n?/y;
const commandName = /@(?:[A-Za-z][\w-]*|[\s\S]?)/uy;
const punctuation: Record<string, "open" | "close" | "comma" | "newline"> = {
  "{": "open",
  "}": "close",
  ",": "comma",
  "\n": "newline",
};

const lastingCommands = new Set(
  "macro rmacro linemacro unmacro alias definfoenclose set clear tex inlineraw include verbatiminclude lilypondversion today".split(
    " ",
  ),
);

/** Reads a manual and its includes, and gives the tokens that remain for the parser. */
export class Expander implements Context {
  readonly input: Input;
  readonly macros = new Map<string, Macro>();
  readonly aliases = new Map<string, string>();
  readonly musicVersions = new Map<string, string>();
  readonly flags: Map<string, string>;
  readonly conditionals: { name: string; place: Place }[] = [];
  readonly texMacros = new Map<string, TexMacro>();
  readonly passedOver: SourceFile[] = [];
  isInFormula = false;
  /** Lines that name nothing may be passed over. */
  isSkimming = false;
  private readonly skimmer = new Skimmer(this);
  /** Set by the parser. */
  isPreformatted = false;
  /** Counts the commands that define something for later, or take something from outside the text. */
  lastingEffects = 0;
  private atLineStart = true;
  /** Indentation that waits to see whether its line leaves a trace. */
  private indentation: Token | undefined;
  private held: Token | undefined;
  /** The last text token, and the frame that it came from. */
  private lastText: Token | undefined;
  private lastFrame: Frame | undefined;

  constructor(
    file: SourceFile,
    readonly options: TexinfoOptions,
    readonly settings: Settings,
    readonly report: Report,
  ) {
    this.input = new Input(new FileSource(file.path, file.text), file.path, report);
    this.flags = new Map(Object.entries({ txicommandconditionals: "", ...options.flags }));
  }

  get format(): string {
    return this.input.callFormat ?? this.options.format;
  }

  isCommand(name: string): boolean {
    const isIndex = this.settings.indices.has(indexOfCommand(name) ?? "");
    return (
      isIndex || commands.has(name) || directives.has(name) || this.macros.has(name) || this.aliases.has(name)
    );
  }

  tryAs(format: string, piece: SourceFile): ReturnType<Context["tryAs"]> {
    const options = { ...this.options, flags: Object.fromEntries(this.flags), onMusic: undefined };
    const other = new Expander(piece, options, { ...this.settings, flagsRead: new Set() }, () => {});
    other.input.frame.format = format;
    let isEmpty = true;
    for (let token = other.next(); token.kind !== "eof"; token = other.next())
      isEmpty &&= token.kind !== "music" && token.value.trim() === "";
    return { macros: other.macros, isEmpty };
  }

  endLine(): void {
    if (this.input.match(/[ \t]*(?=\n|@c(?:omment)?[\s@])/y)) this.takeLine();
  }

  takeLine(): string {
    const line = this.input.restOfLine().text;
    if (this.atLineStart) {
      this.input.skipLineBreak();
      this.indentation = undefined;
    }
    return line.replace(/(?<!@)@c(?:omment)?(?:[\s@].*)?$/, "").trim();
  }

  takeExpanded(pattern: RegExp): string {
    let text = "";
    for (;;) {
      const more = this.input.take(pattern);
      text += more;
      if (!more && !this.expandCall()) return text;
    }
  }

  /** Carries out the macro or `@value` that comes next, if one does. */
  private expandCall(): boolean {
    const { frame, place } = this.input;
    const { offset } = frame;
    const written = this.input.take(commandName).slice(1);
    const name = this.aliases.get(written) ?? written;
    const isCall = name === "value" || this.macros.has(name);
    if (isCall) this.command(written, place, frame);
    else frame.offset = offset;
    return isCall;
  }

  next(): Token {
    let token = this.held;
    this.held = undefined;
    while (!token) token = this.step();
    this.atLineStart = token.kind === "newline" || token.kind === "verbatim";
    const indentation = this.indentation;
    if (!indentation) return token;
    this.indentation = undefined;
    this.held = token;
    return indentation;
  }

  /** Reads on after a text token, for a reader to whom commas and line breaks are text too. */
  extend(token: Token): void {
    const frame = this.input.frame;
    if (token !== this.lastText || frame !== this.lastFrame || this.held) return;
    const more = this.input.take(prose);
    if (!more) return;
    token.value += more;
    token.end = frame.source.locate(frame.offset);
  }

  private step(): Token | undefined {
    if (this.isSkimming && this.atLineStart && !this.indentation) this.skimmer.skip();
    const frame = this.input.frame;
    const { source, offset, token } = frame;
    if (token) {
      frame.token = undefined;
      return token;
    }
    const start = source.locate(offset);
    const character = source.text.charAt(offset);
    if (character === "@") return this.command(this.input.take(commandName).slice(1), start, frame);
    if (character === "\x7f") {
      // This comment takes its line break along.
      this.input.restOfLine();
      this.input.skipLineBreak();
      return undefined;
    }
    if (character === "") return this.finish(start);
    const kind = punctuation[character];
    if (kind) {
      frame.offset++;
      return { kind, value: character, start, end: start };
    }
    if (character === "\\" && this.atLineStart && !this.isPreformatted && this.input.match(texPreamble))
      return undefined;
    const value = this.input.take(plainText);
    const text: Token = { kind: "text", value, start, end: source.locate(frame.offset) };
    this.lastText = text;
    this.lastFrame = frame;
    if (!this.atLineStart || this.indentation || /[^ \t]/.test(value)) return text;
    this.indentation = text;
    return undefined;
  }

  private command(written: string, start: Place, frame: Frame): Token | undefined {
    this.input.callDepth = frame.depth;
    this.input.callFormat = frame.format;
    const name = this.aliases.get(written) ?? written;
    const macro = (this.input.callFormat && spareMacro(this, name)) || this.macros.get(name);
    if (macro) {
      callMacro(this, name, start, macro);
      return undefined;
    }
    const directive = directives.get(name);
    if (!directive) {
      const isDone = this.options.format === "tex" && !this.isCommand(name) && callInPrint(this, name, start);
      if (isDone && name.endsWith("def")) this.lastingEffects++;
      return isDone ? undefined : { kind: "command", value: name, start, end: start };
    }
    const passed = this.passedOver.length;
    const token = directive(this, name, start);
    if (lastingCommands.has(name) || this.passedOver.length > passed) this.lastingEffects++;
    return token;
  }

  private finish(start: Place): Token {
    for (const { name, place } of this.conditionals.splice(0)) {
      this.report("error", place, `@${name} is never closed by @end ${name}`);
    }
    return { kind: "eof", value: "", start, end: start };
  }
}
