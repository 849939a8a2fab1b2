import type { Inline, Menu, MenuEntry } from "../document/tree.js";
import { joined } from "./body.js";
import type { Line } from "./lines.js";
import { menuItem, menuItems } from "./menus.js";
import type { State } from "./State.js";

/** The names of an Info file, without `.info`. */
export interface InfoNames {
  own: string;
  /** For a translation, whose entries would else take the place of the original's. */
  language?: string;
  /** The file that the author means by a name, which need not be that name any more. */
  fileOf(written: string): string;
}

function framed(items: readonly Line[]): string {
  // An entry for a whole manual names no node.
  return `START-INFO-DIR-ENTRY\n${joined(items).replace(/^(\* [^\n]*?: \([^()]*\))Top\./gm, "$1.   ")}END-INFO-DIR-ENTRY\n`;
}

function inLanguage(menu: Menu, language: string): Menu {
  const children = menu.children.map((child): Menu["children"][number] => {
    if (child.type !== "menuEntry") return child;
    const { reference, position } = child;
    const label: Inline[] = [...reference.children, { type: "text", value: ` [${language}]`, position }];
    return { ...child, reference: { ...reference, isLabelled: true, children: label } };
  });
  return { ...menu, children };
}

/** What `install-info` puts into the directory of all manuals. A manual that says nothing goes by its name and title. */
export function directoryEntry(state: State, { own, language, fileOf }: InfoNames): string {
  const { settings, title, root } = state.document;
  const { directory = [] } = settings;
  const locate = ({ reference: { manual, node } }: MenuEntry): { file: string; node: string } => ({
    file: manual === undefined ? own : fileOf(manual),
    node,
  });
  const parts = directory.map((part) =>
    typeof part === "string"
      ? `INFO-DIR-SECTION ${part}\n`
      : framed(menuItems(state, language ? inLanguage(part, language) : part, locate)),
  );
  if (directory.some((part) => typeof part !== "string")) return parts.join("");
  const description: Inline[] = [{ type: "text", value: title, position: root.position }];
  return parts.join("") + framed(menuItem(state, { file: own, node: "Top" }, own, description));
}
