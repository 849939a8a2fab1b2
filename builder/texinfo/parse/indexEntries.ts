import type { IndexEntry, IndexTerm, Inline, Span } from "../../document/tree.js";
import { asLabel, besideLabel, plainText } from "../../document/visit.js";
import type { Token } from "../expand/tokens.js";
import { braceArgument, trimPhrase } from "./arguments.js";
import type { State } from "./State.js";

/** The commands that have a meaning only on an index entry's line. */
export const indexParts = new Set(["subentry", "sortas", "seeentry", "seealso"]);

/** The flags that keep a sign out of the sorting. A word's leading `\` or `@` never counts. */
const unsortedSigns = Object.entries({
  txiindexhyphenignore: "-",
  txiindexlessthanignore: "<",
});

function sortWithout(sign: string, terms: IndexTerm[]): void {
  for (const term of terms) {
    const key = term.sortAs ?? plainText(term.children);
    if (key.includes(sign)) term.sortAs = key.replaceAll(sign, "") || key;
  }
}

export function simpleEntry(index: string, children: Inline[], position: Span): IndexEntry {
  return { type: "indexEntry", index, terms: [{ children: asLabel(children) }], position };
}

export function indexEntry(state: State, command: Token, index: string): Inline[] {
  const entry: IndexEntry = { type: "indexEntry", index, terms: [], position: state.spanFrom(command) };
  let term: IndexTerm = { children: [] };
  entry.terms.push(term);
  const code = state.settings.indices.get(index)?.isCode ?? false;
  state.within({ code, oneLine: true, preformatted: undefined, indexEntry: true }, () => {
    // To TeX, braces around the entry are only a group.
    if (state.peek().kind === "open") term.children.push(...braceArgument(state, command));
    for (;;) {
      term.children.push(...state.phrase({ until: "line" }));
      const part = state.peek();
      if (part.kind !== "command" || !indexParts.has(part.value)) return;
      state.next();
      if (part.value === "subentry") {
        term = { children: [] };
        entry.terms.push(term);
      } else if (part.value === "sortas") {
        term.sortAs = plainText(braceArgument(state, part, { code: true }));
      } else {
        const children = braceArgument(state, part);
        const also = part.value === "seealso";
        if (entry.see) state.report("warning", part.start, "an index entry can point to only one other");
        if (children.length && (!entry.see || (entry.see.also && !also))) entry.see = { also, children };
      }
    }
  });
  entry.position = state.spanFrom(command);
  state.accept("newline");
  const beside: Inline[] = [];
  for (const one of entry.terms) {
    beside.push(...besideLabel(one.children));
    one.children = trimPhrase(asLabel(one.children));
  }
  entry.terms = entry.terms.filter(({ children }) => children.length > 0);
  for (const [flag, sign] of unsortedSigns) if (state.isSet(flag)) sortWithout(sign, entry.terms);
  if (entry.terms.length === 0) state.report("warning", command.start, `@${command.value} has no text`);
  return entry.terms.length ? [entry, ...beside] : beside;
}
