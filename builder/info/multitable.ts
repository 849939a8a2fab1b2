import type { Multitable, Row } from "../document/tree.js";
import { blank, type Line, prefixed, spaces } from "./lines.js";
import { type State, within } from "./State.js";

const gap = 2;
/** How far a table may grow beyond the text before it no longer fits a terminal. */
const overhang = 7;

function widest(lines: readonly Line[]): number {
  return lines.reduce((most, { width }) => Math.max(most, width), 0);
}

/** Each column has its share, but grows to hold its longest word while there is room. */
function columnWidths(shares: readonly number[], rows: readonly Line[][][], room: number): number[] {
  const needs = shares.map((_, column) => rows.map((cells) => widest(cells[column] ?? [])));
  const fitting = shares.map((share, column) =>
    Math.max(1, ...(needs[column] ?? []).filter((need) => need <= share)),
  );
  let spare = room - fitting.reduce((sum, width) => sum + width + gap, -gap);
  return fitting.map((width, column) => {
    const grown = Math.max(width, ...(needs[column] ?? []).filter((need) => need - width <= spare));
    spare -= grown - width;
    return grown;
  });
}

function sideBySide(cells: readonly Line[][], starts: readonly number[]): Line[] {
  return Array.from({ length: Math.max(0, ...cells.map(({ length }) => length)) }, (_, index) =>
    cells.reduce((left: Line, cell, column) => {
      const right = cell[index] ?? blank;
      const padding = right.text ? spaces((starts[column] ?? 0) - left.width) : "";
      return {
        ...right,
        text: left.text + padding + right.text,
        width: left.width + padding.length + right.width,
        marks: [...left.marks, ...right.marks],
      };
    }, blank),
  );
}

/** What follows a cell that is too wide, or can have no neighbour, goes below it. */
function rowLines(cells: readonly Line[][], widths: readonly number[], starts: readonly number[]): Line[] {
  const bands: Line[][] = [];
  let band: Line[][] = [];
  const close = (): void => {
    bands.push(sideBySide(band, starts));
    band = band.map(() => []);
  };
  for (const [column, cell] of cells.entries()) {
    if (cell.some(({ isTied, isFlush }) => isTied || isFlush)) {
      close();
      bands.push(cell.map((one) => prefixed(spaces(starts[column] ?? 0), one)));
      band.push([]);
      continue;
    }
    band.push(cell);
    if (widest(cell) >= (widths[column] ?? 0) + gap) close();
  }
  close();
  return bands.flat();
}

export function multitable(state: State, { fractions, children: rows }: Multitable): Line[] {
  const { width } = state.manner;
  const count = rows.reduce((most, { children }) => Math.max(most, children.length), 0);
  const given = Array.from({ length: count }, (_, column) => fractions[column] ?? 1 / count);
  const whole = Math.max(
    1,
    given.reduce((sum, fraction) => sum + fraction, 0),
  );
  const shares = given.map((fraction) => Math.max(1, Math.round((fraction / whole) * (width + gap)) - gap));
  const cellsOf = ({ children }: Row): Line[][] =>
    children.map((cell, column) =>
      within(state, { width: shares[column], isNested: true, isInCell: true }, () =>
        state.blocks(cell.children),
      ),
    );
  const cells = rows.map(cellsOf);
  const widths = columnWidths(shares, cells, width + overhang);
  const starts = widths.map((_, column) => widths.slice(0, column).reduce((sum, one) => sum + one + gap, 0));
  const full = (starts.at(-1) ?? 0) + (widths.at(-1) ?? 0);
  const set = cells.map((row) => rowLines(row, widths, starts));
  // Where rows run over several lines, only a blank one shows where the next starts.
  const isAiry = set.some((lines, index) => lines.length > 1 && !rows[index]?.isHead);
  return set.flatMap((lines, index) => {
    if (rows[index]?.isHead) return [...lines, { text: "-".repeat(full), width: full, marks: [] }];
    return isAiry && index < set.length - 1 ? [...lines, blank] : lines;
  });
}
