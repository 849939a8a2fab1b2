/** TeX's categories of characters, and its commands. A `texinfo` token is Texinfo's own source, which passes through. */
export type TexKind =
  | "command"
  | "texinfo"
  | "open"
  | "close"
  | "math"
  | "tab"
  | "parameter"
  | "script"
  | "space"
  | "tie"
  | "other";

export interface TexToken {
  kind: TexKind;
  /** For a command, its name. */
  value: string;
}

export interface TexMacro {
  /** What must follow its name, then what ends each argument; nothing for one that is a token or a group. */
  delimiters: TexToken[][];
  body: TexToken[];
}

/** What a piece of TeX knows of the manual around it. */
export interface TexSurroundings {
  /** The definitions that outlast their block. */
  readonly texMacros: Map<string, TexMacro>;
  isTexinfoCommand(name: string): boolean;
}

type Category = TexKind | "comment" | "letter";

/** By their numbers in `\catcode`. */
const categories: readonly Category[] = [
  ...(["command", "open", "close", "math", "tab", "space", "parameter", "script", "script"] as const),
  ...(["other", "space", "letter", "other", "other", "comment"] as const),
];

const usual: Record<string, Category> = {
  "\\": "command",
  "@": "command",
  "{": "open",
  "}": "close",
  $: "math",
  "&": "tab",
  "#": "parameter",
  "^": "script",
  _: "script",
  " ": "space",
  "\t": "space",
  "\n": "space",
  "~": "tie",
  "%": "comment",
};

/** Tokens that the macros of one block may produce. */
const mostExpanded = 200_000;

export function isCommand(token: TexToken | undefined, ...names: string[]): boolean {
  return token?.kind === "command" && names.includes(token.value);
}

function isSame(a: TexToken | undefined, b: TexToken | undefined): boolean {
  return a?.kind === b?.kind && (a?.kind === "space" || a?.value === b?.value);
}

function spelled(tokens: readonly TexToken[]): string {
  return tokens.map(({ value }) => value).join("");
}

/** Cuts TeX into tokens as they are asked for, since it can change its own categories, and expands its macros. */
export class TexInput {
  /** What could not be carried out. */
  readonly faults: string[] = [];
  readonly localMacros = new Map<string, TexMacro>();
  isInMath = false;
  private readonly changed = new Map<string, Category>();
  /** The next token is the last. */
  private readonly ahead: TexToken[] = [];
  private offset = 0;
  private expanded = 0;

  constructor(
    private readonly text: string,
    readonly surroundings: TexSurroundings,
  ) {}

  setCategory(character: string, code: number): void {
    this.changed.set(character, categories[code] ?? "other");
  }

  /** Returns what gives the characters their present categories again, as the end of a group does. */
  saveCategories(): () => void {
    const saved = [...this.changed];
    return () => {
      this.changed.clear();
      for (const [character, kind] of saved) this.changed.set(character, kind);
    };
  }

  macro(name: string): TexMacro | undefined {
    return this.localMacros.get(name) ?? this.surroundings.texMacros.get(name);
  }

  putBack(tokens: readonly TexToken[]): void {
    for (const token of tokens.toReversed()) this.ahead.push(token);
  }

  /** Without expanding it. */
  next(): TexToken | undefined {
    return this.ahead.pop() ?? this.scan();
  }

  peek(): TexToken | undefined {
    const token = this.next();
    if (token) this.ahead.push(token);
    return token;
  }

  skipSpaces(): void {
    while (this.peek()?.kind === "space") this.next();
  }

  /** Passes over these characters, and the spaces before them, if they come next. */
  accept(word: string): boolean {
    const read: TexToken[] = [];
    while (this.peek()?.kind === "space") read.push(this.next() as TexToken);
    for (const character of word) {
      if (isSame(this.peek(), { kind: "other", value: character })) read.push(this.next() as TexToken);
      else {
        this.putBack(read);
        return false;
      }
    }
    return true;
  }

  /** The characters ahead, as long as each matches. */
  take(pattern: RegExp): string {
    let text = "";
    for (let token = this.peek(); token?.kind === "other" && pattern.test(token.value); token = this.peek())
      text += this.next()?.value;
    return text;
  }

  /** One token, or the inside of a group. */
  argument(): TexToken[] {
    this.skipSpaces();
    if (this.peek()?.kind === "close") return [];
    const first = this.next();
    return first?.kind === "open" ? this.until([{ kind: "close", value: "}" }]) : first ? [first] : [];
  }

