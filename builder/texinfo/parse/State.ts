import type { Report } from "../../document/diagnostics.js";
import type {
  Block,
  Heading,
  Inline,
  NodeStart,
  Place,
  SectionStart,
  Settings,
  Span,
} from "../../document/tree.js";
import { type Command, commands, indexOfCommand, printCommands } from "../commands.js";
import type { Expander } from "../expand/Expander.js";
import type { Token } from "../expand/tokens.js";
import { limits } from "../limits.js";
import type { Recaller } from "./Recaller.js";

/** What ends a phrase: a blank line or block, the line's end, or a closing brace. */
export interface PhraseScope {
  until: "paragraph" | "line" | "brace";
  /** A comma ends it too. */
  comma?: boolean;
  /** A space ends it too. */
  space?: boolean;
}

/** The two readers that all handlers call back into. */
export interface Readers {
  phrase(state: State, scope: PhraseScope): Inline[];
  blocks(state: State): Block[];
}

/** How text is taken at the current point. */
export interface TextMode {
  /** Dashes and quotes stay as typed. */
  code: boolean;
  preformatted?: "code" | "text";
  /** The phrase lies within a command that ends with its line. */
  oneLine?: boolean;
  /** Braces may stand without a command. */
  bareBraces?: boolean;
  /** The phrase is on a definition's line: braces only group, and `@` at the end continues it. */
  definition?: boolean;
  /** Commands that Texinfo lacks are those of TeX. */
  formula?: boolean;
  /** The phrase is part of an index entry. */
  indexEntry?: boolean;
}

/** The parser's position and all that handlers share. */
export class State {
  // With every key there from the start, all modes have one shape, which is much quicker to copy.
  mode: TextMode = {
    code: false,
    preformatted: undefined,
    oneLine: false,
    bareBraces: false,
    definition: false,
    formula: false,
    indexEntry: false,
  };
  /** The names of the open blocks; "}" for one that a brace closes. */
  readonly open: string[] = [];
  /** The last node or section, and the last heading since then. */
  lastStart: NodeStart | SectionStart | undefined;
  lastHeading: Heading | undefined;
  lastNode: NodeStart | undefined;
  /** From `@raisesections` and `@lowersections`. */
  levelShift = 0;
  private readonly ahead: Token[] = [];
  private lastEnd: Place;
  private depth = 0;
  private isAbandoned = false;

  /** What stays open because the rest was not read is no further fault. */
  readonly report: Report = (severity, place, message) => {
    if (!this.isAbandoned) this.reportFault(severity, place, message);
  };

  constructor(
    private readonly expander: Expander,
    private readonly readers: Readers,
    private readonly recaller: Recaller | undefined,
    readonly settings: Settings,
    private readonly reportFault: Report,
  ) {
    this.lastEnd = expander.input.place;
  }

  peek(distance = 0): Token {
    while (this.ahead.length <= distance) this.ahead.push(this.expander.next());
    return this.ahead[distance] as Token;
  }

  next(): Token {
    const token = this.ahead.shift() ?? this.expander.next();
    this.lastEnd = token.end;
    return token;
  }

  /** The next token, which is text, with all the plain text that follows it in its paragraph. */
  nextProse(): Token {
    const token = this.next();
    if (this.ahead.length === 0) this.expander.extend(token);
    this.lastEnd = token.end;
    return token;
  }

  /** If a node starts here that an earlier parse has read, adds its blocks and passes over its text. */
  recallNode(blocks: Block[]): boolean {
    const { kind, value } = this.peek();
    const startsNode =
      kind === "command" && value === "node" && this.open.length === 0 && this.ahead.length === 1;
    return startsNode && (this.recaller?.atNode(this, this.expander, blocks) ?? false);
  }

  putBack(token: Token): void {
    this.ahead.unshift(token);
  }

  accept(kind: Token["kind"]): boolean {
    return this.peek().kind === kind && Boolean(this.next());
  }

  isSpace(distance = 0): boolean {
    const { kind, value } = this.peek(distance);
    return kind === "text" && !/[^ \t\f]/.test(value);
  }

  skipSpace(): void {
    while (this.isSpace()) this.next();
  }

  /** `hasText`: the section has some already, so that more cannot change what kind of section it is. */
  skipBlankLines(hasText: boolean): void {
    const { expander } = this;
    expander.isSkimming = hasText && this.depth === 1 && expander.options.wantsOnlyNames === true;
    while (this.isSpace() || this.peek().kind === "newline") this.next();
    expander.isSkimming = false;
  }

  commandOf(token: Token): Command | { kind: "index"; index: string } | undefined {
    if (token.kind !== "command") return undefined;
    const command = commands.get(token.value);
    if (command) return command;
    if (this.expander.options.format === "tex" && printCommands.has(token.value))
      return printCommands.get(token.value);
    const index = indexOfCommand(token.value);
    return index && this.settings.indices.has(index) ? { kind: "index", index } : undefined;
  }

  /** Info and plain text know a place by its name alone. */
  get refersByName(): boolean {
    return this.settings.refersByName || /^(?:info|plaintext)$/.test(this.expander.options.format);
  }

  /** Some details of formatting are chosen with `@set`. */
  isSet(flag: string): boolean {
    return this.expander.flags.has(flag);
  }

  /** A new command takes the place of a macro or alias. */
  forget(name: string): void {
    this.expander.macros.delete(name);
    this.expander.aliases.delete(name);
    this.expander.lastingEffects++;
  }

  commandNames(): string[] {
    return [...commands.keys(), ...this.expander.macros.keys()];
  }

  /** From a token to the last one read, or just that token if the rest was in another file. */
  spanFrom({ start, end }: Span): Span {
    const last = this.lastEnd;
    const isAfter = last.file === start.file && (last.line - start.line || last.column - start.column) >= 0;
    return { start, end: isAfter ? last : end };
  }

  within<Result>(mode: Partial<TextMode>, read: () => Result): Result {
    const outer = this.mode;
    this.mode = Object.assign({ ...outer }, mode);
    this.tellExpander();
    const result = read();
    this.mode = outer;
    this.tellExpander();
    return result;
  }

  private tellExpander(): void {
    this.expander.isInFormula = this.mode.formula === true;
    this.expander.isPreformatted = this.mode.preformatted !== undefined;
  }

  phrase(scope: PhraseScope): Inline[] {
    return this.nested(() => this.readers.phrase(this, scope));
  }

  blocks(): Block[] {
    return this.nested(() => this.readers.blocks(this));
  }

  private nested<Result>(read: () => Result): Result {
    if (++this.depth > limits.nesting) {
      this.report(
        "error",
        this.peek().start,
        `braces and blocks are nested more than ${limits.nesting} deep; the rest is not read`,
      );
      this.isAbandoned = true;
      this.expander.input.stop();
      this.ahead.length = 0;
    }
    const result = read();
    this.depth--;
    return result;
  }
}
