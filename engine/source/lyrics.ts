/** A score's lyrics as text, found without running it. */
import { type Item, isCommand, itemsOf } from "./statements.js";

const hyphen = / ?--(?: --)* ?/g;
const opensLyrics = /^(?:lyricmode|lyrics|addlyrics|lyricsto)$/;

/** The index of the last item of a command whose arguments are no syllables. */
function endOfCommand(items: readonly Item[], start: number): number {
  const after = (isEnd: (item: Item) => boolean): number => {
    const found = items.findIndex((item, index) => index > start && isEnd(item));
    return found < 0 ? items.length : found;
  };
  const command = items[start];
  if (isCommand(command, /^(?:set|override)$/)) {
    const value = after(({ text }) => text === "=") + 1;
    return isCommand(items[value], /^markup$/) ? endOfMarkup(items, value) : value;
  }
  if (!isCommand(command, /^(?:revert|unset|repeat|tweak|bar|new|context|tag)$/)) return start;
  let end = start + 1;
  while (items[end + 1]?.isJoined && items[end + 1]?.kind === "word") end++;
  return end;
}

function endOfMarkup(items: readonly Item[], start: number): number {
  let end = start;
  while (items[end]?.kind === "command" || items[end]?.kind === "scheme") end++;
  return end;
}

function syllablesOf(items: readonly Item[]): string[] {
  const syllables: string[] = [];
  for (let index = 0; index < items.length; index = endOfCommand(items, index) + 1) {
    const { kind, text, items: inner } = items[index] as Item;
    if (kind === "block") syllables.push(...syllablesOf(inner));
    else if (/^(?:word|string)$/.test(kind) && (text === "--" || /\p{L}/u.test(text))) syllables.push(text);
  }
  return syllables;
}

/** With their hyphens. */
function versesIn(items: readonly Item[]): string[] {
  let isLyrics = false;
  return items.flatMap((item, index) => {
    if (item.kind === "command" && !/^(?:new|context|with)$/.test(item.text))
      isLyrics = opensLyrics.test(item.text);
    if (item.kind !== "block" || isCommand(items[index - 1], /^with$/)) return [];
    if (!isLyrics) return versesIn(item.items);
    isLyrics = false;
    return [syllablesOf(item.items).join(" ")];
  });
}

/** Each block of lyrics once, in the order of the source, with its syllables joined to words. */
export function lyricsIn(source: string): string[] {
  const verses = versesIn(itemsOf(source)).map((verse) =>
    verse
      .replace(hyphen, "")
      .replace(/[\s_~]+/g, " ")
      .trim(),
  );
  return [...new Set(verses)].filter(Boolean);
}

/** The words that the lyrics have in several syllables. */
export function hyphenatedWords(source: string): string[] {
  const verses = source.includes("--") ? versesIn(itemsOf(source)) : [];
  return verses
    .flatMap((verse) => verse.replace(hyphen, "--").split(/[\s_~]+/))
    .filter((word) => word.includes("--"))
    .map((word) => word.replace(hyphen, ""));
}
