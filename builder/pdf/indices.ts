import { buildIndex, type IndexItem } from "../document/indices.js";
import type { PrintIndex } from "../document/tree.js";
import { fill } from "../document/words.js";
import { type State, within } from "./State.js";
import { array, call, content, quoted, text } from "./syntax.js";

function lines(state: State, { term, isCode, places, sees, children }: IndexItem, depth: number): string {
  const name = isCode ? call("code", content(state.inline(term))) : state.inline(term);
  const pointers = sees.map(
    ({ also, children: other }) =>
      text(", ") + fill(also ? state.words.seeAlso : state.words.see, [[state.inline(other)]], text).join(""),
  );
  const own = call(
    "index-line",
    `${depth}`,
    content(name + pointers.join("")),
    array(places.map((place) => state.label(place))),
  );
  return own + children.map((child) => lines(state, child, depth + 1)).join("");
}

export function printIndex(state: State, { index }: PrintIndex): string {
  const groups = buildIndex(state.document, index, state.language);
  const markup = within(state, state.width / 2 - 30, () =>
    groups
      .map(
        ({ letter, items }) =>
          call("index-letter", quoted(letter)) + items.map((item) => lines(state, item, 0)).join(""),
      )
      .join("\n"),
  );
  return call("index", content(markup));
}
