import type { Report } from "./diagnostics.js";
import { claimedOriginal, type Division, originalName } from "./outline.js";
import type { NodeStart } from "./tree.js";

/** Only one node can have an original's page name and anchor, and be the one that references find. */
export function checkClaims(divisions: readonly Division[], report: Report): void {
  if (!divisions.some(claimedOriginal)) return;
  const holders = new Map<string, NodeStart>();
  for (const division of divisions) {
    const [{ node }, original] = [division, originalName(division)];
    if (!node || !original) continue;
    const first = holders.get(original);
    if (!first) holders.set(original, node);
    // Two nodes of one name are an error already.
    else if (first.name !== node.name) {
      const { file, line } = first.position.start;
      report(
        "warning",
        node.position.start,
        `"${original}" is already translated by the node "${first.name}", in line ${line} of ${file}, which keeps its address`,
      );
    }
  }
}
