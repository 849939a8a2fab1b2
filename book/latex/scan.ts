import type { Report } from "../../builder/document/diagnostics.js";
import type { FileSource } from "../../builder/texinfo/expand/sources.js";
import type { Written } from "../Book.js";
import type { Span } from "../DocumentFiles.js";

export type LatexMark = Span &
  (
    | { kind: "music"; written: Written; body: Span }
    /** The span is the file's name. */
    | { kind: "input" | "include"; name: string }
    | { kind: "version" }
    | { kind: "document" }
  );

/** A comment, a command's name, or an escaped character such as `\%`. */
const token = /%.*|\\(?:([A-Za-z]+)|[\s\S])/g;
const options = String.raw`\s*\[((?:"[^"\n]*"|[^\]"])*|[^\]]*)\]`;
const environment = new RegExp(String.raw`(?:${options})?\s*\{([^{}]*)\}`, "dy");
const ownOptions = new RegExp(options, "y");
const musicOpening = new RegExp(String.raw`(?:${options})?\s*\{`, "y");
const fileArgument = /\s*\{\s*([^{}]*?)\s*\}|[ \t]+("[^"\n]*"|[^\s\\{}%]+)/dy;
const fenced = String.raw`(?<fence>[^\sA-Za-z]).*?\k<fence>`;
const definedName = /\*?\s*\\(?:lilypond|musicxmlfile)[a-z]*/y;
const argument = /\s*\{([^{}]*)\}/y;

/** What follows these commands is not for us to read. */
const leftAlone = new Map<string, RegExp>([
  ...["verb", "Verb"].map((name) => [name, new RegExp(String.raw`\*?${fenced}`, "y")] as const),
  ["lstinline", new RegExp(String.raw`(?:\[[^\]\n]*\])?(?:\{[^}\n]*\}|${fenced})`, "y")],
  ["mintinline", new RegExp(String.raw`(?:\[[^\]\n]*\])?\{\w+\}(?:\{[^}\n]*\}|${fenced})`, "y")],
  ...["url", "href", "nolinkurl"].map((name) => [name, /\{[^{}\n]*\}/y] as const),
  ...["def", "gdef", "let", "newcommand", "renewcommand", "providecommand", "string"].map(
    (name) => [name, definedName] as const,
  ),
]);

const verbatimEnvironments =
  "verbatim Verbatim BVerbatim LVerbatim SaveVerbatim lstlisting minted comment filecontents".split(" ");
const verbatimDeclarations = ["DefineVerbatimEnvironment", "lstnewenvironment", "excludecomment"];
const musicCommands = new Map<string, Written["kind"]>([
  ["lilypond", "inline"],
  ["lilypondfile", "file"],
  ["musicxmlfile", "musicxml"],
]);

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** Braces in LilyPond's strings and comments do not count. */
function closingBrace(text: string, from: number): Span | undefined {
  const pattern = /"(?:[^"\\]|\\.)*"|%\{[\s\S]*?%\}|%.*|\\lilypond(?![A-Za-z-])|[{}]/g;
  let depth = 1;
  for (
    let match = matchAt(pattern, text, from);
    match && match[0] !== "\\lilypond";
    match = pattern.exec(text)
  ) {
    if (match[0] === "{") depth++;
    if (match[0] === "}" && --depth === 0) return { start: match.index, end: match.index + 1 };
  }
  return undefined;
}

function closingCommand(text: string, from: number): Span | undefined {
  const pattern = /"(?:[^"\\\n]|\\.)*"|%\{.*?%\}|%.*|\\(begin|end)\s*(?:\[[^\]]*\]\s*)?\{lilypond\}/g;
  let match = matchAt(pattern, text, from);
  while (match && !match[1]) match = pattern.exec(text);
  return match?.[1] === "end" ? { start: match.index, end: pattern.lastIndex } : undefined;
}

/** Finds what concerns us in the files of one document, outside comments and verbatim text. */
export class LatexScanner {
  private readonly verbatim = new Set(verbatimEnvironments);

  constructor(private readonly report: Report) {}

  /** An included file may declare environments, so it is to be scanned before this one goes on. */
  *marks(source: FileSource): Generator<LatexMark> {
    const { text } = source;
    let at = 0;
    for (let match = matchAt(token, text, at); match; match = matchAt(token, text, at)) {
      const after = match.index + match[0].length;
      const found = match[1] === undefined ? after : this.command(match[1], source, match.index, after);
      at = typeof found === "number" ? found : found.end;
      if (typeof found !== "number") yield found;
    }
  }

  /** Returns a mark, or where to go on. */
  private command(name: string, source: FileSource, start: number, after: number): LatexMark | number {
    const { text } = source;
    const skipped = leftAlone.get(name);
    if (skipped) return after + (matchAt(skipped, text, after)?.[0].length ?? 0);
    if (verbatimDeclarations.includes(name)) this.verbatim.add(matchAt(argument, text, after)?.[1] ?? "");
    if (name === "begin") return this.environment(source, start, after);
    if (name === "lilypondversion") return { kind: "version", start, end: after };
    if (name === "input" || name === "include") {
      const match = matchAt(fileArgument, text, after);
      const [from, to] = match?.indices?.[1] ?? match?.indices?.[2] ?? [after, after];
      const quote = Number(/^".*"$/.test(text.slice(from, to)));
      const span = { start: from + quote, end: to - quote };
      return from === to ? after : { kind: name, name: text.slice(span.start, span.end), ...span };
    }
    const kind = musicCommands.get(name);
    const opening = kind && matchAt(musicOpening, text, after);
    if (!opening) return after;
    const from = after + opening[0].length;
    const plain = kind === "inline" ? null : matchAt(/[^{}\n]*\s*\}/y, text, from);
    const end = from + (plain?.[0].length ?? 0);
    const closing = plain ? { start: end - 1, end } : closingBrace(text, from);
    if (!closing) this.report("error", source.locate(start), `the brace after \\${name} is never closed`);
    return closing ? this.music(source, kind, opening[1] ?? "", { start, end: from }, closing) : from;
  }

  private environment(source: FileSource, start: number, after: number): LatexMark | number {
    const { text } = source;
    const [head = "", before, name = ""] = matchAt(environment, text, after) ?? [];
    const end = after + head.length;
    if (name === "document") return { kind: "document", start, end };
    if (name && this.verbatim.has(name.replace(/\*$/, "")))
      return Math.max(end, text.indexOf(`\\end{${name}}`, end));
    if (name !== "lilypond") return after;
    const [written = "", behind] = matchAt(ownOptions, text, end) ?? [];
    const opening = { start, end: end + written.length };
    const closing = closingCommand(text, opening.end);
    if (closing)
      return this.music(source, "block", [before, behind].filter(Boolean).join(), opening, closing);
    this.report("error", source.locate(start), "\\begin{lilypond} is never closed by \\end{lilypond}");
    return opening.end;
  }

  private music(
    source: FileSource,
    kind: Written["kind"],
    given: string,
    opening: Span,
    closing: Span,
  ): LatexMark {
    const body = { start: opening.end, end: closing.start };
    const written = {
      kind,
      options: given.replace(/("[^"\n]*")|%.*/g, "$1"),
      body: source.text.slice(body.start, body.end),
      start: source.locate(opening.start),
      bodyStart: source.locate(body.start),
    };
    return { kind: "music", written, body, start: opening.start, end: closing.end };
  }
}
