import { type Token, tokenize } from "../../engine/source/lexer.js";
import { definedIn, type Name, namesIn } from "../../engine/source/names.js";
import type { Division } from "./outline.js";
import type { Music } from "./tree.js";
import { visit } from "./visit.js";

/** The tokens that an example shows, and the names among them that it does not define, even out of sight. */
export function shownNames({ shown, source }: Pick<Music, "shown" | "source">): {
  tokens: Token[];
  names: Map<Token, Name>;
} {
  const tokens = tokenize(shown);
  const isAllShown = source.trim() === shown.trim();
  const defined = definedIn(isAllShown ? tokens : [...tokenize(source), ...tokens]);
  return { tokens, names: namesIn(tokens, defined) };
}

/** A division's examples that show their source, with anchors. No name of an author's gives an anchor with a dot. */
export function listedExamples({ blocks }: Division, id: string): [Music, id: string][] {
  const listed: [Music, string][] = [];
  visit(blocks, (node) => {
    if (node.type === "music" && node.options.verbatim && !node.isInline)
      listed.push([node, `${id}.${listed.length + 1}`]);
  });
  return listed;
}
