/** The anchors that texi2any makes of the titles of sections and headings. */
import type { Inline } from "./tree.js";
import { plainText } from "./visit.js";

const asTyped: Record<string, string> = {
  "—": "---",
  "–": "--",
  "“": "``",
  "”": "''",
  "‘": "`",
  "’": "'",
  "error→": "error-->",
  "∗": "⋆",
};

/** In an anchor, a link counts by its URL. */
function withUrls(title: readonly Inline[]): Inline[] {
  return title.map((node) =>
    node.type === "link" ? { type: "text", value: node.url, position: node.position } : node,
  );
}

/** A title does not tell whether its dashes and quotes were typed in ASCII, so it gets the anchors of both. */
export function titleAnchors(
  titles: readonly Inline[][],
  taken: Iterable<string>,
  spell: (title: string) => string,
): string[][] {
  const used = new Set(taken);
  const unique = (wanted: string): string => {
    let id = wanted;
    for (let count = 1; used.has(id); count++) id = `${wanted}-${count}`;
    used.add(id);
    return id;
  };
  return titles
    .map((title) => plainText(withUrls(title)))
    .map((title) =>
      [...new Set([title, title.replace(/[—–“”‘’∗]|error→/g, (mark) => asTyped[mark] ?? mark)])].map(
        (spelling) => unique(spell(spelling).replace(/^(?![A-Za-z])/, "g_t")),
      ),
    );
}
