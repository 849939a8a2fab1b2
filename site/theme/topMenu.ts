import { type Division, lineage } from "../../builder/document/outline.js";
import { type Child, h } from "../../builder/html/element.js";
import type { HtmlEdition } from "../formats/html/HtmlEdition.js";
import type { Sidebar } from "./Sidebar.js";

/** A website's chapters in a row, and below them the sections of the one that the reader is in. */
export function topMenu(
  { document, words }: HtmlEdition,
  sidebar: Sidebar,
  current: Division | undefined,
): Child {
  const way = current ? lineage(current) : [document.top];
  const rows = way.slice(0, 2).map((parent) => {
    const own = parent.children.filter((child) => document.pageOf(child) !== document.pageOf(parent));
    const items = own.map((child) => {
      const ariaCurrent = child === current ? "page" : way.includes(child) ? "true" : undefined;
      return h("li", {}, sidebar.link(child, { ariaCurrent }));
    });
    return items.length > 0 && h("ul", {}, items);
  });
  return h("nav", { className: "top-menu", ariaLabel: words.contents }, rows);
}
