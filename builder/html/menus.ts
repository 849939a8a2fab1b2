import type { ElementContent } from "hast";
import type { Division } from "../document/outline.js";
import type { Inline, Menu, MenuEntry } from "../document/tree.js";
import { h } from "./element.js";
import { link, referenceHref } from "./phrases.js";
import type { State } from "./State.js";

/** A division's number and title. */
export function titleOf({ number, title }: Division): Inline[] {
  const [first] = title;
  return number && first
    ? [{ type: "text", value: `${number} `, position: first.position }, ...title]
    : title;
}

function item(
  state: State,
  href: string | undefined,
  label: Inline[],
  description: readonly Inline[] = [],
): ElementContent {
  return h(
    "li",
    {},
    link(state, href, label),
    description.length > 0 && [" ", h("span", { className: "description" }, state.inline(description))],
  );
}

function entry(state: State, { reference, children }: MenuEntry): ElementContent {
  const destination = state.links.resolve(reference);
  const target =
    destination?.kind === "here"
      ? destination.target
      : state.document.find(reference.manual ? "\0" : reference.node);
  const isNode = target && target.id === state.document.idOf(target.division) && target.division.section;
  return item(
    state,
    referenceHref(state, reference),
    isNode && !reference.isLabelled ? titleOf(target.division) : reference.children,
    children,
  );
}

export function menu(state: State, { children }: Menu): ElementContent | undefined {
  const items = children.map((child) =>
    child.type === "menuEntry"
      ? entry(state, child)
      : h("li", { className: "comment" }, state.inline(child.children)),
  );
  return items.length ? h("ul", { className: "menu" }, items) : undefined;
}

/** For a division whose author wrote no menu. */
export function automaticMenu(state: State, { children }: Division): ElementContent {
  const items = children.map((child) =>
    child.section?.kind === "part"
      ? h("li", { className: "comment" }, state.inline(child.title))
      : item(state, state.href(state.document.locate(child)), titleOf(child), child.node?.description),
  );
  return h("ul", { className: "menu" }, items);
}
