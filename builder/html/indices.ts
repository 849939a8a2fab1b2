import type { ElementContent } from "hast";
import { buildIndex, type IndexItem } from "../document/indices.js";
import type { PrintIndex } from "../document/tree.js";
import { fill } from "../document/words.js";
import { h, text } from "./element.js";
import { link } from "./phrases.js";
import type { State } from "./State.js";

function item(state: State, { term, isCode, places, sees, children }: IndexItem): ElementContent {
  const [first] = places;
  const name = link(state, first && state.href(first), term);
  const sections = places.filter(
    (place, index) => places.findIndex(({ division }) => division === place.division) === index,
  );
  const pointers = [
    ...sections.map((place) => link(state, state.href(place), place.division.title)),
    ...sees.map(({ also, children: other }) =>
      fill(also ? state.words.seeAlso : state.words.see, [state.inline(other)], text),
    ),
  ];
  return h(
    "li",
    {},
    h(isCode ? "code" : "span", { className: "term" }, name),
    pointers.map((pointer, index) => [index ? ", " : " ", pointer]),
    children.length > 0 &&
      h(
        "ul",
        {},
        children.map((child) => item(state, child)),
      ),
  );
}

export function printIndex(state: State, { index }: PrintIndex): ElementContent[] {
  const groups = buildIndex(state.document, index, state.language);
  const idOf = (number: number): string => `${state.document.idOf(state.division)}_${index}_letter-${number}`;
  if (groups.length === 0) return [];
  return [
    h(
      "nav",
      { className: "letters", ariaLabel: `A–Z (${index})` },
      groups.map(({ letter }, number) => h("a", { href: `#${idOf(number)}` }, letter)),
    ),
    ...groups.flatMap(({ letter, items }, number) => [
      h(`h${Math.min(6, state.rank + 1)}`, { id: idOf(number), className: "letter" }, letter),
      h(
        "ul",
        { className: "index-entries" },
        items.map((one) => item(state, one)),
      ),
    ]),
  ];
}
