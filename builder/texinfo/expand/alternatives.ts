/** What a manual offers to other formats, for the places where its TeX cannot be set. */
import type { Context, Macro } from "./context.js";
import { type Source, sliceSource } from "./sources.js";

/** In the order in which print turns to them. */
const otherFormats = ["html", "info"];
const notForPrint = "ifnottex|if(?:html|info|plaintext|xml|docbook|latex)|html|xml|docbook|latex|ignore";
const opener = new RegExp(`^\\s*@(${notForPrint})\\s*(?:@c.*)?$`);
const closer = new RegExp(`^\\s*@end\\s+(${notForPrint})\\b`);

export interface Alternative {
  source: Source;
  format: string;
}

const spares = new WeakMap<Context, { count: number; macros: Map<string, Macro & { format: string }> }>();

/** A macro as the conditionals that print has passed over define it. They are read only when one is asked for. */
export function spareMacro(context: Context, name: string): (Macro & { format: string }) | undefined {
  const known = spares.get(context) ?? { count: 0, macros: new Map() };
  spares.set(context, known);
  for (const piece of context.passedOver.slice(known.count))
    for (const format of otherFormats)
      for (const [own, macro] of context.tryAs(format, piece).macros)
        if (format === otherFormats[0] || !known.macros.has(own)) known.macros.set(own, { ...macro, format });
  known.count = context.passedOver.length;
  return known.macros.get(name);
}

interface Line {
  text: string;
  from: number;
}

/** The blocks for other formats that the lines lead to, nearest first, with nothing printed between. */
function blocksAlong(lines: readonly Line[], enters: RegExp, leaves: RegExp, passes: RegExp): Line[][] {
  const blocks: Line[][] = [];
  let [name, depth]: [string | undefined, number] = [undefined, 0];
  for (const line of lines) {
    const entered = enters.exec(line.text)?.[1];
    if (depth === 0 && entered) {
      name = entered;
      blocks.push([]);
    } else if (depth === 0) {
      if (passes.test(line.text) || /^\s*(?:@c(?:omment)?\b.*)?$/.test(line.text)) continue;
      return blocks;
    }
    blocks.at(-1)?.push(line);
    depth += Number(entered === name) - Number(leaves.exec(line.text)?.[1] === name);
  }
  return depth > 0 ? blocks.slice(0, -1) : blocks;
}

/** What stands for other formats directly after the block at `from` to `to` of a source, or else directly before it. */
export function alternativeBeside(
  context: Context,
  source: Source,
  from: number,
  to: number,
): Alternative | undefined {
  const linesOf = (start: number, end: number): Line[] =>
    [...source.text.slice(start, end).matchAll(/^.*$/gm)].map(({ 0: text, index }) => ({
      text,
      from: start + index,
    }));
  const sides = [
    blocksAlong(linesOf(to, source.text.length), opener, closer, /^\s*@end\s+if/),
    blocksAlong(linesOf(0, from).reverse(), closer, opener, /^\s*@if/),
  ].flatMap((blocks) => {
    const lines = blocks.flat().sort((a, b) => a.from - b.from);
    const [first, last] = [lines[0], lines.at(-1)];
    if (!first || !last) return [];
    const [start, end] = [first.from, last.from + last.text.length + 1];
    const between = start >= to ? source.text.slice(to, start) : source.text.slice(end - 1, from);
    return { piece: sliceSource(source, start, end), isApart: /\n\s*\n/.test(between) };
  });
  // One that a blank line sets apart is more likely another block's.
  for (const { piece } of sides.sort((a, b) => Number(a.isApart) - Number(b.isApart)))
    for (const format of otherFormats) {
      const isUsable =
        !/^@(?:node|r?macro)\s/m.test(piece.text) &&
        !context.tryAs(format, { path: piece.locate(0).file, text: piece.text }).isEmpty;
      if (isUsable) return { source: piece, format };
    }
  return undefined;
}
