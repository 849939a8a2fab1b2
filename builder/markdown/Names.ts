import type { Anchor, NodeStart } from "../document/tree.js";

/** Gives each node and anchor a name of its own, and so its URL, once all are known. */
export class Names {
  private readonly claims: { node: NodeStart | Anchor; rank: number }[] = [];

  /** Of several that want one name, that of the lowest rank gets it, and the others a number. */
  claim<Node extends NodeStart | Anchor>(node: Node, rank = Number.MAX_SAFE_INTEGER): Node {
    this.claims.push({ node, rank });
    return node;
  }

  settle(): void {
    const counts = new Map([["top", 1]]);
    for (const { node } of this.claims.sort((a, b) => a.rank - b.rank)) {
      const wanted = node.name;
      let count = counts.get(wanted.toLowerCase()) ?? 1;
      while (counts.has(node.name.toLowerCase())) node.name = `${wanted} ${++count}`;
      counts.set(node.name.toLowerCase(), 1).set(wanted.toLowerCase(), count);
    }
  }
}