  /** The next token that is no macro and no conditional. */
  nextExpanded(): TexToken | undefined {
    for (;;) {
      const token = this.next();
      if (token?.kind !== "command" || !this.expand(token.value)) return token;
    }
  }

  private until(delimiter: readonly TexToken[]): TexToken[] {
    const tokens: TexToken[] = [];
    let depth = 0;
    for (let token = this.next(); token; token = this.next()) {
      tokens.push(token);
      if (depth <= 0 && delimiter.every((one, index) => isSame(one, tokens.at(index - delimiter.length))))
        return tokens.slice(0, -delimiter.length);
      depth += Number(token.kind === "open") - Number(token.kind === "close");
    }
    this.faults.push(`a closing ${spelled(delimiter)} is missing`);
    return tokens;
  }

  private expand(name: string): boolean {
    const macro = this.macro(name);
    if (macro) this.call(name, macro);
    else if (name === "csname")
      this.putBack([
        { kind: "command", value: spelled(this.until([{ kind: "command", value: "endcsname" }])) },
      ]);
    else if (name === "ifx") return this.askIfUndefined();
    else if (name === "else" || name === "iffalse" || (name === "ifmmode" && !this.isInMath))
      this.skipBranch();
    else return name === "fi" || name === "iftrue" || name === "ifmmode";
    return true;
  }

  /** Of `\ifx`, only the usual way to ask whether a command exists; the extensions of TeX's successors do not. */
  private askIfUndefined(): boolean {
    const pair = [this.next(), this.next()].filter((token) => token !== undefined);
    const [asked, ...more] = pair.filter((token) => !isCommand(token, "undefined", "thisisundefined"));
    if (asked?.kind !== "command" || more.length > 0) {
      this.putBack(pair);
      return false;
    }
    if (this.macro(asked.value)) this.skipBranch();
    return true;
  }

  private call(name: string, { delimiters: [lead = [], ...ends], body }: TexMacro): void {
    for (const token of lead) if (isSame(token, this.peek())) this.next();
    const values = ends.map((end) => (end.length ? this.until(end) : this.argument()));
    // A doubled sign belongs to a definition within this one.
    const tokens = body.flatMap((token, index) => {
      const before = body[index - 1];
      if (token.kind !== "parameter" || (before?.kind === "parameter" && before.value === "#")) return token;
      return values[Number(token.value) - 1] ?? [];
    });
    this.expanded += tokens.length + 1;
    if (this.expanded <= mostExpanded) this.putBack(tokens);
    else this.faults.push(`\\${name} calls itself without end`);
  }

  private skipBranch(): void {
    let depth = 0;
    for (let token = this.next(); token; token = this.next()) {
      if (depth === 0 && isCommand(token, "else", "fi")) return;
      if (token.kind === "command" && /^if(?!f$)/.test(token.value)) depth++;
      if (isCommand(token, "fi")) depth--;
    }
  }

  private match(pattern: RegExp): string {
    pattern.lastIndex = this.offset;
    const [found = ""] = pattern.exec(this.text) ?? [];
    this.offset += found.length;
    return found;
  }

  private categoryOf(character: string): Category {
    return (
      this.changed.get(character) ?? usual[character] ?? (/[A-Za-z]/.test(character) ? "letter" : "other")
    );
  }

  private scan(): TexToken | undefined {
    for (let value = this.match(/./suy); value; value = this.match(/./suy)) {
      const kind = this.categoryOf(value);
      const isComment = kind === "comment" || (value === "@" && this.match(/c(?:omment)?(?![\w{-])/y));
      if (isComment) this.match(/.*\n?[ \t]*/y);
      else if (kind === "command") return this.scanCommand(value);
      else if (value === "\n" && this.match(/(?:[ \t]*\n)+/y)) return { kind: "command", value: "par" };
      else if (kind === "parameter") return { kind, value: this.match(/[1-9]/y) || value };
      else return { kind: kind === "letter" ? "other" : kind, value };
    }
    return undefined;
  }

  /** A backslash and an at sign start the same commands, but some names mean one thing in Texinfo and another in TeX. */
  private scanCommand(escapeSign: string): TexToken {
    const from = this.offset;
    while (this.categoryOf(this.text.charAt(this.offset)) === "letter") this.offset++;
    const isWord = this.offset > from;
    const name = isWord ? this.text.slice(from, this.offset) : this.match(/\^\^.|./suy);
    if (escapeSign === "@" && this.surroundings.isTexinfoCommand(name))
      return { kind: "texinfo", value: `@${name}` };
    if (isWord) this.match(/[ \t]*(?:\n(?![ \t]*\n)[ \t]*)?/y);
    return { kind: "command", value: name };
  }
}
