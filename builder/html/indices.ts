import type { ElementContent } from "hast";
import type { IndexPlace } from "../document/Document.js";
import { buildIndex, type IndexItem } from "../document/indices.js";
import type { Inline, PrintIndex } from "../document/tree.js";
import { expandName } from "../document/urlScheme.js";
import { asLabel } from "../document/visit.js";
import { fill } from "../document/words.js";
import { h, text } from "./element.js";
import { titleOf } from "./menus.js";
import { link } from "./phrases.js";
import type { State } from "./State.js";

function placeName({ document }: State, { division, heading }: IndexPlace): Inline[] {
  if (document.scheme.prefers === "name")
    return division.node?.children.length ? division.node.children : division.title;
  return heading
    ? [
        ...titleOf(division),
        { type: "text", value: " › ", position: heading.position },
        ...asLabel(heading.children),
      ]
    : titleOf(division);
}

function item(
  state: State,
  { term, isCode, places, sees, children }: IndexItem,
  id?: string,
): ElementContent {
  const [first] = places;
  const name = link(state, first && state.href(first), term);
  const sections = places.filter(
    (place, index) =>
      places.findIndex(
        ({ division, heading }) =>
          division === place.division &&
          (heading === place.heading || state.document.scheme.prefers === "name"),
      ) === index,
  );
  const pointers = [
    ...sections.map((place) => link(state, state.href(place), placeName(state, place))),
    ...sees.map(({ also, children: other }) =>
      fill(also ? state.words.seeAlso : state.words.see, [state.inline(other)], text),
    ),
  ];
  return h(
    "li",
    { id },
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

/** The official indices have an anchor for each first character that is no letter from A to Z, counted in the order of their codes. */
function symbolAnchors(items: readonly IndexItem[], prefix: string): Map<IndexItem, string> {
  const firsts = new Map(items.toReversed().map((one) => [[...one.text][0] ?? "", one]));
  const symbols = [...firsts]
    .filter(([character]) => !/[A-Za-z]/.test(character))
    .sort(([a], [b]) => (a < b ? -1 : 1));
  return new Map(symbols.map(([, one], index) => [one, `${prefix}_symbol-${index + 1}`]));
}

export function printIndex(state: State, { index }: PrintIndex): ElementContent[] {
  const groups = buildIndex(state.document, index, state.language);
  if (groups.length === 0) return [];
  const prefix = `${state.document.idOf(state.division)}_${index}`;
  const idOf = (letter: string): string => `${prefix}_letter-${expandName(letter)}`;
  const anchors = symbolAnchors(
    groups.flatMap(({ items }) => items),
    prefix,
  );
  return [
    h(
      "nav",
      { className: "letters", ariaLabel: `A–Z (${index})` },
      groups.map(({ letter }) => h("a", { href: `#${idOf(letter)}` }, letter)),
    ),
    ...groups.flatMap(({ letter, items }) => [
      h(`h${Math.min(6, state.rank + 1)}`, { id: idOf(letter), className: "letter" }, letter),
      h(
        "ul",
        { className: "index-entries" },
        items.map((one) => item(state, one, anchors.get(one))),
      ),
    ]),
  ];
}
