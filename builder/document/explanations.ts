/** Where a manual explains the names of music source. It goes by outline and indices alone, which skimming keeps. */
import type { Document, Location } from "./Document.js";
import { type Division, isUntranslated, originalName } from "./outline.js";
import { plainText } from "./visit.js";

export interface Explanation extends Location {
  /** How surely the place introduces the name, and does not only mention it. */
  score: number;
}

const scores = {
  titleHasName: 4,
  titleHasAllWords: 2,
  titleHasSomeWord: 1,
  /** For each other index entry of the section with the name's words, up to three. */
  subject: 0.25,
  inAppendix: -3,
  ofOtherMode: -8,
};

/** What a section is about. */
interface Topic {
  /** Of its title. */
  words: string[];
  stems: string[];
  /** Its index entries that are no names. */
  subjects: string[];
  isMarkup: boolean;
  isAppendix: boolean;
}

/** A name that means one thing in music and another in a markup is listed for each. */
export function explanationKey(name: string, isMarkup: boolean): string {
  return isMarkup ? `markup ${name}` : name;
}

/** `\includeTuplets` has "includ" and "tuplet". */
function stemsOf(text: string): string[] {
  const words = text.match(/\p{Lu}?\p{Ll}{3,}/gu) ?? [];
  return words.map((word) => word.toLowerCase().replace(/(?<=.{3})(?:ing|es|e|s)$/, ""));
}

function titleScore(name: string, wanted: readonly string[], { words, stems: there }: Topic): number {
  if (words.includes(name) && !/^\p{Ll}+$/u.test(name)) return scores.titleHasName;
  if (wanted.length > 0 && wanted.every((stem) => there.includes(stem))) return scores.titleHasAllWords;
  // Such as "Input modes" for \chordmode.
  const isPart = (one: string): boolean => wanted.some((stem) => stem.startsWith(one) || stem.endsWith(one));
  return there.some(isPart) ? scores.titleHasSomeWord : 0;
}

function scoreOf(name: string, topic: Topic): number {
  const { subjects, isAppendix } = topic;
  const stems = stemsOf(name);
  const related = subjects.filter(
    (subject) => stems.length > 0 && stems.every((stem) => subject.includes(stem)),
  );
  return (
    titleScore(name, stems, topic) +
    scores.subject * Math.min(3, related.length) +
    (isAppendix ? scores.inAppendix : 0)
  );
}

/** Commands are English words, so in a translation the original's name counts too. */
function topicOf(division: Division, above: Topic | undefined): Topic {
  const title = `${plainText(division.title)} ${originalName(division) ?? ""}`;
  return {
    words: title.split(/[\s,]+/),
    stems: stemsOf(title),
    subjects: [],
    isMarkup: division.depth > 0 && (above?.isMarkup || /markup/i.test(title)),
    isAppendix: above?.isAppendix || division.section?.kind === "appendix",
  };
}

/** A Markdown book has no index, but its titles name commands too. */
function namesInTitle({ title }: Division): string[] {
  const [first, second] = title;
  const isOneName = first?.type === "style" && first.name === "code" && !second;
  return isOneName ? [plainText(title)] : (plainText(title).match(/\\\p{L}+(?:-\p{L}+)*/gu) ?? []);
}

function explain(document: Document): Map<string, Explanation> {
  const topics = new Map<Division | undefined, Topic>();
  for (const division of document.divisions)
    topics.set(division, topicOf(division, topics.get(division.parent)));
  const mentions: [name: string, Location][] = [];
  for (const { entry, division, id } of document.indexEntries) {
    const [term, subentry] = entry.terms;
    const name = entry.name ?? plainText(term?.children ?? []);
    const isCode =
      document.settings.indices.get(entry.index)?.isCode ||
      term?.children[0]?.type === "style" ||
      /^\\|^.+[A-Z]/.test(name);
    if (isCode && !subentry && !entry.see && !name.includes(" ")) mentions.push([name, { division, id }]);
    else topics.get(division)?.subjects.push(name.toLowerCase());
  }
  for (const division of document.divisions)
    for (const name of namesInTitle(division)) mentions.push([name, document.locate(division)]);

  const best = new Map<string, Explanation>();
  const offer = (key: string, place: Location, score: number): void => {
    if (score > (best.get(key)?.score ?? -Infinity)) best.set(key, { ...place, score });
  };
  for (const [name, place] of mentions.filter(([, { division }]) => !isUntranslated(division))) {
    const topic = topics.get(place.division) as Topic;
    const score = scoreOf(name, topic);
    const isOfMarkup = topic.isMarkup && name.startsWith("\\") && !/markup/i.test(name);
    offer(explanationKey(name, false), place, score + (isOfMarkup ? scores.ofOtherMode : 0));
    if (isOfMarkup) offer(explanationKey(name, true), place, score);
  }
  return best;
}

const known = new WeakMap<Document, Map<string, Explanation>>();

/** By `explanationKey`. Of places that are alike in all else, the first introduces the name. */
export function explanationsOf(document: Document): Map<string, Explanation> {
  if (!known.has(document)) known.set(document, explain(document));
  return known.get(document) as Map<string, Explanation>;
}
