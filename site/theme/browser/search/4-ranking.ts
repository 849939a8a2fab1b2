/** A word of the query. The weights of all add up to 1. */
interface Term {
  forms: Forms;
  weight: number;
  /** By section, how often its text has the word in any form, and the likeness of the best. */
  uses: Map<Section, { count: number; like: number }>;
}

interface Match {
  section: Section;
  score: number;
  /** The share of the query's weight that the section has anywhere. */
  coverage: number;
  /** Those that fit the query, the best first. */
  entries: Phrase[];
}

/** What each kind of evidence adds to a score, at most. */
const worth = { text: 1.6, named: 0.6, above: 0.25, phrase: 1.3, morePhrases: 0.6, literal: 0.3 };
/** A heading says what all of a section is about, and an index entry what one paragraph is. */
const entryFactor = 0.85;
const leastCoverage = 0.45;
/** In characters. A use of a word counts less in a text that is longer. */
const usualLength = 2500;
/** Among this many index entries, one that happens to have a word says half as much. */
const manyEntries = 250;
const ownManualFactor = 1.1;
/** A manual that a program has written lists things, where the others explain them. */
const generatedFactor = 0.8;
/** Each hit lowers the later ones of its manual, so that one manual's many similar titles do not hide the others. */
const repeatFactor = 0.9;
const mostHits = 20;

/** A rare word weighs more, and so does one that authors put in headings and index entries. */
function termsOf(query: string, manuals: readonly Manual[], vocabulary: Vocabulary): Term[] {
  const all = manuals.reduce((sum, { sections }) => sum + sections.length, 0);
  const typed = [...new Set(wordsIn(query))];
  // In a name such as `make-moment` or `\with`, no word is a filler.
  const inNames = wordsIn(
    query
      .split(" ")
      .filter((chunk) => /[\\@_.-]\p{L}/u.test(chunk))
      .join(" "),
  );
  const subjects = typed.filter((word) => inNames.includes(word) || !vocabulary.fillers.has(word));
  const terms = (subjects.length > 0 ? subjects : typed).map((word): Term => {
    const forms = vocabulary.formsOf(word);
    const { texts, phrases } = vocabulary.spreadOf(forms);
    const uses: Term["uses"] = new Map();
    for (const manual of manuals)
      for (const [form, like] of forms)
        for (const [section, count] of manual.uses(form)) {
          const other = uses.get(section) ?? { count: 0, like: 0 };
          uses.set(section, { count: other.count + count * like, like: Math.max(other.like, like) });
        }
    const rarity = Math.log(1 + all / Math.max(1, texts, phrases));
    return { forms, uses, weight: rarity * Math.min(1, 0.4 + (4 * phrases) / (texts + 1)) };
  });
  const total = terms.reduce((sum, { weight }) => sum + weight, 0);
  return terms.map((term) => ({ ...term, weight: term.weight / total }));
}

function likenessIn({ words: own, pairs }: Phrase, { forms }: Term): number {
  let best = 0;
  for (const word of own) best = Math.max(best, forms.get(word) ?? 0);
  for (const pair of pairs)
    if ((forms.get(pair) ?? 0) >= likeness.inflected) return Math.max(best, likeness.inflected);
  return best;
}

/** 1 if the phrase has all of the query and nothing else. */
function fitOf(phrase: Phrase, terms: readonly Term[]): number {
  const found = terms.reduce((sum, term) => sum + term.weight * likenessIn(phrase, term), 0);
  if (found === 0) return 0;
  const isAsked = (word = ""): boolean => terms.some(({ forms }) => forms.has(word));
  const asked = phrase.words.filter(
    (word, place) => isAsked(word) || isAsked(phrase.pairs[place]) || isAsked(phrase.pairs[place - 1]),
  );
  return found ** 1.5 * (0.4 + 0.6 * Math.min(1, asked.length / phrase.subjects));
}

/** What a section counts for, whatever the query. */
function standingOf({ index, manual }: Section): number {
  return (
    (manual.isGenerated ? generatedFactor : 1) *
    (index.manual === document.body.dataset.manual ? ownManualFactor : 1)
  );
}

function matchOf(section: Section, query: string, terms: readonly Term[]): Match {
  const { title, parent, length } = section;
  const focus = 1 / (1 + section.entries.length / manyEntries);
  let [score, coverage] = [0, 0];
  for (const term of terms) {
    const { count, like } = term.uses.get(section) ?? { count: 0, like: 0 };
    const inText = (like * count) / (count + 2 + length / usualLength);
    const inTitle = likenessIn(title, term);
    const inEntries = section.entries.reduce((best, entry) => Math.max(best, likenessIn(entry, term)), 0);
    const named = Math.max(inTitle, inEntries * focus);
    const above = parent?.parent ? likenessIn(parent.title, term) : 0;
    score += term.weight * (worth.text * inText + worth.named * named + worth.above * above);
    const best = Math.max(like, inTitle, inEntries, terms.length > 1 ? above : 0);
    coverage += term.weight * Math.min(1, best / likeness.completed);
  }
  // Signs make no words, but `\<` and `\tuplet` are index entries as they stand.
  const isLiteral = ({ text }: Phrase): boolean => text === query && !/^[\p{L}\p{N} ]*$/u.test(query);
  const fits = section.entries
    .map((entry) => ({ entry, fit: isLiteral(entry) ? 1 : fitOf(entry, terms) }))
    .filter(({ fit }) => fit > 0.2)
    .sort((a, b) => b.fit - a.fit);
  // "staff size" and "size, staff" are one piece of evidence.
  const distinct = new Map(
    fits.toReversed().map(({ entry, fit }) => [entry.words.toSorted().join(), fit * entryFactor]),
  );
  const [best = 0, ...others] = [fitOf(title, terms), ...distinct.values()].sort((a, b) => b - a);
  const more = others.reduce((sum, fit) => sum + fit, 0);
  score += worth.phrase * best + (worth.morePhrases * more) / (more + 1);
  if (isLiteral(title) || section.entries.some(isLiteral)) [score, coverage] = [score + worth.literal, 1];
  return {
    section,
    score: score * coverage * standingOf(section),
    coverage,
    entries: fits.map(({ entry }) => entry),
  };
}

/** A snippet stands in several chapters, and is one hit. */
function isCopy({ section: a }: Match, { section: b }: Match): boolean {
  return a.manual === b.manual && a.title.text === b.title.text && a.length === b.length && a.length > 0;
}

/** News and credits come after every section that has as much of the query, unless they are asked for by name. */
function mustWait(match: Match, others: readonly Match[], terms: readonly Term[]): boolean {
  const { isLast, parent, title } = match.section;
  if (!isLast || (!parent?.isLast && fitOf(title, terms) > 0.99)) return false;
  return others.some(({ section, coverage }) => !section.isLast && coverage > match.coverage - 0.25);
}

function bestMatches(sections: readonly Section[], query: string, terms: readonly Term[]): Match[] {
  let rest = sections
    .map((section) => matchOf(section, query, terms))
    .filter(({ coverage }) => coverage >= leastCoverage);
  const chosen: Match[] = [];
  while (chosen.length < mostHits) {
    const next = rest.sort((a, b) => b.score - a.score).find((match) => !mustWait(match, rest, terms));
    if (!next) break;
    chosen.push(next);
    rest = rest.filter((match) => match !== next && !isCopy(match, next));
    for (const match of rest) if (match.section.manual === next.section.manual) match.score *= repeatFactor;
  }
  return chosen;
}
