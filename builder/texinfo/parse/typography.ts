import type { Inline } from "../../document/tree.js";

const ligatures: Record<string, string> = { "---": "—", "--": "–", "``": "“", "''": "”", "`": "‘", "'": "’" };

export function withLigatures(text: string): string {
  return !/--|[`']/.test(text) ? text : text.replace(/---?|``?|''?/g, (typed) => ligatures[typed] ?? typed);
}

/** A phrase that was read as typed, such as a node's name, made fit to show. */
export function typeset(nodes: readonly Inline[]): Inline[] {
  return nodes.map((node) => (node.type === "text" ? { ...node, value: withLigatures(node.value) } : node));
}
