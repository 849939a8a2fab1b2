import { skipDimensions } from "./assignments.js";
import { isCommand, type TexInput, type TexToken } from "./TexInput.js";

/** About as many characters as a line has. */
const lineLength = 72;

interface Row {
  cells: string[];
  hasRule: boolean;
}

/** The tokens of a cell, and the one that ends it: a tab, `\cr`, or the table's closing brace. */
function readCell(next: () => TexToken | undefined): { tokens: TexToken[]; end?: TexToken } {
  const tokens: TexToken[] = [];
  let depth = 0;
  for (let token = next(); token; token = next()) {
    if (depth === 0 && (token.kind === "tab" || token.kind === "close" || isCommand(token, "cr", "crcr")))
      return { tokens, end: token };
    depth += Number(token.kind === "open") - Number(token.kind === "close");
    tokens.push(token);
  }
  return { tokens };
}

/** Each column's template. Those after an empty one repeat without end. */
function readTemplates(input: TexInput): (column: number) => TexToken[] | undefined {
  const templates: TexToken[][] = [];
  let repeatsFrom = Infinity;
  for (let isLast = false; !isLast; ) {
    const { tokens, end } = readCell(() => input.next());
    if (tokens.some(({ kind }) => kind === "parameter")) templates.push(tokens);
    else repeatsFrom = templates.length;
    isLast = end?.kind !== "tab";
  }
  return (column) =>
    templates[column] ?? templates[repeatsFrom + ((column - repeatsFrom) % (templates.length - repeatsFrom))];
}

function readRows(input: TexInput, translate: (tokens: TexToken[]) => string): Row[] {
  const templateOf = readTemplates(input);
  const isRule = (token: TexToken): boolean => isCommand(token, "hrule", "hrulefill");
  const rows: Row[] = [];
  let row: Row = { cells: [], hasRule: false };
  for (;;) {
    input.skipSpaces();
    const first = input.nextExpanded();
    if (isCommand(first, "noalign")) {
      const tokens = input.argument();
      rows.push({ cells: [translate(tokens)], hasRule: tokens.some(isRule) });
      continue;
    }
    if (first) input.putBack([first]);
    const { tokens, end } = readCell(() => input.nextExpanded());
    const template = isCommand(first, "omit") ? undefined : templateOf(row.cells.length);
    row.cells.push(
      translate(template?.flatMap((one) => (one.kind === "parameter" ? tokens : one)) ?? tokens),
    );
    row.hasRule ||= tokens.some(isRule);
    if (end?.kind === "tab") continue;
    rows.push(row);
    row = { cells: [], hasRule: false };
    if (end?.kind !== "command") return rows;
  }
}

/** In small letters, with one to spare. */
function widthOf(cell: string): number {
  const text = cell.replace(/[@\\][a-z]+|[{}]/g, "");
  return cell ? text.length + (text.match(/\p{Lu}/gu)?.length ?? 0) / 2 + 1 : 0;
}

/** An `\halign` as a `@multitable`, less the rows and columns that are only rules. A row above the first rule is its head. */
export function readTable(input: TexInput, translate: (tokens: TexToken[]) => string): string {
  skipDimensions(input);
  input.skipSpaces();
  if (input.next()?.kind !== "open") input.faults.push("\\halign needs braces");
  const all = readRows(input, (tokens) => translate(tokens).trim());
  const rows = all.filter(({ cells }) => cells.some(Boolean));
  const lengths: number[] = [];
  for (const { cells } of rows)
    for (const [column, cell] of cells.entries())
      lengths[column] = Math.max(lengths[column] ?? 0, widthOf(cell));
  const total = Math.max(
    lineLength,
    lengths.reduce((sum, length) => sum + length, 0),
  );
  const fractions = lengths.filter(Boolean).map((length) => Math.max(0.001, length / total).toFixed(3));
  const [head, second] = rows.map((row) => all.indexOf(row));
  const hasHead = second !== undefined && all.slice(head, second).some(({ hasRule }) => hasRule);
  const lines = rows.map(({ cells }, index) => {
    const own = cells.filter((_, column) => lengths[column]);
    return `@${hasHead && index === 0 ? "headitem" : "item"} ${own.join("\n@tab ")}\n`;
  });
  if (rows.length === 0) return "";
  const table = `@multitable @columnfractions ${fractions.join(" ")}\n${lines.join("")}@end multitable\n`;
  // TeX breaks no cell, so a smaller type is nearer to it than broken lines.
  return total > lineLength ? `\n@smallformat\n${table}@end smallformat\n` : `\n${table}`;
}
