import type { Target } from "../document/Document.js";
import { labelOf } from "../document/links.js";
import type { Inline, Reference } from "../document/tree.js";
import { plainText } from "../document/visit.js";
import { fill as fillPhrase } from "../document/words.js";
import { flattened, type Piece } from "./fill.js";
import { widthOf } from "./lines.js";
import { linkParts, quote } from "./names.js";
import { type Address, type State, within } from "./State.js";

function targetOf(state: State, reference: Reference): Target | undefined {
  const destination = state.links.resolve(reference);
  return destination?.kind === "here" ? destination.target : undefined;
}

/** Undefined if there is no such place, which has then been reported. */
export function addressOf(state: State, reference: Reference): Address | undefined {
  const target = targetOf(state, reference);
  if (!target) return state.elsewhere(reference);
  return { node: target.id === state.document.idOf(state.document.top) ? "Top" : target.name };
}

export function labelPieces(state: State, label: readonly Inline[]): Piece[] {
  return within(state, { isInLink: true }, () => state.inline(label));
}

/** A reader follows a name or a label over one line break at most, and a short one cannot have more. */
function linkPieces(state: State, parts: readonly string[]): Piece[] {
  const { isInCell, width } = state.manner;
  const words = isInCell
    ? [parts.join(" ")]
    : parts.flatMap((part) => (widthOf(part) < width / 2 && !part.includes(quote) ? part.split(" ") : part));
  return words.flatMap((text, index): Piece[] => [index ? " " : "", { kind: "word", text }]);
}

export function note(state: State, address: Address, label?: string, word = "*note"): Piece[] {
  const { parts, isClosed } = linkParts(address, label);
  return [...linkPieces(state, [word, ...parts]), isClosed ? "" : { kind: "stop" }];
}

function inWords(state: State, node: Reference): Piece[] {
  const { words } = state;
  const same = (text: string): Piece => text;
  const target = targetOf(state, node);
  const isSection = target && target.id === state.document.idOf(target.division);
  const label = labelPieces(state, labelOf(node, state.links.resolve(node)));
  const number = isSection && target.division.number;
  const manual = node.kind === "link" || target ? undefined : (node.manualTitle ?? node.manual);
  let pieces = number ? [...label, ` [${number}]`] : label;
  if (manual && node.node === "Top" && !node.isLabelled) pieces = [`‘${manual}’`];
  else if (manual && manual !== flattened(label))
    pieces = fillPhrase(words.inManual, [pieces, [`‘${manual}’`]], same);
  if (node.kind !== "xref" && node.kind !== "pxref") return pieces;
  return fillPhrase(node.kind === "xref" ? words.See : words.see, [pieces], same);
}

export function reference(state: State, node: Reference): Piece[] {
  const address = state.isInfo && !state.manner.isInLink ? addressOf(state, node) : undefined;
  if (!address) return inWords(state, node);
  const target = targetOf(state, node);
  const isFloat = target && [...state.document.floats.values()].some(({ id }) => id === target.id);
  // A Markdown link always has a label, which is often the heading's own words.
  const isRedundant = node.kind === "link" && plainText(node.children) === address.node;
  const own = node.isLabelled ? (node.onlineLabel ?? node.children) : isFloat ? target.title : undefined;
  const label = labelPieces(state, own ?? []);
  return [
    ...label.filter((piece) => typeof piece !== "string" && piece.kind === "mark"),
    ...note(
      state,
      address,
      isRedundant ? undefined : flattened(label),
      node.kind === "xref" ? "*Note" : "*note",
    ),
  ];
}
