import type { Words } from "../../engine/drawing/picture.js";

/** The most syllables that a word is looked for in. */
const longest = 12;

/** A reader searches for words, so neighbours on a line that spell one of `known` become one. */
export function joinSyllables(all: Words[], known: ReadonlySet<string>): Words[] {
  if (known.size === 0) return all;
  const lines = new Map<number, Words[]>();
  for (const words of all) {
    const height = Math.round(words[1]);
    lines.set(height, [...(lines.get(height) ?? []), words]);
  }
  return [...lines.values()].flatMap((line) => {
    const texts = line.sort(([a], [b]) => a - b).map(([, , , text]) => text);
    let next = 0;
    return line.flatMap(([x, y, size], start): Words[] => {
      if (start < next) return [];
      const spelt = (): string => texts.slice(start, next).join("");
      next = Math.min(line.length, start + longest);
      while (next > start + 1 && !known.has(spelt())) next--;
      return [[x, y, size, spelt()]];
    });
  });
}
