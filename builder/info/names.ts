/**
 * How Info writes a node's name. A name that holds the sign which would end it stands between two DEL characters.
 * Emacs does not know those, so they are used only where there is no other way.
 */
import type { Address } from "./State.js";

export const quote = "\x7f";

/** Info has no place for control characters but these, since others part its nodes and open its tags. */
export const controlCharacters = /[^\t\n\f\P{Cc}]/gu;

/** To a reader, parentheses at the start name a file, and a star means all nodes. No quoting changes that. */
export function nodeName(name: string): string {
  if (/^top$/i.test(name)) return "Top";
  return name
    .replace(controlCharacters, "\ufffd")
    .replace(/\s+/g, " ")
    .replace(/^\*$/, "[*]")
    .replace(/^\(([^)]*)\)/, "[$1]")
    .replace(/^\(/, "[");
}

export function quotedIf(ends: RegExp, text: string): string {
  return ends.test(text) ? quote + text + quote : text;
}

export function written({ file, node }: Address, ends: RegExp): string {
  return (file === undefined ? "" : `(${file})`) + quotedIf(ends, nodeName(node));
}

/** In a node's first line. The tag table needs no quotes. */
export const endsPointer = /,/;

/** After a label. */
export const endsName = /[.,]/;

/** What follows the star of a menu entry or the word "note". Unless it `isClosed`, a period or comma must follow. */
export function linkParts(
  address: Address,
  label: string | undefined,
): { parts: string[]; isClosed: boolean } {
  if (!label && !address.node.includes(":")) return { parts: [`${written(address, /:/)}::`], isClosed: true };
  // A colon is harmless after a label, and a label can do without its own.
  const shown =
    label ||
    nodeName(address.node)
      .replace(/\s*:+\s*/g, " ")
      .trim() ||
    "-";
  return { parts: [`${quotedIf(/:|^\(/, shown)}:`, written(address, endsName)], isClosed: false };
}
