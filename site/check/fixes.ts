import type { MenuEntry, Place, Reference } from "../../builder/document/tree.js";
import { escapeTexinfo } from "../../builder/texinfo/escape.js";
import type { Edit } from "../../engine/source/edit.js";
import type { WrongMenu } from "./structure.js";

function offsetOf(text: string, { line, column }: Place): number {
  return text.split("\n", line - 1).reduce((sum, one) => sum + one.length + 1, 0) + column - 1;
}

function namePattern(name: string): string {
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

/** The entries change places among themselves, with their descriptions. Comments and all other lines stay where they are. */
export function menuFix(
  text: string,
  { menu, entries, wanted }: WrongMenu,
  corrected: (entry: MenuEntry) => string | undefined,
): Edit | undefined {
  const from = offsetOf(text, { ...menu.position.start, column: 1 });
  const block = /[ \t]*@menu\b.*\n[\s\S]*?(?=^[ \t]*@(?:end menu|detailmenu))/my;
  block.lastIndex = from;
  const [whole] = block.exec(text) ?? [];
  // Lines within a conditional or from another file cannot be moved.
  if (
    !whole ||
    /^@(?:if|include)/m.test(whole) ||
    entries.some(({ position }) => position.start.file !== menu.position.start.file)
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
  const slots = entries.map(slotOf).filter((slot) => slot >= 0);
  if (wanted.some(({ entry }) => entry && slotOf(entry) < 0)) return undefined;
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
  const kept = wanted.flatMap(({ entry }) => (entry ? [slotOf(entry)] : [])).sort((a, b) => a - b);
  for (const slot of slots) pieces[slot] = "";
  if (kept.length === 0) pieces[0] += groups.join("");
  for (const [index, slot] of kept.entries()) pieces[slot] = groups[index] ?? "";
  return { from, to: from + whole.length, text: pieces.join("") };
}
