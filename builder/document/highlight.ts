/** The colours of code in a named language. */
import { createRequire } from "node:module";
import type { Emitter, HLJSApi, LanguageFn } from "highlight.js";
import { type TokenKind, tokenize } from "../../engine/source/lexer.js";
import type { Inline, Paragraph } from "./tree.js";

/** Most manuals name no language, and load nothing. */
const load = createRequire(import.meta.url);

/** A phrase of one colour, or of none. */
export interface Piece {
  kind?: TokenKind;
  node: Inline;
}

interface Run {
  kind?: TokenKind;
  text: string;
}

export const uncoloured: ReadonlySet<TokenKind> = new Set(["space", "punctuation", "name"]);

/** Other languages take the colours of LilyPond's, so that a theme or template has one set. */
const scopes: Partial<Record<TokenKind, string>> = {
  comment: "comment quote doctag",
  string: "string regexp char code link deletion",
  keyword: "keyword section name selector-tag",
  command: "built_in attr attribute property selector-class selector-id bullet",
  number: "number literal",
  class: "title type addition",
  scheme: "meta symbol variable template-variable",
};
const kinds = new Map(
  Object.entries(scopes).flatMap(([kind, names]) =>
    names.split(" ").map((name) => [name, kind as TokenKind]),
  ),
);

/** Looking up any other short name loads all the grammars. */
const usualNames = new Map(
  Object.entries({
    bash: "sh zsh",
    shell: "console shell-session",
    javascript: "js",
    typescript: "ts",
    python: "py",
    scheme: "scm guile",
    lisp: "elisp emacs-lisp",
    latex: "tex lytex",
    xml: "html musicxml",
    yaml: "yml",
    ini: "toml",
    markdown: "md",
    plaintext: "text txt plain none",
  }).flatMap(([name, others]) => others.split(" ").map((other) => [other, name])),
);

/** Collects the text by its innermost colour, where the library would write HTML. */
class Runs implements Emitter {
  readonly runs: Run[] = [];
  private readonly open: (TokenKind | undefined)[] = [];

  addText(text: string): void {
    const [kind, last] = [this.open.at(-1), this.runs.at(-1)];
    if (last && last.kind === kind) last.text += text;
    else if (text) this.runs.push({ kind, text });
  }
  startScope(scope: string): void {
    this.open.push(kinds.get(scope.replace(/\..*/, "")) ?? this.open.at(-1));
  }
  endScope(): void {
    this.open.pop();
  }
  openNode = this.startScope;
  closeNode = this.endScope;
  __addSublanguage(inner: Emitter): void {
    this.runs.push(...(inner as Runs).runs);
  }
  finalize(): void {}
  toHTML(): string {
    return "";
  }
}

function grammarOf(language: string): LanguageFn | undefined {
  if (!/^[\w+#-]+$/.test(language)) return undefined;
  try {
    return load(`highlight.js/lib/languages/${usualNames.get(language) ?? language}`);
  } catch {
    return (load("highlight.js") as HLJSApi).getLanguage(language)?.rawDefinition;
  }
}

/** One for each language: a grammar that found others beside it would colour by what a thread had met before. */
const highlighters = new Map<string, HLJSApi | undefined>();

function runsOf(code: string, language: string): Run[] {
  if (language === "lilypond" || language === "ly")
    return tokenize(code).map(({ kind, text }) => (uncoloured.has(kind) ? { text } : { kind, text }));
  if (!highlighters.has(language)) {
    const grammar = grammarOf(language);
    const own = grammar && (load("highlight.js/lib/core") as HLJSApi).newInstance();
    own?.configure({ __emitter: Runs });
    if (grammar) own?.registerLanguage("own", grammar);
    highlighters.set(language, own);
  }
  const result = highlighters.get(language)?.highlight(code, { language: "own", ignoreIllegals: true });
  const runs = (result?._emitter as Runs | undefined)?.runs;
  return runs?.map(({ text }) => text).join("") === code ? runs : [{ text: code }];
}

/** A paragraph's phrases, with its text cut where the colour changes. What the author has marked, as by `@var`, stays whole. */
export function highlighted({ children, language = "" }: Paragraph): Piece[] {
  // To the grammar, such a phrase is a name of one letter.
  const codeOf = (node: Inline): string => (node.type === "text" ? node.value : "x");
  const runs = runsOf(children.map(codeOf).join(""), language).reverse();
  return children.flatMap((node) => {
    const pieces: Piece[] = [];
    let { line } = node.position.start;
    for (let left = codeOf(node).length; left > 0; ) {
      const { kind, text } = runs.pop() as Run;
      const value = text.slice(0, left);
      if (value !== text) runs.push({ kind, text: text.slice(left) });
      const position = { ...node.position, start: { ...node.position.start, line } };
      pieces.push(node.type === "text" ? { kind, node: { type: "text", value, position } } : { node });
      left -= value.length;
      line += value.split("\n").length - 1;
    }
    return pieces;
  });
}
