import type { Place } from "../document/tree.js";
import type { State } from "./State.js";
import { text } from "./syntax.js";

/** Of the code font, in points. */
export const characterWidth = 5.3;

/** Breaks a word after punctuation or before a capital, and failing that anywhere. */
function pieces(word: string, longest: number): string[] {
  return word
    .split(/(?<=[-_/.,:;=)>])(?=[^-_/.,:;=)>])|(?<=[a-z])(?=[A-Z])/)
    .flatMap((piece) => piece.match(new RegExp(`.{1,${longest}}`, "gsu")) ?? []);
}

export function noteCharacters({ characters }: State, value: string, place: Place): void {
  if (!/[^\0-~]/.test(value)) return;
  let { line } = place;
  for (const character of value) {
    if (character === "\n") line++;
    else if (character > "~" && !characters.has(character))
      characters.set(character, { ...place, line, column: line === place.line ? place.column : 1 });
  }
}

/** Text that can always be broken before it reaches the margin. */
export function breakable(state: State, value: string, place: Place, shown = value): string {
  noteCharacters(state, value, place);
  const longest = Math.max(4, Math.min(32, Math.floor(state.width / characterWidth)));
  if (shown.length <= longest && !shown.includes("\u200b")) return text(shown);
  // Japanese and Chinese have rules of their own.
  const parts = shown.split(new RegExp(`([!-~\u00a0-\u052f]{${longest + 1},}|\u200b)`));
  return parts
    .map((part, index) =>
      index % 2 === 0
        ? text(part)
        : part === "\u200b"
          ? "#soft()"
          : pieces(part, Math.min(longest, 16)).map(text).join("#soft()"),
    )
    .join("");
}

export function expandTabs(value: string): string {
  return value.includes("\t")
    ? value.replace(/[^\t\n]*\t/g, (run) =>
        run.slice(0, -1).padEnd((Math.floor((run.length - 1) / 8) + 1) * 8),
      )
    : value;
}
