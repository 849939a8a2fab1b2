/** A heading or an index entry. */
interface Phrase {
  text: string;
  words: string[];
  /** Each word joined to the next, since "note head" is also written as one. */
  pairs: string[];
  /** How many of its words are no fillers. */
  subjects: number;
}

interface Section {
  index: SearchIndex;
  manual: Manual;
  number: number;
  url: string;
  title: Phrase;
  entries: Phrase[];
  parent: Section | undefined;
  /** Of its text, in characters. */
  length: number;
  /** It is news, credits or the like. */
  isLast: boolean;
}

function phraseOf(text: string, fillers: ReadonlySet<string>): Phrase {
  const own = wordsIn(text);
  return {
    text,
    words: own,
    pairs: own.slice(1).map((word, before) => own[before] + word),
    subjects: own.filter((word) => !fillers.has(word)).length || own.length,
  };
}

/** One manual's index, ready to be asked. */
class Manual {
  readonly sections: Section[] = [];
  readonly isGenerated: boolean;
  readonly fillers: ReadonlySet<string>;
  readonly textsPerFile: number | undefined;
  /** By word, with a number for each section whose text has it. */
  readonly places: Map<string, number[]>;
  private readonly mostUses: number;

  constructor(index: SearchIndex, terms: readonly SectionTerms[], text: FullText | undefined) {
    this.fillers = new Set(text?.fillers);
    for (const [number, [url, title, entries]] of terms.entries()) {
      const parent = this.sections[text?.parents[number] ?? -1];
      this.sections.push({
        index,
        manual: this,
        number,
        url,
        title: phraseOf(title, this.fillers),
        entries: entries.map((entry) => phraseOf(entry, this.fillers)),
        parent,
        length: text?.lengths[number] ?? 0,
        isLast: Boolean(parent?.isLast || text?.last.includes(number)),
      });
    }
    this.isGenerated = text?.isGenerated ?? false;
    this.textsPerFile = text?.textsPerFile;
    this.mostUses = text?.mostUses ?? 1;
    this.places = new Map(text?.words.map((list) => [list[0], list.slice(1) as number[]]));
  }

  /** The sections whose text has the word, and how often. */
  *uses(word: string): Generator<[Section, number]> {
    let number = -1;
    for (const place of this.places.get(word) ?? []) {
      number += Math.floor(place / this.mostUses);
      yield [this.sections[number] as Section, (place % this.mostUses) + 1];
    }
  }
}
