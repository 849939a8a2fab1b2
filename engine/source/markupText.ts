import type { Item } from "./statements.js";

const signs: Record<string, string> = { flat: "♭", sharp: "♯", natural: "♮" };
/** The next item after one of these is not shown as text. */
const takesNoText =
  /^(?:with-url|with-color|with-link|musicglyph|lookup|postscript|score|rhythm|note|rest|fret-diagram.*)$/;

function atomOf({ kind, items: [atom] }: Item): Item | undefined {
  return kind === "scheme" ? atom : undefined;
}

function partsOf(items: readonly Item[], lookUp: (name: string) => string | undefined): string[] {
  return items.flatMap((item, index): string[] => {
    const before = items[index - 1];
    const command = before?.kind === "command" ? before.text : "";
    const atom = atomOf(item);
    if (takesNoText.test(command)) return [];
    if (item.kind === "block") return [partsOf(item.items, lookUp).join(command === "concat" ? "" : " ")];
    if (item.kind === "command") return [lookUp(item.text) ?? signs[item.text] ?? []].flat();
    if (item.kind !== "scheme") return [item.text];
    if (atom?.kind === "string") return [atom.text];
    if (command === "char") {
      const code = Number(atom?.text.replace(/^#x/i, "0x"));
      return Number.isInteger(code) && code >= 32 && code <= 0x10ffff ? [String.fromCodePoint(code)] : [];
    }
    const isValue = command === "fromproperty" || command === "" || command === "markup";
    return [(isValue && atom && lookUp(atom.text.replace(/^header:/, ""))) || []].flat();
  });
}

/** The words of a string, a markup or a variable, on one line. `lookUp` gives those of a variable. */
export function markupText(value: readonly Item[], lookUp: (name: string) => string | undefined): string {
  return partsOf(value, lookUp).join(" ").replaceAll("\u00ad", "").replace(/\s+/g, " ").trim();
}
