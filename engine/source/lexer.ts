import {
  type BlockMode,
  keywords,
  markupsWithoutText,
  markupsWithTwoTexts,
  modeCommands,
  pathCommands,
  pitchName,
  schemeKeywords,
} from "./vocabulary.js";

export type TokenKind =
  | "space"
  | "comment"
  | "string"
  | "keyword"
  | "command"
  | "pitch"
  | "duration"
  | "number"
  | "chord"
  | "text"
  | "class"
  | "name"
  | "scheme"
  | "punctuation";

export interface Token {
  kind: TokenKind;
  text: string;
  offset: number;
  /** How the source around it is read. */
  mode: Scope["mode"];
}

type Scope =
  /** Music or settings up to `closer`. `next` is the mode of the block that opens next. */
  | { mode: BlockMode; closer: string; next?: BlockMode }
  /** A `\markup` without braces, which lasts until it has had `needed` more markups. */
  | { mode: "bare-markup"; needed: number; empty: boolean }
  /** One Scheme expression, `depth` parentheses deep. */
  | { mode: "scheme"; depth: number };

const space = /\s+/y;
const comment = /%\{[\s\S]*?(?:%\}|$)|%[^\n]*/y;
const string = /"[^"\\]*(?:\\[\s\S]?[^"\\]*)*"?/y;
const command = /\\[\p{L}]+(?:[-_][\p{L}]+)*/uy;
const word = /\p{L}+(?:[-_]\p{L}+)*/uy;
const duration =
  /(?:(?:128|256|512|1024|16|32|64|[1248])(?!\d|\/|\.\d)|\\(?:breve|longa|maxima)\b)\.*(?:\s*\*\s*\d+(?:\/\d+)?)*/y;
const number = /\d+(?:[./]\d+)?/y;
const syllable = /[^\s\d{}"\\#$][^\s\d{}]*/y;
const markupWord = /[^\s{}"\\#$%]+/y;
const chordModifier = /:(?:[a-z]+|[\d.^+-]+)*/y;
const schemeComment = /;[^\n]*|#![\s\S]*?(?:!#|$)|#\|[\s\S]*?(?:\|#|$)/y;
const schemeAtom = /#\\[\s\S][^\s()"]*|[^\s()"';`,]+/y;

class Lexer {
  readonly tokens: Token[] = [];
  private offset = 0;
  private readonly scopes: Scope[] = [{ mode: "notes", closer: "" }];
  /** The next word names a context, a layout object or a property. */
  private inPath = false;

  constructor(private readonly source: string) {
    while (this.offset < source.length) this.step();
  }

  private get scope(): Scope {
    return this.scopes.at(-1) as Scope;
  }

  private look(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.offset;
    return pattern.exec(this.source)?.[0];
  }

  private emit(kind: TokenKind, text: string): true {
    this.tokens.push({ kind, text, offset: this.offset, mode: this.scope.mode });
    this.offset += text.length;
    return true;
  }

  private take(kind: TokenKind, pattern: RegExp): boolean {
    const text = this.look(pattern);
    return text ? this.emit(kind, text) : false;
  }

  private takeCharacter(): void {
    this.emit("punctuation", String.fromCodePoint(this.source.codePointAt(this.offset) ?? 0));
  }

  private step(): void {
    const scope = this.scope;
    if (this.take("space", space)) return;
    if (scope.mode === "scheme") this.scheme(scope);
    else if (this.take("comment", comment) || this.bracket() || this.schemeStart()) return;
    else if (scope.mode === "markup" || scope.mode === "bare-markup") this.markup();
    else this.music(scope.mode);
  }

  /** A whole argument has been read, which may be the last that the enclosing scopes wait for. */
  private completed(): void {
    const scope = this.scope;
    if (scope.mode === "scheme" && scope.depth === 0) {
      this.scopes.pop();
      const outer = this.scope;
      if (outer.mode === "bare-markup" && outer.empty) this.scopes.pop();
    } else if (scope.mode === "bare-markup" && --scope.needed === 0) {
      this.scopes.pop();
    }
  }

  private bracket(): boolean {
    const text = this.look(this.scope.mode.endsWith("markup") ? /[{}]|#\}/y : /[{}]|#\}|<<|>>/y);
    if (!text) return false;
    this.inPath = false;
    const scope = this.scope;
    if (text === "{" || text === "<<") {
      const mode = "closer" in scope ? (scope.next ?? scope.mode) : "markup";
      if ("closer" in scope) scope.next = undefined;
      this.scopes.push({ mode, closer: text === "{" ? "}" : ">>" });
    } else {
      while (this.scope.mode === "bare-markup") this.scopes.pop();
      const open = this.scope;
      if ("closer" in open && open.closer === text) {
        this.scopes.pop();
        this.completed();
      }
    }
    return this.emit("punctuation", text);
  }

  private schemeStart(): boolean {
    if (!this.take("scheme", /[#$]@?/y)) return false;
    this.inPath = false;
    this.scopes.push({ mode: "scheme", depth: 0 });
    return true;
  }

  private scheme(scope: Scope & { mode: "scheme" }): void {
    if (this.take("comment", schemeComment) || this.take("scheme", /['`]|,@?/y)) return;
    if (this.take("punctuation", /#\{/y)) {
      this.scopes.push({ mode: "notes", closer: "#}" });
      return;
    }
    if (this.take("punctuation", /#?\(/y)) {
      scope.depth++;
      return;
    }
    if (this.take("punctuation", /\)/y)) {
      scope.depth = Math.max(0, scope.depth - 1);
    } else if (!this.take("string", string)) {
      // Outside parentheses, a brace belongs to the music around: { \foo #2}
      const atom = this.look(scope.depth ? schemeAtom : /[^\s()"{}]+/y);
      if (atom) this.emit(schemeAtomKind(atom), atom);
    }
    this.completed();
  }

  private markup(): void {
    const scope = this.scope;
    const text = this.look(command);
    if (!text) {
      if (!this.take("string", string) && !this.take("text", markupWord)) this.takeCharacter();
      this.completed();
      return;
    }
    const name = text.slice(1);
    this.emit(name === "markup" || name === "score" || name === "etc" ? "keyword" : "command", text);
    if (scope.mode === "bare-markup") scope.empty = false;
    if ((name === "score" || name === "rhythm") && this.look(/\s*\{/y)) {
      this.take("space", space);
      this.emit("punctuation", "{");
      this.scopes.push({ mode: "notes", closer: "}" });
    } else if (markupsWithTwoTexts.has(name) && scope.mode === "bare-markup") {
      scope.needed++;
    } else if (name === "etc" || markupsWithoutText.has(name) || this.look(/[ \t]*\n[ \t]*\n/y)) {
      this.completed();
    }
  }

  private music(mode: BlockMode): void {
    if (this.take("string", string)) {
      this.inPath = false;
      return;
    }
    if (mode !== "settings" && mode !== "figures" && !this.expectsNumber() && this.take("duration", duration))
      return;
    if (this.command() || this.take("number", number)) return;
    if (this.inPath && this.path()) return;
    if (mode === "lyrics") {
      if (this.take("punctuation", /(?:--|__|[_|=])(?![^\s\d{}])/y) || this.take("text", syllable)) return;
    }
    if (mode === "chords" && this.take("chord", chordModifier)) return;
    if (!this.word(mode) && !this.take("command", /\\[^\s{}"]/uy)) this.takeCharacter();
  }

  /** After these, digits are a fingering, a count or a value. */
  private expectsNumber(): boolean {
    const last = this.tokens.at(-1);
    if (last?.kind === "punctuation" && "-^_".includes(last.text) && this.scope.mode !== "lyrics")
      return true;
    const before = last?.kind === "space" ? this.tokens.at(-2) : last;
    return /^(?:=|volta|unfold|percent|tremolo|segno|\\volta|\\ottava)$/.test(before?.text ?? "");
  }

  private command(): boolean {
    const text = this.look(command);
    if (!text) return false;
    const name = text.slice(1);
    const scope = this.scope;
    if ("closer" in scope) scope.next = modeCommands.get(name) ?? scope.next;
    if (name === "markup" || name === "markuplist")
      this.scopes.push({ mode: "bare-markup", needed: 1, empty: true });
    this.inPath = pathCommands.has(name);
    return this.emit(keywords.has(name) ? "keyword" : "command", text);
  }

  private path(): boolean {
    if (this.take("punctuation", /\./y)) return true;
    const text = this.look(word);
    if (!text) return false;
    this.emit(/^[A-Z](?!-)/.test(text) ? "class" : "name", text);
    this.inPath = this.look(/\s*\./y) !== undefined;
    return true;
  }

  private word(mode: BlockMode): boolean {
    const text = this.look(word);
    if (!text) return false;
    const isAssigned = /^\s*=(?![',])/.test(
      this.source.slice(this.offset + text.length, this.offset + text.length + 8),
    );
    const isNote = mode === "drums" ? /^[a-zR]+$/.test(text) : mode !== "settings" && pitchName.test(text);
    if (isNote && !isAssigned) return this.take("pitch", /[\p{L}-]*\p{L}[',]*[!?]*/uy);
    return this.emit(/^[A-Z][a-z]/.test(text) && !isAssigned ? "class" : "name", text);
  }
}

function schemeAtomKind(atom: string): TokenKind {
  if (/^[+-]?(?:\d+(?:[./]\d*)?|\.\d+)$|^#(?:[tf]|true|false)$/.test(atom)) return "number";
  if (atom.startsWith("#\\")) return "string";
  return schemeKeywords.has(atom) ? "keyword" : "scheme";
}

export function isSignificant({ kind }: Token): boolean {
  return kind !== "space" && kind !== "comment";
}

/** Splits LilyPond source into tokens that, joined, give the source back. It accepts any text. */
export function tokenize(source: string): Token[] {
  return new Lexer(source).tokens;
}
