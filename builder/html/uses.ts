import type { ElementContent } from "hast";
import type { Anchor, Item, NodeStart, Term } from "../document/tree.js";
import { besideLabel } from "../document/visit.js";
import { h } from "./element.js";
import type { State } from "./State.js";

/** The examples that use what a node or anchor of the reference manual describes. They are no part of its text. */
export function usesOf(state: State, entry: NodeStart | Anchor | undefined): ElementContent | undefined {
  const manuals = (entry && state.uses?.(entry.name)) ?? [];
  if (manuals.length === 0) return undefined;
  const lines = manuals.map(({ title, links }) =>
    h(
      "li",
      {},
      h("cite", {}, title),
      links.map((link, index) => [index ? " · " : ": ", h("a", { href: link.href }, link.title)]),
    ),
  );
  return h(
    "nav",
    { className: "uses", role: "none" },
    h("p", {}, state.words.examplesOfUse),
    h("ul", {}, lines),
  );
}

export function usesOfTerm(state: State, term: Term | Item | undefined): ElementContent | undefined {
  const [first] = state.uses && term?.type === "term" ? besideLabel(term.children) : [];
  return first?.type === "anchor" ? usesOf(state, first) : undefined;
}
