import type { AnyNode, Inline } from "./tree.js";

/** Calls `visitor` on each node, parents first. */
export function visit(nodes: readonly AnyNode[], visitor: (node: AnyNode) => void): void {
  for (const node of nodes) {
    visitor(node);
    // Nodes have too many shapes for `in` to be quick.
    const { children } = node as { children?: AnyNode[] };
    if (children) visit(children, visitor);
  }
}

function joinText(nodes: readonly Inline[]): string {
  let text = "";
  for (const node of nodes) {
    if (node.type === "text") text += node.value;
    else if (node.type === "break") text += " ";
    else if (node.type !== "footnote" && node.type !== "marginNote" && "children" in node)
      text += joinText(node.children);
  }
  return text;
}

/** The words of a phrase on one line. */
export function plainText(nodes: readonly Inline[]): string {
  return joinText(nodes)
    .replace(/[ \t\n]+/g, " ")
    .replace(/\u200b|\u00ad/g, "")
    .trim();
}

/** A phrase fit to be repeated elsewhere, as in a link: without its own links, anchors and footnotes. */
export function asLabel(nodes: readonly Inline[]): Inline[] {
  return nodes.flatMap((node): Inline[] => {
    if (node.type === "text") return [node];
    if (node.type === "break") return [{ type: "text", value: " ", position: node.position }];
    if (node.type === "style") return [{ ...node, children: asLabel(node.children) }];
    return node.type === "link" || node.type === "reference" ? asLabel(node.children) : [];
  });
}

/** The anchors and footnotes that `asLabel` leaves out, for a phrase that is shown only as a label. */
export function besideLabel(nodes: readonly Inline[], found: Inline[] = []): Inline[] {
  for (const node of nodes) {
    if (node.type === "anchor" || node.type === "footnote") found.push(node);
    else if ("children" in node) besideLabel(node.children, found);
  }
  return found;
}
