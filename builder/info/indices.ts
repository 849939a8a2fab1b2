import type { IndexPlace } from "../document/Document.js";
import { buildIndex, type IndexItem } from "../document/indices.js";
import type { Inline, PrintIndex } from "../document/tree.js";
import { plainText } from "../document/visit.js";
import { fill, flattened } from "./fill.js";
import { type Line, line, lineWidth, spaces, widthOf } from "./lines.js";
import { asMenu } from "./menus.js";
import { endsName, quotedIf, written } from "./names.js";
import { labelPieces } from "./references.js";
import { type State, within } from "./State.js";

const indexTag = "\0\b[index\0\b]";
const nodeColumn = 41;
const numberColumn = lineWidth - "(line 000)".length;

/** As a reader would type it, so without quotes around code. */
function termOf(state: State, term: readonly Inline[]): string {
  return flattened(within(state, { isCode: true }, () => labelPieces(state, term)));
}

/** The number of its lines does not depend on the line that it names, which is known only in a second pass. */
function entry(state: State, label: string, { id }: IndexPlace): Line[] {
  const { node, line: number } = state.positions.get(id) ?? { node: "Top", line: 1 };
  // A reader takes the line's last colon for the end of the term, and reads on from a parenthesis until it closes.
  const term = `* ${node.includes(":") ? quotedIf(/^/, label) : quotedIf(/^\([^)]*$/, label)}: `;
  const text = `${term}${spaces(nodeColumn - widthOf(term))}${written({ node }, endsName)}.`;
  const place = `(line ${String(number).padStart(3)})`;
  return widthOf(text) < numberColumn
    ? [line(state, text + spaces(numberColumn - widthOf(text)) + place)]
    : [line(state, text), line(state, spaces(numberColumn) + place)];
}

function itemLines(state: State, { term, places, sees, children }: IndexItem, above = ""): Line[] {
  const label = above + termOf(state, term);
  const pointers = sees.map(({ also, children: other }) =>
    (also ? state.words.seeAlso : state.words.see).replace("{}", () => termOf(state, other)),
  );
  const below = children.flatMap((child) => itemLines(state, child, `${label}, `));
  if (state.isInfo)
    return [
      // A menu cannot have the same label twice.
      ...places.flatMap((place, index) => entry(state, index ? `${label} <${index}>` : label, place)),
      ...pointers.map((pointer) => line(state, `  ${label}, ${pointer}`)),
      ...below,
    ];
  const sections = new Set(places.map(({ division }) => division.number ?? plainText(division.title)));
  const all = [...sections, ...pointers];
  return [...(all.length ? fill(state, [`${label}: ${all.join(", ")}`], 0, 4) : []), ...below];
}

export function printIndex(state: State, { index }: PrintIndex): Line[] {
  const lines = buildIndex(state.document, index, state.language).flatMap(({ items }) =>
    items.flatMap((item) => itemLines(state, item)),
  );
  return state.isInfo ? asMenu(state, lines, indexTag) : lines;
}
