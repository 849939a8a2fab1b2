import { distance } from "fastest-levenshtein";

/** Two letters that changed places are one slip. */
function slips(a: string, b: string): number {
  const edits = distance(a, b);
  return edits === 2 && [...a].sort().join() === [...b].sort().join() ? 1 : edits;
}

/** The names that `wrong` most likely stands for: all that are equally close, if they are close enough. */
export function closest(wrong: string, names: Iterable<string>): string[] {
  const folded = wrong.toLowerCase();
  let least = Math.min(3, Math.max(1, Math.floor(wrong.length / 3)));
  let found: string[] = [];
  for (const name of names) {
    if (Math.abs(name.length - wrong.length) > least) continue;
    const away = slips(folded, name.toLowerCase());
    if (away < least) [least, found] = [away, []];
    if (away === least && !found.includes(name)) found.push(name);
  }
  return found;
}

/** The end of a message, or nothing. */
export function didYouMean(wrong: string, names: Iterable<string>): string {
  const found = closest(wrong, names).slice(0, 3);
  return found.length ? `; did you mean ${found.map((name) => `"${name}"`).join(" or ")}?` : "";
}
