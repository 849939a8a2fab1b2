/** The copying notice may be shown many times, but each of its anchors, index entries and floats is in one place. */
import type { AnyNode, Block, Root } from "./tree.js";
import { visit } from "./visit.js";

/** What holds no such place stays the same object. */
function withoutPlaces<Node extends AnyNode>(nodes: readonly Node[]): Node[] {
  return nodes.flatMap((node): Node[] => {
    if (node.type === "anchor" || node.type === "indexEntry" || node.type === "insertCopying") return [];
    if (!("children" in node)) return [node];
    const children = withoutPlaces<AnyNode>(node.children);
    if (node.type === "float") return [{ ...node, name: undefined, children }];
    const isSame =
      children.length === node.children.length &&
      children.every((child, index) => child === node.children[index]);
    return [isSame && node.type !== "heading" ? node : { ...node, children }];
  });
}

/** The notice for any further place that shows it. */
export function repeatedCopying({ data }: Root): Block[] {
  return withoutPlaces(data.copying);
}

/** Gives each `@insertcopying` its text. The first in the manual's body is the one that links lead to. */
export function placeCopying(root: Root): void {
  const { copying, titlePage } = root.data;
  const own = new Set<AnyNode>();
  visit(copying, (node) => own.add(node));
  let first: Block[] | undefined = copying.filter(({ type }) => type !== "insertCopying");
  const place = (node: AnyNode): void => {
    if (node.type !== "insertCopying") return;
    // One that stands deeper within the notice itself would never end.
    node.children = own.has(node) ? [] : (first ?? repeatedCopying(root));
    first = undefined;
  };
  visit(root.children, place);
  first = undefined;
  visit(titlePage, place);
}
