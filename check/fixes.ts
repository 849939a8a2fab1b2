import type { MenuEntry, Place, Reference } from "../builder/document/tree.js";
import { escapeTexinfo } from "../builder/texinfo/escape.js";
import type { Edit } from "../engine/source/edit.js";
import type { WrongMenu } from "./structure.js";

export function offsetOf(text: string, { line, column }: Place): number {
  return text.split("\n", line - 1).reduce((sum, one) => sum + one.length + 1, 0) + column - 1;
}

export function namePattern(name: string): string {
  return name.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&").replaceAll(" ", "\\s+");
}

/** Only where the wrong name stands as written, as the first argument or a menu's entry; a macro may have made it up. */
export function referenceFix(text: string, { node, position }: Reference, name: string): Edit | undefined {
  const pattern = new RegExp(
    `(@[\\w-]+\\{\\s*|\\*\\s+(?:[^:\\n]+:\\s+)?)(${namePattern(node)})(?=\\s*[,}:.\\t])`,
    "y",
  );
  pattern.lastIndex = offsetOf(text, position.start);
  const match = pattern.exec(text);
  return match
    ? { from: match.index + (match[1]?.length ?? 0), to: pattern.lastIndex, text: escapeTexinfo(name) }
    : undefined;
}

/**
 * The entries change places among themselves, with their descriptions.
 * Of the `needless` ones, those go that are nothing but a name. Comments and all other lines stay where they are.
 */
export function menuFix(
  text: string,
  { menu, needless, wanted }: Pick<WrongMenu, "menu" | "wanted"> & { needless: MenuEntry[] },
  corrected: (entry: MenuEntry) => string | undefined,
): Edit | undefined {
  const from = offsetOf(text, { ...menu.position.start, column: 1 });
  const block = /[ \t]*@menu\b.*\n[\s\S]*?(?=^[ \t]*@(?:end menu|detailmenu))/my;
  block.lastIndex = from;
  const [whole] = block.exec(text) ?? [];
  const listed = wanted.flatMap(({ entry }) => entry ?? []);
  // Lines within a conditional or from another file cannot be moved.
  if (
    !whole ||
    /^[ \t]*@(?:if|include|ignore)/m.test(whole) ||
    [...listed, ...needless].some(({ position }) => position.start.file !== menu.position.start.file)
  )
    return undefined;
  const pieces = whole.split(/(?<=\n)(?![ \t]+\S)/);
  let line = menu.position.start.line;
  const lines = pieces.map((piece) => {
    const first = line;
    line += piece.split("\n").length - 1;
    return first;
  });
  const slotOf = (entry: MenuEntry): number => lines.indexOf(entry.position.start.line);
  const kept = listed.map(slotOf).sort((a, b) => a - b);
  // One line may give several entries through a macro.
  if (kept.includes(-1) || new Set(kept).size < kept.length) return undefined;
  const dropped = needless.map(slotOf).filter((slot) => /^\*\s+[^:]+::\s*$/.test(pieces[slot] ?? ""));
  const written = wanted.map(({ division, entry }) => {
    if (!entry) return `* ${escapeTexinfo(division.node?.name ?? "")}::\n`;
    const [own = "", name] = [pieces[slotOf(entry)], corrected(entry)];
    return name ? own.replace(new RegExp(namePattern(entry.reference.node)), () => escapeTexinfo(name)) : own;
  });
  // An entry that is new follows the one before it.
  const groups: string[] = [""];
  wanted.forEach(({ entry }, index) => {
    if (entry && wanted.slice(0, index).some((one) => one.entry)) groups.push("");
    groups[groups.length - 1] += written[index] ?? "";
  });
  for (const slot of dropped) pieces[slot] = "";
  if (kept.length === 0) pieces[0] += groups.join("");
  for (const [index, slot] of kept.entries()) pieces[slot] = groups[index] ?? "";
  return { from, to: from + whole.length, text: pieces.join("") };
}
