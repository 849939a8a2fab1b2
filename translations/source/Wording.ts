import { type Keyed, type Span, squeezed } from "./Cutter.js";

/** A part of a section that no translator need write: a link's target, a block of code, a picture, a title's level. */
export interface Fixture extends Keyed {
  kind: "reference" | "url" | "code" | "picture" | "level" | "menu" | "include";
  /** What it shows, in the wording's text. */
  shown: Span;
  /** Of a reference: its node, and the manual if it names one. */
  target?: string;
  manual?: string;
}

/** It starts with a digit, or in the ranges that hold the letters; a test for letters takes several times as long. */
const word = /[A-Za-z\d\u00c0-\u1fff\u2c00-\u2dff\u3040-\ud7ff\uf900-\ufdff]\S*/g;

/** A section as a reader sees it. */
export class Wording {
  text = "";
  /** The stretches of the text in which case and punctuation count, in order. */
  readonly code: Span[] = [];
  readonly fixtures: Fixture[] = [];
  private count: number | undefined;

  get words(): number {
    if (this.count === undefined) for (this.count = 0; word.test(this.text); ) this.count++;
    return this.count;
  }

  /** The text below the title. */
  get body(): string {
    const title = this.fixtures.find(({ kind }) => kind === "level");
    return this.text.slice(title?.shown.to);
  }

  /** All that `write` adds is code. */
  asCode(write: () => void): void {
    const [from, count] = [this.text.length, this.code.length];
    write();
    this.code.length = count;
    this.code.push({ from, to: this.text.length });
  }

  /** All that `write` adds is what the fixture shows. */
  fix({ kind, from, to, key, target, manual }: Omit<Fixture, "shown">, write?: () => void): void {
    const shown = { from: this.text.length, to: 0 };
    this.fixtures.push({ kind, from, to, key, target, manual, shown });
    write?.();
    shown.to = this.text.length;
  }

  /** With spaces in place of what these fixtures show. */
  textWithout(fixtures: readonly Pick<Fixture, "shown">[]): string {
    return fixtures.reduce(
      (text, { shown: { from, to } }) => text.slice(0, from) + " ".repeat(to - from) + text.slice(to),
      this.text,
    );
  }
}

export function wordsIn(text: string): string[] {
  return text.match(word) ?? [];
}

export function codeKey(source: string): string {
  return squeezed(source.replace(/\\version\s*"[\d.]+"/g, ""));
}

const entities: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', nbsp: " " };
const inlineTag = /^<\/?(?:a|b|i|u|em|strong|code|kbd|samp|tt|var|span|small|sub|sup)\b/i;

/** Of a tag, a reader sees only the attributes that hold words. */
export function textOfHtml(html: string): string {
  return html
    .replace(/<!--[\s\S]*?-->|<(script|style)\b[\s\S]*?<\/\1>/gi, " ")
    .replace(/<[^<>]*>/g, (tag) => {
      const values = [...tag.matchAll(/\s(?:alt|title|placeholder|value)="([^"]*)"/g)].map(
        ([, value]) => value,
      );
      return values.length || !inlineTag.test(tag) ? ` ${values.join(" ")} ` : "";
    })
    .replace(/&(\w+);/g, (all, name: string) => entities[name] ?? all);
}
