/** Blocks are lists of lines, which are put together before any offset is known. */
import { eastAsianWidth } from "get-east-asian-width";
import { type State, within } from "./State.js";

export interface Line {
  text: string;
  /** In a terminal's columns, as the reader sees it. */
  width: number;
  /** The ids of the places that stand in it. */
  marks: readonly string[];
  /** A reader knows a menu's line only at the left margin. */
  isFlush?: boolean;
  /** It is one of several within a picture's tag, which must hold nothing else. */
  isTied?: boolean;
}

export const lineWidth = 72;
export const indentStep = 5;
const narrowest = 20;
export const blank: Line = { text: "", width: 0, marks: [] };

export function widthOf(text: string): number {
  if (!/[^ -~]/.test(text)) return text.length;
  let width = 0;
  for (const character of text.replace(/[\p{Mn}\p{Me}\p{Cf}\x7f]/gu, ""))
    width += eastAsianWidth(character.codePointAt(0) ?? 0);
  return width;
}

export function spaces(count: number): string {
  return " ".repeat(Math.max(0, count));
}

/** A line of its own, which the waiting places go to. */
export function line(state: State, text: string): Line {
  return { text, width: widthOf(text), marks: state.marks.splice(0) };
}

export function prefixed(prefix: string, one: Line): Line {
  if (one.isFlush) return one;
  const own = one.text ? prefix : prefix.trimEnd();
  return { ...one, text: own + one.text, width: widthOf(own) + one.width };
}

/** Renders in a narrower column. `lead` stands in the margin of the first line. */
export function indented(state: State, columns: number, render: () => Line[], lead = ""): Line[] {
  const { width } = state.manner;
  const lines = within(
    state,
    { width: Math.max(Math.min(width, narrowest), width - columns), isNested: true },
    render,
  );
  if (lead && (!lines[0] || lines[0].isFlush)) lines.unshift(blank);
  return lines.map((one, index) =>
    prefixed(index === 0 ? lead + spaces(columns - widthOf(lead)) : spaces(columns), one),
  );
}

/** `share` of the spare room goes to the left. */
export function aligned({ manner }: State, lines: readonly Line[], share: number): Line[] {
  const widestTied = lines.reduce((most, one) => (one.isTied ? Math.max(most, one.width) : most), 0);
  return lines.map((one) =>
    prefixed(spaces(Math.floor((manner.width - (one.isTied ? widestTied : one.width)) * share)), one),
  );
}

/** Blocks below each other, with a blank line between. */
export function stacked(blocks: readonly (readonly Line[])[]): Line[] {
  const lines: Line[] = [];
  for (const block of blocks) {
    if (lines.at(-1)?.text && block[0]?.text) lines.push(blank);
    for (const one of block) lines.push(one);
  }
  return lines;
}
