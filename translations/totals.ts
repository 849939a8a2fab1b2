import { groupedBy } from "../engine/lists.js";
import { type State, states } from "./states.js";
import type { FileStatus } from "./status.js";

export interface Totals {
  files: Record<State, number>;
  words: number;
  /** The share of the original's words that are translated and known to be current, from 0 to 1. */
  progress: number;
}

export function totalsOf(files: readonly FileStatus[]): Totals {
  const counts = Object.fromEntries(
    states.map((state) => [state, files.filter((file) => file.state === state).length]),
  ) as Totals["files"];
  const sum = (value: (file: FileStatus) => number): number =>
    files.reduce((total, file) => total + value(file), 0);
  const done = sum(({ state, totalWords, words }) =>
    ["current", "outdated", "untranslated"].includes(state) ? Math.max(0, totalWords - words) : 0,
  );
  return {
    files: counts,
    words: sum(({ words }) => words),
    progress:
      done /
      Math.max(
        1,
        sum(({ totalWords }) => totalWords),
      ),
  };
}

/** In the order of their keys. */
export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  return new Map([...groupedBy(items, keyOf)].sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** What to call a section, which for the text before the first node has no name. */
export function sectionLabel(name: string, { path }: FileStatus): string {
  return name || (path.endsWith(".texidoc") ? "(title and description)" : "(start of the file)");
}
