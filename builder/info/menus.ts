import { listedFloats } from "../document/floats.js";
import type { Inline, ListOfFloats, Menu, MenuEntry } from "../document/tree.js";
import { asWritten, fill, flattened } from "./fill.js";
import { indented, type Line, line, lineWidth, stacked, widthOf } from "./lines.js";
import { linkParts } from "./names.js";
import { addressOf, labelPieces } from "./references.js";
import { type Address, type State, within } from "./State.js";

const descriptionColumn = 32;
const menuWidth = lineWidth + 6;

function described(state: State, lead: string, description: readonly Inline[]): Line[] {
  const first = line(state, lead);
  const start = Math.max(descriptionColumn, widthOf(lead) + 2);
  const [next, ...rest] = within(state, { width: menuWidth }, () =>
    fill(state, state.inline(description), start, descriptionColumn),
  );
  if (!next) return [first];
  if (next.isTied || !next.text.startsWith(" ".repeat(start))) return [first, next, ...rest];
  const text = lead + next.text.slice(first.width);
  return [{ ...next, text, marks: [...first.marks, ...next.marks] }, ...rest];
}

export function menuItem(
  state: State,
  address: Address,
  label: string | undefined,
  description: readonly Inline[] = [],
): Line[] {
  const { parts, isClosed } = linkParts(address, label);
  return described(state, `* ${parts.join(" ")}${isClosed ? "" : "."}`, description);
}

/** `tag` tells a reader what kind of menu it is. */
export function asMenu(state: State, items: readonly Line[], tag?: string): Line[] {
  if (items.length === 0) return [];
  // The rest of the node is menu, where a reader would take a second such line for an entry.
  const head = [tag, !state.isInMenu && "* Menu:"].flatMap((text) => (text ? line(state, text) : []));
  state.isInMenu = true;
  return stacked([head, items]).map((one) => ({ ...one, isFlush: true }));
}

type Locate = (entry: MenuEntry) => Address | undefined;

export function menuItems(state: State, { children }: Menu, locate: Locate): Line[] {
  const groups: Line[][] = [[]];
  for (const child of children) {
    if (child.type === "paragraph") {
      groups.push(asWritten(state, state.inline(child.children)), []);
      continue;
    }
    const { reference, children: description } = child;
    const address = locate(child);
    const label = flattened(labelPieces(state, reference.children));
    groups
      .at(-1)
      ?.push(
        ...(address
          ? menuItem(state, address, reference.isLabelled ? label : undefined, description)
          : described(state, `  ${label}`, description)),
      );
  }
  return stacked(groups);
}

export function menu(state: State, node: Menu): Line[] {
  if (!state.isInfo) return [];
  return asMenu(
    state,
    menuItems(state, node, ({ reference }) => addressOf(state, reference)),
  );
}

export function listOfFloats(state: State, { kind }: ListOfFloats): Line[] {
  const items = listedFloats(state.document, kind).flatMap(({ float, label, caption }) =>
    state.isInfo
      ? menuItem(state, { node: float.name ?? "" }, label, caption)
      : indented(state, widthOf(label) + 2, () => fill(state, state.inline(caption)), label),
  );
  return state.isInfo ? asMenu(state, items) : items;
}
