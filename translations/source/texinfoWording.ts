/** Reads what Texinfo shows without expanding it. A command that is not known is markup around its argument. */
import { basename } from "node:path";
import { type Command, commands } from "../../builder/texinfo/commands.js";
import { limits } from "../../builder/texinfo/limits.js";
import { type Section, type Span, squeezed } from "./Cutter.js";
import { callAt, trimmed } from "./callArguments.js";
import { endOfBlock } from "./sections.js";
import { codeKey, type Fixture, textOfHtml, Wording } from "./Wording.js";

/** What a macro makes of its arguments, which count from 0. */
export interface MacroSense {
  parameters: number;
  shown: { argument: number; isCode: boolean }[];
  /** What one without parameters stands for. */
  text: string;
  link?: Pick<Fixture, "kind" | "manual"> & { argument: number };
}

/** What today's originals define. */
export interface Vocabulary {
  macro(name: string): MacroSense | undefined;
  /** By a file's last name. Including such a file adds sections, and no words to the section that does it. */
  hasNodes(name: string): boolean;
}

const command = /@(?:[A-Za-z][\w-]*|[\s\S])|[{}]/g;
const codeStyles = /^@?(?:code|samp|kbd|key|file|command|env|option|math|indicateurl)\b/;
const wordlessLine =
  /index$|^(?:end|if\w+|r?macro|unmacro|alias|clear|definfoenclose|itemize|enumerate|multitable|sp|vskip|documentlanguage|pagesizes|exampleindent|\w*paragraphindent|footnotestyle|clickstyle|dircategory|xrefautomaticsectiontitle|listoffloats|float)$/;
const wordlessBraces = new Set(["anchor", "sortas", "hyphenation", "errormsg", "inlineraw"]);

class Reader {
  readonly wording = new Wording();
  private readonly text: string;
  private readonly unseen: Map<number, number>;
  private areItemsCode = false;
  private depth = 0;

  constructor(
    section: Section,
    private readonly vocabulary: Vocabulary,
  ) {
    this.text = section.text;
    this.unseen = new Map(section.unseen.map(({ from, to }) => [this.text.indexOf("@", from), to]));
  }

  read({ from, to }: Span): void {
    const { text, wording } = this;
    this.depth++;
    for (let at = from; at < to; ) {
      command.lastIndex = at;
      const match = this.depth > limits.nesting ? undefined : command.exec(text);
      const index = Math.min(match?.index ?? to, to);
      wording.text += text.slice(at, index);
      if (!match || index === to) break;
      const after = index + match[0].length;
      at =
        this.unseen.get(index) ??
        (after > index + 1 ? this.command(match[0].slice(1), index, after, to) : after);
    }
    this.depth--;
  }

  /** Returns where to read on. */
  private command(name: string, at: number, after: number, limit: number): number {
    const known = commands.get(name);
    if (known?.kind === "accent") return this.accent(known.mark, after, limit);
    if (known?.kind === "glyph") {
      this.wording.text += known.text.replace(/[\u00ad\u200b]/, "");
      return after;
    }
    const macro = known || name.endsWith("index") ? undefined : this.vocabulary.macro(name);
    if (macro) return this.macro(macro, after, limit);
    if (name !== "*" && this.text[after] === "{") return this.braces(name, known, after, limit);
    this.wording.text += " ";
    return this.block(name, known, at, after, limit) ?? this.line(name, known, at, after, limit);
  }

  private lineEnd(from: number, limit: number): number {
    const end = this.text.indexOf("\n", from);
    return end < 0 ? limit : Math.min(end, limit);
  }

  private written(span: Span | undefined): string {
    return span ? squeezed(this.text.slice(span.from, span.to)) : "";
  }

