import { existsSync, readFileSync } from "node:fs";

type Key =
  | "name"
  | "contents"
  | "shortContents"
  | "next"
  | "previous"
  | "up"
  | "footnotes"
  | "See"
  | "see"
  | "seeAlso"
  | "page"
  | "inManual"
  | "chapter"
  | "appendix"
  | "search"
  | "noResults"
  | "searchedFor"
  | "searchNotLoaded"
  | "allManuals"
  | "manuals"
  | "language"
  | "theme"
  | "copy"
  | "copied"
  | "source"
  | "play"
  | "speed"
  | "notLoaded"
  | "example"
  | "examplesOfUse"
  | "notEngraved"
  | "outdated"
  | "untranslated"
  | "readOriginal"
  | "split"
  | "big"
  | "skip"
  | "titleIndex"
  | "composerIndex"
  | "version";

/** The words that Partbook adds to a manual. `{}` marks a gap. The translations in `words/` are model-written. */
export type Words = Record<Key, string>;

const loaded = new Map<string, Words>();

/** A tag fit for `lang` attributes and `Intl`, such as `pt-BR` for `pt_BR`. */
export function languageTag(language: string): string {
  try {
    return Intl.getCanonicalLocales(language.replaceAll("_", "-"))[0] ?? "en";
  } catch {
    return "en";
  }
}

export function baseLanguage(language: string): string {
  return languageTag(language).replace(/-.*/, "");
}

function load(language: string): Words {
  const own = new URL(`words/${baseLanguage(language)}.json`, import.meta.url);
  const read = (file: URL): Words => JSON.parse(readFileSync(file, "utf8"));
  const words = { ...read(new URL("words/en.json", import.meta.url)), ...(existsSync(own) && read(own)) };
  if (existsSync(own) && baseLanguage(language) === language) return words;
  const tag = languageTag(language);
  return { ...words, name: new Intl.DisplayNames(tag, { type: "language" }).of(tag) ?? language };
}

/** English words for a language that has none. */
export function wordsFor(language: string): Words {
  const words = loaded.get(language) ?? load(language);
  loaded.set(language, words);
  return words;
}

/** Fills a phrase's gaps in order; `text` makes the rest of the phrase into the same kind of thing. */
export function fill<Part>(phrase: string, gaps: readonly Part[][], text: (value: string) => Part): Part[] {
  return phrase
    .split("{}")
    .flatMap((value, index) => [...(value ? [text(value)] : []), ...(gaps[index] ?? [])]);
}
