import { readSectionMark, type SectionMark } from "../sectionMark.js";

export interface Span {
  from: number;
  to: number;
}

/** A stretch that is the same in every language, unless a translator has changed it. */
export interface Keyed extends Span {
  /** Its source without what does not count as a change. */
  key: string;
}

export interface Section extends Span {
  /** What its offsets count in: the whole file, or a snippet's title and description. */
  text: string;
  syntax: "texinfo" | "markdown" | "html" | "music";
  /** "" for what stands before the first node. */
  name: string;
  /** The original's name, with a number if the file has it twice, as in two conditionals. */
  id: string;
  translationOf?: string;
  mark?: SectionMark;
  /** Where those three are written, and `@untranslated`. */
  places: { name?: Span; translationOf?: Span; mark?: Span; untranslated?: Span };
  line: number;
  lastLine: number;
  /** Where the line after its `@node` and title starts. */
  bodyStart: number;
  /** Comments, music and the `@node` line. */
  unseen: Span[];
  music: Example[];
}

export function squeezed(text: string): string {
  return text.replace(/\s\s+|[^\S ]/g, " ").trim();
}

/** An example may gain or lose its `\version`, and be laid out anew. */
function musicKey(text: string): string {
  return squeezed(
    text
      .replace(/\\version\s*"[\d.]+"/g, "")
      .replace(/^(@lilypond\w*)\s*(?:\[([^\]]*)\])?/, (_, command: string, options = "") =>
        [command, ...options.split(",").map(squeezed).sort(), ""].join(" "),
      )
      .replace(/[{}]/g, " $& "),
  );
}

/** Few are ever compared, so the key is made when it is asked for. */
class Example implements Keyed {
  private known: string | undefined;

  constructor(
    readonly from: number,
    readonly to: number,
    readonly source: string,
  ) {}

  get key(): string {
    this.known ??= musicKey(this.source);
    return this.known;
  }
}

/** Collects the sections of a text that is read from start to end. */
export class Cutter {
  private readonly sections: Section[] = [];
  private line = 1;

  constructor(
    private readonly text: string,
    private readonly syntax: Section["syntax"],
  ) {
    this.start("", 0, 0);
  }

  get current(): Section {
    return this.sections.at(-1) as Section;
  }

  skip(from: number, to: number): void {
    this.current.unseen.push({ from, to });
  }

  comment(from: number, to: number): void {
    this.skip(from, to);
    const mark = readSectionMark(this.text.slice(from, to));
    if (!mark) return;
    this.current.mark = mark;
    this.current.places.mark = { from, to };
  }

  music(from: number, to: number, source = this.text.slice(from, to)): void {
    this.skip(from, to);
    this.current.music.push(new Example(from, to, source));
  }

  start(name: string, from: number, bodyStart: number): void {
    const { text, syntax } = this;
    const last = this.sections.at(-1);
    for (let at = text.indexOf("\n", last?.from); at >= 0 && at < from; at = text.indexOf("\n", at + 1))
      this.line++;
    if (last) Object.assign(last, { to: from, lastLine: this.line - 1 });
    this.sections.push({
      text,
      syntax,
      name,
      id: name,
      places: {},
      from,
      to: text.length,
      line: this.line,
      lastLine: Number.MAX_SAFE_INTEGER,
      bodyStart,
      unseen: [],
      music: [],
    });
  }

  finish(): Section[] {
    const taken = new Set<string>();
    for (const section of this.sections) {
      const wanted = section.translationOf ?? section.name;
      section.id = wanted;
      for (let count = 2; taken.has(section.id); count++) section.id = `${wanted} ${count}`;
      taken.add(section.id);
    }
    return this.sections;
  }
}
