import { joinIdeographicLines } from "./lineJoins.js";
import type { Block, Heading, Inline, NodeStart, Root, SectionStart } from "./tree.js";
import { asLabel, visit } from "./visit.js";

/** A node with its section, or either alone, and the blocks up to the next one. */
export interface Division {
  node?: NodeStart;
  section?: SectionStart;
  /** For a node without a section, the heading that opens it. It stays among the blocks. */
  heading?: Heading;
  /** Such as `1.2` or `A`. */
  number?: string;
  title: Inline[];
  blocks: Block[];
  parent?: Division;
  children: Division[];
  /** The author wrote a menu in it, or further on in its node. */
  hasMenu?: boolean;
  /** Inline HTML, such as an anchor, stands between its node and section. Each of the two has its own URL. */
  isParted?: boolean;
  /** How many parents it has. */
  depth: number;
}

function leavesNoTrace(block: Block): boolean {
  return ["anchor", "indexEntry", "htmlBlock", "pageBreak", "space"].includes(block.type);
}

function isOnlyMarkup(block: Block): boolean {
  return (
    block.type === "paragraph" &&
    block.children.every((node) =>
      node.type === "html"
        ? /^(?:\s*<[^>]*>)*\s*$/.test(node.value)
        : node.type === "text" && !node.value.trim(),
    )
  );
}

/** The translation of Top may say so below its title, which is among the `blocks` after the node's `place`. */
function isTopNode(node: NodeStart, blocks: readonly Block[], place: number): boolean {
  let next = blocks[++place];
  while (next && (leavesNoTrace(next) || isOnlyMarkup(next))) next = blocks[++place];
  const below = next?.type === "section" || next?.type === "heading" ? next.translationOf : undefined;
  if (below && /^top$/i.test(below)) node.translationOf ??= below;
  return /^top$/i.test(node.translationOf ?? node.name);
}

/** The first division is the top, wherever the source has it, and also if it has none. */
function divide(root: Root): Division[] {
  const blank = (): Division => ({ title: [], blocks: [], children: [], depth: 0 });
  const top = blank();
  const divisions = [top];
  let current = top;
  const start = (): Division => divisions[divisions.push(blank()) - 1] as Division;
  for (const [place, block] of root.children.entries()) {
    if (block.type === "node") {
      current = !top.node && isTopNode(block, root.children, place) ? top : start();
      current.node = block;
    } else if (block.type === "section") {
      const before = current.blocks.filter((one) => !leavesNoTrace(one));
      const isOpen =
        current === top ? block.kind === "top" : block.kind !== "part" && before.every(isOnlyMarkup);
      if (current.section || !isOpen) current = start();
      else current.isParted = current !== top && before.length > 0;
      current.section = block;
    } else {
      current.blocks.push(block);
    }
  }
  for (const division of divisions) {
    const { section, node } = division;
    const first = section ? undefined : division.blocks.find((block) => !leavesNoTrace(block));
    if (first?.type === "heading" && first.children.length) division.heading = first;
    const own = section?.children.length
      ? (section.label ?? section.children)
      : node?.title?.length
        ? node.title
        : division.heading?.children;
    division.title = asLabel(own ?? (division === top ? root.data.title : undefined) ?? node?.children ?? []);
    joinIdeographicLines(division.title);
  }
  return divisions;
}

function attach(division: Division, parent: Division): void {
  division.parent = parent;
  division.depth = parent.depth + 1;
  parent.children.push(division);
}

/** A section belongs to the last one of a higher level, and a bare node to the menu that lists it. */
function nest([top, ...rest]: Division[]): void {
  if (!top) return;
  const listedBy = new Map<string, Division>();
  const noteMenus = (division: Division): void =>
    visit(division.blocks, (node) => {
      if (node.type === "menuEntry" && !node.reference.manual) listedBy.set(node.reference.node, division);
    });
  const hasBareNodes = rest.some(({ section }) => !section);
  const open: Division[] = [];
  if (hasBareNodes) noteMenus(top);
  for (const division of rest) {
    const { section, node } = division;
    if (section) {
      while ((open.at(-1)?.section?.level ?? -1) >= section.level) open.pop();
      attach(division, open.at(-1) ?? top);
      // A part groups chapters in the contents, but they stay the top's children.
      if (section.level > 0) open.push(division);
    } else {
      attach(division, listedBy.get(node?.name ?? "") ?? open.at(-1) ?? top);
    }
    if (hasBareNodes) noteMenus(division);
  }
}

function letter(count: number): string {
  return (
    (count > 26 ? letter(Math.floor((count - 1) / 26)) : "") + String.fromCharCode(65 + ((count - 1) % 26))
  );
}

function number(parent: Division): void {
  let sections = 0;
  let appendices = 0;
  for (const child of parent.children) {
    const kind = child.section?.kind;
    if (kind === "appendix" && !parent.parent) child.number = letter(++appendices);
    else if ((kind === "numbered" || kind === "appendix") && (parent.number || !parent.parent)) {
      child.number = parent.number ? `${parent.number}.${++sections}` : `${++sections}`;
    }
    number(child);
  }
}

function findMenus(divisions: readonly Division[]): void {
  let ofNode = divisions[0] as Division;
  for (const division of divisions) {
    if (division.node) ofNode = division;
    visit(division.blocks, ({ type }) => {
      if (type === "menu") for (const owner of [division, ofNode]) owner.hasMenu = true;
    });
  }
}

/** A manual's divisions in reading order, nested and numbered. */
export function outline(root: Root): Division[] {
  const divisions = divide(root);
  nest(divisions);
  findMenus(divisions);
  number(divisions[0] as Division);
  return divisions;
}

/** The original that a division says it translates. */
export function claimedOriginal({ node, section, heading }: Division): string | undefined {
  return node?.translationOf ?? (section ?? heading)?.translationOf;
}

/** The name that a division's node has in the source language. */
export function originalName(division: Division): string | undefined {
  return division.node && (claimedOriginal(division) ?? division.node.name);
}

/** From the top down to the division itself. */
export function lineage(division: Division): Division[] {
  return division.parent ? [...lineage(division.parent), division] : [division];
}

/** Whether a translator has left it out: it is marked so, and has no text of its own. */
export function isUntranslated({ node, section, blocks }: Division): boolean {
  return (
    Boolean(node?.untranslated || section?.untranslated) &&
    blocks.every((block) => leavesNoTrace(block) || block.type === "menu")
  );
}
