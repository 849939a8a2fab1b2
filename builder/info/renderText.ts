import { visit } from "../document/visit.js";
import { underlined } from "./blocks.js";
import { createState, divisionLines, joined, numberOf, withFootnotes } from "./body.js";
import { fill } from "./fill.js";
import { type Line, stacked, widthOf } from "./lines.js";
import type { State, TextSurroundings } from "./State.js";

function contents(state: State): Line[] {
  const listed = state.document.divisions.filter(({ section, depth }) => section && depth > 0);
  if (listed.length < 2) return [];
  const lines = listed.flatMap((division) => {
    const [indent, number] = [2 * (division.depth - 1), numberOf(state, division)];
    return fill(state, [number, ...state.inline(division.title)], indent, indent + widthOf(number));
  });
  return stacked([underlined(state, [state.words.contents], 2), lines]);
}

/** A manual as plain text: its title and first words, the contents, and each section with its footnotes. */
export function renderText(surroundings: TextSurroundings): string {
  const state = createState(surroundings, false);
  const { top, divisions, settings, root } = state.document;
  // There is no title page, which may be the only place where the author has put the licence.
  let showsCopying = false;
  visit(root.children, ({ type }) => {
    showsCopying ||= type === "insertCopying";
  });
  const title = top.section ? [] : underlined(state, state.inline(settings.title ?? []), 0);
  const front = stacked([
    title,
    divisionLines(state, top),
    showsCopying ? [] : state.blocks(settings.copying),
  ]);
  return joined(
    stacked([
      withFootnotes(state, front),
      contents(state),
      ...divisions.slice(1).map((division) => withFootnotes(state, divisionLines(state, division))),
    ]),
  );
}
