/** Whether two wordings tell a reader the same. */
import { type Fixture, type Wording, wordsIn } from "./Wording.js";

/** A wording, less some fixtures that are accounted for. */
export type Side = [Wording, without: readonly Pick<Fixture, "shown">[]];

interface Token {
  text: string;
  isCode: boolean;
}

const ideograph = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}`;
/** A word, a number with its sign, or any other character. Where no spaces part the words, each character is one. */
export const tokenPattern = new RegExp(
  String.raw`(?:(?<!\S)[-−](?=\d))?(?:(?![${ideograph}])[\p{L}\p{N}\p{M}])+|\S`,
  "gu",
);
/** Each language has its own rules for these, so outside code they say nothing to a translator. */
const punctuation = /[.,;:!?()[\]{}"'`‘’“”„«»‹›/…•\-–—、。]/g;

/** What is left of a word or token when its spelling does not count; "" for punctuation. */
export function essenceOf(text: string): string {
  if (/^\w+$/.test(text)) return text.toLowerCase();
  return text
    .replace(/^-(?=\d)/, "−")
    .replace(punctuation, "")
    .normalize()
    .toLowerCase();
}

/** Reads a side word by word. */
class Cursor {
  readonly text: string;
  at = 0;
  private readonly code: Wording["code"];
  private stretch = 0;

  constructor([wording, without]: Side) {
    this.text = wording.textWithout(without);
    this.code = wording.code;
  }

  /** The next word, if there is one, and the punctuation before it. */
  next(): { word?: Token; gap: Token[] } {
    const { text, code } = this;
    const gap: Token[] = [];
    tokenPattern.lastIndex = this.at;
    for (let match = tokenPattern.exec(text); match; match = tokenPattern.exec(text)) {
      while ((code[this.stretch]?.to ?? Infinity) <= match.index) this.stretch++;
      const token = { text: match[0], isCode: (code[this.stretch]?.from ?? Infinity) <= match.index };
      this.at = tokenPattern.lastIndex;
      if (!essenceOf(token.text)) gap.push(token);
      else {
        tokenPattern.lastIndex = 0;
        return { word: token, gap };
      }
    }
    return { gap };
  }
}

/** Most of two versions is the same letter for letter. Both go on to the end of the last word in which it is. */
function skipCommon(old: Cursor, now: Cursor): void {
  let common = 0;
  for (
    let step = 0, last = 0;
    old.text.charCodeAt(old.at + step) === now.text.charCodeAt(now.at + step);
    step++
  ) {
    const code = old.text.charCodeAt(old.at + step);
    if (code <= 32 && last >= 97 && last <= 122) common = step;
    last = code;
  }
  old.at += common;
  now.at += common;
}

/** Punctuation may enter or leave code, as in `@code{c}'` and `@code{c'}`, but what is code must stay. */
function keepsCode(gap: readonly Token[], other: readonly Token[]): boolean {
  let next = 0;
  return gap.every(({ text, isCode }) => {
    if (isCode) next = other.findIndex((one, index) => index >= next && one.text === text) + 1;
    return !isCode || next > 0;
  });
}

/** Whether one word is the other written apart or with a hyphen. That reads on to its end. */
function areJoined(old: Cursor, was: string, now: Cursor, is: string): boolean {
  if (was.length > is.length) return areJoined(now, is, old, was);
  if (was === is || !is.startsWith(was) || /\d/.test(is)) return was === is;
  const { word, gap } = old.next();
  const isCompound = word && !word.isCode && gap.every(({ text }) => text === "-");
  return Boolean(isCompound) && areJoined(old, was + essenceOf(word?.text ?? ""), now, is);
}

export function sameWords(before: Side, after: Side): boolean {
  const [old, now] = [new Cursor(before), new Cursor(after)];
  for (;;) {
    skipCommon(old, now);
    const [{ word: was, gap }, { word: is, gap: other }] = [old.next(), now.next()];
    if (!keepsCode(gap, other) || !keepsCode(other, gap)) return false;
    if (!was || !is) return was === is;
    if (was.text === is.text) continue;
    const [one, two] = [essenceOf(was.text), essenceOf(is.text)];
    if (was.isCode || is.isCode ? was.isCode === is.isCode || one !== two : !areJoined(old, one, now, two))
      return false;
  }
}

/** How many of today's words the old text lacks. */
export function newWords(before: Side, after: Side): number {
  const [old = [], now = []] = [before, after].map(([wording, without]) =>
    wordsIn(wording.textWithout(without)),
  );
  const surplus = (some: readonly string[], others: readonly string[]): [string[], string[]] => {
    const counts = new Map<string, number>();
    for (const word of others) counts.set(word, (counts.get(word) ?? 0) + 1);
    const take = (word: string): boolean => {
      const left = counts.get(word) ?? 0;
      if (left > 0) counts.set(word, left - 1);
      return left > 0;
    };
    return [some.filter((word) => !take(word)), others.filter(take)];
  };
  // Most words are spelled as they were, and need no closer look.
  const [come, gone] = surplus(now, old);
  return surplus(come.map(essenceOf), gone.map(essenceOf))[0].length;
}
