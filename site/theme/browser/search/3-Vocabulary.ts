/** The manuals' words that a typed one may mean, each with its likeness from 0 to 1. */
type Forms = Map<string, number>;

const likeness = { same: 1, inflected: 0.85, completed: 0.7, derived: 0.4, part: 0.4 };
const shortestStem = 3;
const longestEnding = 4;
/** Two endings make forms of one word, or related words, if such a share of the vocabulary is found with both. */
const leastShare = { inflected: 0.01, derived: 0.003 };
/** A word of this length that one text has and no heading may be its author's own typo. */
const shortestSuspect = 7;

/** How many letters must be added, dropped, changed or swapped with a neighbour. */
function slipsBetween(a: string, b: string): number {
  let [older, old]: [number[], number[]] = [[], Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = Math.min(
        Number(old[j]) + 1,
        Number(row[j - 1]) + 1,
        Number(old[j - 1]) + Number(a[i - 1] !== b[j - 1]),
        isSwap ? Number(older[j - 2]) + 1 : Infinity,
      );
    }
    [older, old] = [old, row];
  }
  return Number(old[b.length]);
}

/** A character of such a script says as much as a short word. */
function isDense(word: string): boolean {
  return /^[\p{scx=Han}\p{scx=Hira}\p{scx=Kana}\p{sc=Hangul}]/u.test(word);
}

/** The search learns a language's endings and spelling from the words of the manuals. */
class Vocabulary {
  readonly fillers: ReadonlySet<string>;
  /** In how many sections' texts each word is, and in how many sections' headings or index entries. */
  private readonly counts = new Map<string, { texts: number; phrases: number }>();
  private readonly endings = new Map<string, number>();
  private readonly known = new Map<string, Forms>();

  constructor(manuals: readonly Manual[]) {
    this.fillers = new Set(manuals.flatMap(({ fillers }) => [...fillers]));
    const countsOf = (word: string): { texts: number; phrases: number } => {
      const counts = this.counts.get(word) ?? { texts: 0, phrases: 0 };
      this.counts.set(word, counts);
      return counts;
    };
    for (const { places, sections } of manuals) {
      for (const [word, { length }] of places) countsOf(word).texts += length;
      for (const { title, entries } of sections)
        for (const word of new Set([title, ...entries].flatMap((phrase) => phrase.words)))
          countsOf(word).phrases++;
    }
  }

  /** Summed over the forms, each by its likeness. */
  spreadOf(forms: Forms): { texts: number; phrases: number } {
    const sum = { texts: 0, phrases: 0 };
    for (const [word, like] of forms)
      for (const kind of ["texts", "phrases"] as const)
        sum[kind] += (this.counts.get(word)?.[kind] ?? 0) * like ** 2;
    return sum;
  }

  formsOf(typed: string): Forms {
    const forms = this.known.get(typed) ?? new Map();
    if (!this.known.has(typed))
      for (const word of this.counts.keys()) {
        const like = this.likenessOf(typed, word);
        if (like) forms.set(word, like);
      }
    this.known.set(typed, forms);
    return forms;
  }

  /**
   * The typed word if the manuals have it in some form. Otherwise what it most likely stands for: a word one slip
   * away, the two words that it is made of, or a word two slips away. Failing that, nothing.
   */
  corrected(typed: string): string {
    if (isDense(typed) || this.fillers.has(typed)) return typed;
    const forms = [...this.formsOf(typed).keys()];
    if (forms.length > 0) {
      const isSuspect = typed.length >= shortestSuspect && forms.every((form) => this.importanceOf(form) < 2);
      const rival = isSuspect && !/\d/.test(typed) && this.nearest(typed, 1);
      return rival && this.importanceOf(rival) >= 10 ? rival : typed;
    }
    // One digit makes another number, and a short word is one slip from too many.
    if (typed.length < 4 || /\d/.test(typed)) return "";
    return (
      this.nearest(typed, 1) ??
      this.parted(typed, 4) ??
      this.nearest(typed, Math.min(2, typed.length / 3)) ??
      this.parted(typed, 3) ??
      ""
    );
  }

  private likenessOf(typed: string, word: string): number {
    if (word === typed) return likeness.same;
    let stem = 0;
    while (stem < typed.length && typed[stem] === word[stem]) stem++;
    const isShort = Math.max(typed.length, word.length) - stem <= longestEnding;
    const byEnding =
      stem >= shortestStem && isShort ? this.likenessOfEndings(typed.slice(stem), word.slice(stem)) : 0;
    return Math.max(byEnding, this.likenessAsPart(typed, word));
  }

  private likenessAsPart(typed: string, word: string): number {
    if (!word.includes(typed)) return 0;
    if (isDense(typed)) return likeness.completed;
    // What is no word by itself, the reader has not finished typing.
    if (word.startsWith(typed) && this.importanceOf(typed) < 2) return likeness.completed;
    // As in a German compound, or a name such as NoteHead.
    return typed.length > 4 || (typed.length === 4 && (word.startsWith(typed) || word.endsWith(typed)))
      ? likeness.part
      : 0;
  }

  /** In English, "hide" is much like "hiding", since hundreds of words are found with both "e" and "ing". */
  private likenessOfEndings(one: string, other: string): number {
    const key = `${one} ${other}`;
    if (!this.endings.has(key)) {
      const [long, short] = one.length > other.length ? [one, other] : [other, one];
      let stems = 0;
      for (const word of this.counts.keys())
        if (word.endsWith(long) && word.length - long.length > shortestStem)
          stems += Number(this.counts.has(word.slice(0, -long.length) + short));
      const kind = (["inflected", "derived"] as const).find(
        (one) => stems >= Math.max(2, leastShare[one] * this.counts.size),
      );
      this.endings.set(key, kind ? likeness[kind] : 0);
    }
    return this.endings.get(key) ?? 0;
  }

  private importanceOf(word: string): number {
    const { texts = 0, phrases = 0 } = this.counts.get(word) ?? {};
    return texts + 5 * phrases;
  }

  private nearest(typed: string, mostSlips: number): string | undefined {
    // Few people get the first letter wrong.
    const chance = (word: string): number => this.importanceOf(word) * (word[0] === typed[0] ? 10 : 1);
    return [...this.counts.keys()]
      .filter(
        (word) => Math.abs(word.length - typed.length) <= mostSlips && slipsBetween(typed, word) <= mostSlips,
      )
      .sort((a, b) => chance(b) - chance(a))[0];
  }

  private parted(typed: string, shortest: number): string | undefined {
    let [best, parts]: [number, string?] = [0];
    for (let cut = shortest; cut <= typed.length - shortest; cut++) {
      const halves = [typed.slice(0, cut), typed.slice(cut)];
      const importance = Math.min(...halves.map((half) => this.importanceOf(half)));
      if (importance > best) [best, parts] = [importance, halves.join(" ")];
    }
    return parts;
  }
}
