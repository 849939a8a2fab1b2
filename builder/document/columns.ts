import type { Row } from "./tree.js";
import { visit } from "./visit.js";

/** A picture counts as this many letters. */
const pictureLength = 20;

/** For a table whose source gives no widths: a column's share grows with its longest text, but more slowly. */
export function columnShares(rows: readonly Row[]): number[] {
  const lengths: number[] = [];
  for (const row of rows)
    for (const [column, cell] of row.children.entries()) {
      let length = 0;
      visit([cell], (node) => {
        length += node.type === "text" ? node.value.length : node.type === "image" ? pictureLength : 0;
      });
      lengths[column] = Math.max(lengths[column] ?? 4, length);
    }
  const weights = lengths.map((length) => length ** 0.6);
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return weights.map((weight) => weight / total);
}
