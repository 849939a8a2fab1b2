/** The kinds of admonitions that GitHub, MkDocs, Docusaurus, Starlight, MyST and mdbook-admonish have. */

import { titleFromName } from "../document/fileNames.js";
import type { Tone } from "../document/tree.js";
import { baseLanguage } from "../document/words.js";

const kinds: Partial<Record<Tone, string>> = {
  note: "note info todo abstract summary tldr seealso question help faq",
  tip: "tip hint success check done",
  important: "important example",
  warning: "warning attention",
  danger: "caution danger error failure fail missing bug",
  plain: "quote cite details admonition tab",
};

const tones = new Map(
  Object.entries(kinds).flatMap(([tone, names]) => names.split(" ").map((name) => [name, tone as Tone])),
);

/** GitHub's five, whose names an author cannot choose. The translations are model-written. */
const titles: Record<string, string> = {
  en: "Note|Tip|Important|Warning|Caution",
  ar: "ملاحظة|نصيحة|مهم|تحذير|تنبيه",
  ca: "Nota|Consell|Important|Avís|Precaució",
  cs: "Poznámka|Tip|Důležité|Varování|Pozor",
  de: "Hinweis|Tipp|Wichtig|Warnung|Vorsicht",
  es: "Nota|Consejo|Importante|Advertencia|Precaución",
  fr: "Note|Astuce|Important|Avertissement|Attention",
  he: "הערה|עצה|חשוב|אזהרה|זהירות",
  hu: "Megjegyzés|Tipp|Fontos|Figyelmeztetés|Vigyázat",
  it: "Nota|Suggerimento|Importante|Avviso|Attenzione",
  ja: "注記|ヒント|重要|警告|注意",
  nl: "Opmerking|Tip|Belangrijk|Waarschuwing|Let op",
  pt: "Nota|Dica|Importante|Aviso|Cuidado",
  tr: "Not|İpucu|Önemli|Uyarı|Dikkat",
  zh: "注释|提示|重要|警告|注意",
};

/** Undefined if the word is no known kind. */
export function toneOf(kind: string): Tone | undefined {
  return tones.get(kind.toLowerCase());
}

/** For a box to which its author gave no title. */
export function usualTitle(kind: string, language: string): string {
  const index = titles.en?.toLowerCase().split("|").indexOf(kind.toLowerCase()) ?? -1;
  return titles[baseLanguage(language)]?.split("|")[index] ?? titleFromName(kind.toLowerCase());
}