  private accent(mark: string, after: number, limit: number): number {
    const [all = "", letter = ""] =
      /^\{?(?:@dotless\{)?(\p{L})\}*/u.exec(this.text.slice(after, after + 14)) ?? [];
    this.wording.text += letter && (letter + mark).normalize();
    return Math.min(limit, after + all.length);
  }

  private block(
    name: string,
    known: Command | undefined,
    at: number,
    after: number,
    limit: number,
  ): number | undefined {
    const { text, wording } = this;
    const isCode = name === "verbatim" || (known?.kind === "container" && known.preformatted === "code");
    if (!isCode && !["menu", "direntry", "tex", "html"].includes(name)) return undefined;
    const end = endOfBlock(text, name, after, limit);
    const from = this.lineEnd(after, end);
    const inside = { from, to: Math.max(from, text.lastIndexOf("\n", end - 1)) };
    const source = text.slice(inside.from, inside.to);
    if (name === "menu") wording.fix({ kind: "menu", from: at, to: end, key: squeezed(source) });
    else if (name === "html") wording.text += textOfHtml(source);
    else if (isCode)
      wording.fix({ kind: "code", from: at, to: end, key: codeKey(text.slice(at, end)) }, () =>
        wording.asCode(() => {
          if (name === "verbatim") wording.text += source;
          else this.read(inside);
        }),
      );
    return end;
  }

  private line(name: string, known: Command | undefined, at: number, after: number, limit: number): number {
    const { wording } = this;
    const rest = (): Span => ({ from: after, to: this.lineEnd(after, limit) });
    if (known?.kind === "section") {
      wording.fix({ kind: "level", from: at, to: after, key: name }, () => this.read(rest()));
    } else if (name === "include" || name === "verbatiminclude") {
      const place = trimmed(this.text, after, rest().to);
      const file = basename(this.written(place).replace(/\s@c(?:omment)?\b.*/, ""));
      if (this.vocabulary.hasNodes(file)) wording.fix({ kind: "include", ...place, from: at, key: file });
      else wording.text += file;
    } else if (/^[fv]?table$/.test(name)) {
      this.areItemsCode = codeStyles.test(this.written(rest()));
    } else if (this.areItemsCode && /^itemx?$/.test(name)) {
      wording.asCode(() => this.read(rest()));
    } else if (name === "set") {
      wording.text += this.written(rest()).replace(/^\S+/, "");
    } else if (!(known?.kind === "setting" || wordlessLine.test(name))) {
      return after;
    }
    if (name === "end" && /table$/.test(this.written(rest()))) this.areItemsCode = false;
    return rest().to;
  }

  private braces(name: string, known: Command | undefined, open: number, limit: number): number {
    const { text, wording } = this;
    if (name === "verb") {
      const close = text.indexOf(`${text[open + 1]}}`, open + 2);
      if (close < 0 || close >= limit) return open;
      wording.asCode(() => {
        wording.text += text.slice(open + 2, close);
      });
      return close + 2;
    }
    const isLink = /^(?:[xu]?ref|pxref|url|link|image)$/.test(name);
    const call = callAt(text, open, limit, isLink ? 5 : 1);
    if (!call || wordlessBraces.has(name)) return call?.end ?? open;
    const inside = call.args[0] as Span;
    if (isLink) this.link(name, call.args);
    else if (codeStyles.test(name)) wording.asCode(() => this.read(inside));
    else if (name === "U")
      wording.text += String.fromCodePoint(
        Math.min(0x10ffff, Math.abs(Number.parseInt(this.written(inside), 16)) || 32),
      );
    else if (inside.from === inside.to && known?.kind !== "style") wording.text += name;
    else {
      if (name === "footnote") wording.text += " ";
      this.read(inside);
    }
    return call.end;
  }

  private link(name: string, args: readonly Span[]): void {
    const { wording } = this;
    const [target, second, third, fourth, fifth] = args.map((span) =>
      span.from < span.to ? span : undefined,
    );
    if (name.endsWith("xref")) wording.text += " see ";
    const kind = name === "image" ? "picture" : name.startsWith("u") ? "url" : "reference";
    const manual = kind === "reference" ? this.written(name === "link" ? second : fourth) : "";
    const label = {
      picture: undefined,
      url: third ?? second,
      reference: third ?? (name === "link" ? undefined : second),
    }[kind];
    if (target) this.target({ kind, manual }, target, !label);
    for (const span of [label, kind === "picture" ? fourth : target ? undefined : fifth]) {
      wording.text += span ? " " : "";
      if (span) this.read(span);
    }
  }

  private target({ kind, manual }: Pick<Fixture, "kind" | "manual">, place: Span, isShown: boolean): void {
    const target = this.written(place);
    this.wording.fix({ kind, ...place, key: `${manual}:${target}`, target, manual }, () => {
      if (isShown) this.read(place);
    });
  }

  private macro({ parameters, shown, text, link }: MacroSense, after: number, limit: number): number {
    const { wording } = this;
    wording.text += text;
    if (parameters === 0) return after;
    const open = after + (/^[ \t]*(?=\{)/.exec(this.text.slice(after, after + 9))?.[0].length ?? 0);
    const end = this.lineEnd(after, limit);
    const call =
      this.text[open] === "{"
        ? callAt(this.text, open, limit, parameters)
        : { args: [{ from: after, to: end }], end };
    if (!call) return after;
    const linked = link && call.args[link.argument];
    if (linked) {
      const isShown = shown.some(({ argument }) => argument === link.argument);
      this.target(link, trimmed(this.text, linked.from, linked.to), isShown);
    }
    for (const { argument, isCode } of shown) {
      const span = call.args[argument];
      if (!span || span === linked) continue;
      if (parameters > 1) wording.text += " ";
      if (isCode) wording.asCode(() => this.read(span));
      else this.read(span);
    }
    return call.end;
  }
}

export function texinfoWording(section: Section, vocabulary: Vocabulary): Wording {
  const reader = new Reader(section, vocabulary);
  reader.read(section);
  return reader.wording;
}
