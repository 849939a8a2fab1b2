import { wordsIn } from "./wordsIn.js";

/** More uses of a word in one section count as this many. */
export const mostUses = 16;

/**
 * Each word with the texts that have it. For each of those there is one number: `mostUses` times its distance from
 * the last one, plus its uses of the word beyond the first.
 */
export function invert(texts: readonly string[]): [word: string, ...places: number[]][] {
  const words = new Map<string, { last: number; places: number[] }>();
  const listFor = (word: string): { last: number; places: number[] } => {
    const list = words.get(word) ?? { last: -1, places: [] };
    words.set(word, list);
    return list;
  };
  // Most of what stands between two spaces has been seen before, and is not cut again.
  const chunks = new Map<string, ReturnType<typeof listFor>[]>();
  for (const [number, text] of texts.entries())
    for (const chunk of text.split(" ")) {
      let lists = chunks.get(chunk);
      if (!lists) {
        lists = wordsIn(chunk).map(listFor);
        chunks.set(chunk, lists);
      }
      for (const list of lists) {
        const { last, places } = list;
        const place = places.at(-1) ?? 0;
        if (last !== number) places.push((number - last) * mostUses);
        else if ((place + 1) % mostUses) places[places.length - 1] = place + 1;
        list.last = number;
      }
    }
  return [...words].map(([word, { places }]) => [word, ...places]);
}
