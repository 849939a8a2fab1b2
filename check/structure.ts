import type { Document } from "../builder/document/Document.js";
import type { Report } from "../builder/document/diagnostics.js";
import type { Division } from "../builder/document/outline.js";
import type { Menu, MenuEntry } from "../builder/document/tree.js";
import { visit } from "../builder/document/visit.js";

const levelNames = ["the top", "a chapter", "a section", "a subsection", "a subsubsection"];

export function checkLevels({ divisions, top }: Document, report: Report): void {
  for (const { section, parent } of divisions) {
    const above = parent === top ? 0 : parent?.section?.level;
    if (section && above !== undefined && section.level > above + 1) {
      report(
        "warning",
        section.position.start,
        `this skips a level: it is ${levelNames[section.level]} directly below ${levelNames[above]}`,
      );
    }
  }
}

/** A menu that disagrees with the sections below it. */
export interface WrongMenu {
  menu: Menu;
  /** Its entries for nodes elsewhere in the manual, and those for none at all. */
  strays: MenuEntry[];
  dead: MenuEntry[];
  /** What it should list, with the entry that it has for each. */
  wanted: { division: Division; entry?: MenuEntry }[];
}

/** The nodes one level down; a section without a node passes its own on. */
function nodesBelow({ children }: Division): Division[] {
  return children.flatMap((child) => (child.node ? [child] : nodesBelow(child)));
}

function isBelow(division: Division | undefined, ancestor: Division): boolean {
  return division !== undefined && (division.parent === ancestor || isBelow(division.parent, ancestor));
}

/** `corrected` gives the node that a misspelled entry means. Such an entry is reported as a reference, not here. */
export function checkMenus(
  document: Document,
  corrected: (entry: MenuEntry) => string | undefined,
  report: Report,
): WrongMenu[] {
  return document.divisions.flatMap((division) => {
    const menus: Menu[] = [];
    visit(division.blocks, (node) => node.type === "menu" && menus.push(node));
    const children = nodesBelow(division);
    const [menu] = menus;
    if (!menu) return [];
    const all = menus.flatMap(({ children: lines }) =>
      lines.filter((line): line is MenuEntry => line.type === "menuEntry" && !line.reference.manual),
    );
    const targetOf = (entry: MenuEntry): Division | undefined => {
      const target = document.find(corrected(entry) ?? entry.reference.node);
      return target && document.idOf(target.division) === target.id ? target.division : undefined;
    };
    const wanted = children.map((child) => ({
      division: child,
      entry: all.find((entry) => targetOf(entry) === child),
    }));
    const listed = all.filter((entry) => wanted.some((one) => one.entry === entry));
    // A master menu goes on to list the deeper nodes.
    const strays = all.filter((entry) => targetOf(entry) && !isBelow(targetOf(entry), division));
    const dead = all.filter((entry) => !document.find(corrected(entry) ?? entry.reference.node));
    const missing = wanted.filter(({ entry }) => !entry);
    const misplaced = wanted
      .flatMap(({ entry }) => entry ?? [])
      .find((entry, index) => entry !== listed[index]);
    for (const { division: child } of missing)
      report("warning", menu.position.start, `this menu lacks the node "${child.node?.name}"`);
    for (const { reference, position } of strays)
      report(
        "warning",
        position.start,
        `the menu lists "${reference.node}", which is no section below this one`,
      );
    if (misplaced)
      report(
        "warning",
        misplaced.position.start,
        `the menu lists "${misplaced.reference.node}" in another order than the sections have`,
      );
    const isWrong = missing.length > 0 || strays.length > 0 || dead.length > 0 || misplaced !== undefined;
    return isWrong && menus.length === 1 ? [{ menu, strays, dead, wanted }] : [];
  });
}
