/** Shares a manual's divisions out among Info's nodes, and joins those. */
import type { Document } from "../document/Document.js";
import type { Report } from "../document/diagnostics.js";
import type { Division } from "../document/outline.js";
import { visit } from "../document/visit.js";
import type { Address } from "./State.js";

export interface InfoNode {
  name: string;
  /** The division that has the node's name. */
  own: Division;
  /** With the sections that have no node. */
  divisions: Division[];
  parent?: InfoNode;
  children: InfoNode[];
}

export type Pointers = Record<"Next" | "Prev" | "Up", Address | undefined>;

/** A part has no node, so it opens that of its first chapter. */
export function nodesOf({ divisions, top }: Document): InfoNode[] {
  const nodes = new Map<Division, InfoNode>();
  let current: InfoNode | undefined;
  let part: Division[] = [];
  for (const [index, division] of divisions.entries()) {
    if (division.node || division === top) {
      let above = division.parent;
      while (above && !nodes.has(above)) above = above.parent;
      const parent = above && nodes.get(above);
      const name = division === top ? "Top" : (division.node?.name ?? "");
      current = { name, own: division, divisions: [...part, division], parent, children: [] };
      parent?.children.push(current);
      nodes.set(division, current);
      part = [];
    } else if (division.section?.kind === "part" && divisions[index + 1]?.node) part = [division];
    else current?.divisions.push(division);
  }
  return [...nodes.values()];
}

/** Nodes with sections follow each other as those do, and others as in the menu above them. */
function siblingsOf(document: Document, { own, parent }: InfoNode): InfoNode[] {
  const all = parent?.children ?? [];
  if (own.section) return all.filter((one) => one.own.section);
  const listed = new Set<InfoNode>();
  for (const { blocks } of parent?.divisions ?? [])
    visit(blocks, (node) => {
      if (node.type !== "menuEntry" || node.reference.manual) return;
      const division = document.find(node.reference.node)?.division;
      const found = all.find((one) => one.own === division);
      if (found) listed.add(found);
    });
  return [...listed].some((one) => one.own === own) ? [...listed] : all;
}

function automaticPointers(document: Document, node: InfoNode): Pointers {
  const address = (one: InfoNode | undefined): Address | undefined => one && { node: one.name };
  const { parent, children } = node;
  if (!parent) return { Next: address(children[0]), Prev: undefined, Up: { file: "dir", node: "" } };
  const siblings = siblingsOf(document, node);
  const index = siblings.indexOf(node);
  return {
    Next: address(siblings[index + 1]),
    Prev: address(siblings[index - 1] ?? (parent.parent ? undefined : parent)),
    Up: address(parent),
  };
}

/** The author's own, if the node has any. */
export function pointersOf(document: Document, node: InfoNode, report: Report): Pointers {
  const pointers = automaticPointers(document, node);
  const start = node.own.node;
  if (!start?.pointers) return pointers;
  for (const [index, key] of (["Next", "Prev", "Up"] as const).entries()) {
    const given = start.pointers[index] ?? "";
    const [, file, name = ""] = /^\(([^()]+)\)\s*(.*)$/.exec(given) ?? [];
    const target = given && !file ? document.find(given) : undefined;
    if (file) pointers[key] = { file, node: name };
    else if (target && target.id === document.idOf(document.top)) pointers[key] = { node: "Top" };
    else if (target || /^top$/i.test(given)) pointers[key] = { node: target?.name ?? given };
    else if (given)
      report(
        "warning",
        start.position.start,
        `there is no node "${given}", so Info's ${key} pointer follows the outline`,
      );
    else if (key !== "Up") pointers[key] = undefined;
  }
  return pointers;
}
