import type { Document, IndexPlace } from "./Document.js";
import type { IndexEntry, Inline } from "./tree.js";
import { plainText } from "./visit.js";
import { languageTag } from "./words.js";

/** A term with every place that it was entered at. */
export interface IndexItem {
  term: Inline[];
  text: string;
  key: string;
  isCode: boolean;
  places: IndexPlace[];
  sees: NonNullable<IndexEntry["see"]>[];
  children: IndexItem[];
}

export interface IndexGroup {
  letter: string;
  items: IndexItem[];
}

/** Readers look `\tuplet` up under T, and a word in quotes under its first letter. */
function sortKey(text: string): string {
  return text.replace(/^[\\@‘“„«]+(?=\p{L})/u, "");
}

function sortItems(items: IndexItem[], collator: Intl.Collator): IndexItem[] {
  for (const item of items) sortItems(item.children, collator);
  return items.sort((a, b) => collator.compare(a.key, b.key) || collator.compare(a.text, b.text));
}

/** Accents and kana marks make no letter of their own, unless the language's alphabet says so. */
function initial(key: string, tag: string, sameLetter: Intl.Collator): string {
  const [first = ""] = key.toLocaleUpperCase(tag);
  if (/\p{Script=Han}/u.test(first)) return "漢";
  if (!/\p{L}/u.test(first)) return "#";
  const [base = first] = first.normalize("NFKD");
  const letter = sameLetter.compare(base, first) === 0 ? base : first;
  return letter.replace(/[ァ-ヶ]/, (kana) => String.fromCharCode(kana.charCodeAt(0) - 0x60));
}

/** The entries that `@printindex name` shows, in the language's order. */
export function buildIndex(document: Document, name: string, language: string): IndexGroup[] {
  const { indices } = document.settings;
  const items: IndexItem[] = [];
  const byPath = new Map<string, IndexItem>();
  for (const { entry, ...place } of document.indexEntries) {
    const settings = indices.get(entry.index);
    if (settings?.target !== name) continue;
    let path = "";
    let item: IndexItem | undefined;
    for (const { children, sortAs } of entry.terms) {
      const text = plainText(children);
      const siblings: IndexItem[] = item?.children ?? items;
      path += `\n${text}`;
      item = byPath.get(path);
      if (item) continue;
      item = {
        term: children,
        text,
        key: sortKey(sortAs || text),
        isCode: settings.isCode,
        places: [],
        sees: [],
        children: [],
      };
      siblings.push(item);
      byPath.set(path, item);
    }
    if (entry.see) item?.sees.push(entry.see);
    else item?.places.push(place);
  }
  const tag = languageTag(language);
  const sameLetter = new Intl.Collator(tag, { sensitivity: "base" });
  const groups = new Map<string, IndexItem[]>([["#", []]]);
  for (const item of sortItems(items, new Intl.Collator(tag, { numeric: true }))) {
    const letter = initial(item.key, tag, sameLetter);
    if (!groups.has(letter)) groups.set(letter, []);
    groups.get(letter)?.push(item);
  }
  return [...groups]
    .map(([letter, members]) => ({ letter, items: members }))
    .filter((group) => group.items.length > 0);
}
