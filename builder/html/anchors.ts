import type { ElementContent } from "hast";
import type { Division } from "../document/outline.js";
import type { AnyNode, Inline } from "../document/tree.js";
import { plainText } from "../document/visit.js";
import { h } from "./element.js";
import type { State } from "./State.js";

/** The further anchors that links from outside may use. */
export function aliases(state: State, thing: Division | AnyNode): ElementContent[] {
  return state.document.aliasesOf(thing).map((id) => h("span", { id }));
}

export function anchor(state: State, node: AnyNode): ElementContent[] {
  const id = state.document.idOf(node);
  return id === undefined ? [] : [h("span", { id }), ...aliases(state, node)];
}

export function permalink(id: string, title: readonly Inline[]): ElementContent {
  return h("a", { className: "permalink", href: `#${id}`, ariaLabel: `#${plainText(title)}` });
}
