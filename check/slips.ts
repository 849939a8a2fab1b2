import { distance } from "fastest-levenshtein";

/** In other scripts, one character is too much of a word. */
const alphabeticWord = /^[\p{Script=Latin}\p{Script=Greek}\p{Script=Cyrillic}]+$/u;
const romanNumeral = /^[ivxlcdm]+$/;

function isSlip(written: string, meant: string): boolean {
  if (![written, meant].every((word) => alphabeticWord.test(word) && !romanNumeral.test(word))) return false;
  if (written[0] !== meant[0]) return false;
  const at = [...written].findIndex((letter, index) => letter !== meant[index]);
  if (at > 0 && meant === written.slice(0, at) + written[at + 1] + written[at] + written.slice(at + 2))
    return true;
  // Short words that differ by a letter are too often both real, as "notes" and "nodes" are.
  return distance(written, meant) === 1 && meant.length >= (written.length === meant.length ? 7 : 5);
}

/**
 * How a name differs from a similar one: only in its case, by one misspelled word, or in a way that may be
 * meant, as "Part 3" and "Part 1" do.
 */
export function differenceOf(written: string, meant: string): { misspelled?: string } | undefined {
  const [own = [], other = []] = [written, meant].map((name) => name.toLowerCase().split(/[\s-]+/));
  if (own.length !== other.length) return undefined;
  const [first, second] = own.flatMap((word, index) =>
    word === other[index] ? [] : [[word, other[index] ?? ""] as const],
  );
  if (!first) return {};
  return !second && isSlip(...first) ? { misspelled: first[0] } : undefined;
}
