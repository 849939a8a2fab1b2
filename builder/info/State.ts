import type { Resolved } from "../document/Resolved.js";
import type { Block, Footnote, Image, Inline, Music, Reference } from "../document/tree.js";
import type { Piece } from "./fill.js";
import type { Line } from "./lines.js";

/** A node as Info names it. `file` is absent for one of the same file. */
export interface Address {
  file?: string;
  node: string;
}

/** What Info and plain text need to know of the site around them. Pictures' paths start at the file. */
export interface TextSurroundings extends Resolved {
  /** Where a reference leads that does not stay in this file. Undefined if its target is known not to exist. */
  elsewhere(reference: Reference): Address | undefined;
  example(music: Music): string | undefined;
  /** Its file, and the author's drawing of it in characters. */
  image(image: Image): { path?: string; text?: string };
}

/** How the text at the current point is set. */
export interface Manner {
  /** The columns that a line has. */
  width: number;
  /** Within a list, table or quotation, where paragraphs are not indented. */
  isNested: boolean;
  /** Other columns stand beside it, so nothing that a reader must find can run on to the next line. */
  isInCell: boolean;
  /** Code needs no quotes around it. */
  isCode: boolean;
  isUpperCase: boolean;
  /** References do not nest. */
  isInLink: boolean;
}

export interface State extends TextSurroundings {
  /** False for plain text, which has no nodes, menus or pictures. */
  isInfo: boolean;
  manner: Manner;
  /** The name of the node being rendered. */
  node: string;
  /** Its menu has begun. */
  isInMenu: boolean;
  footnotes: Footnote[];
  /** The ids of the places that wait for the next line. */
  marks: string[];
  /** No paragraph has followed the last heading yet. */
  followsHeading: boolean;
  /** By id, the node and the line in it where a place has come to stand. */
  positions: Map<string, { node: string; line: number }>;
  inline(nodes: readonly Inline[]): Piece[];
  blocks(nodes: readonly Block[]): Line[];
}

export type Handlers<Node extends { type: string }, Result> = {
  [Type in Node["type"]]: (state: State, node: Node & { type: Type }) => Result[];
};

export function within<Result>(state: State, change: Partial<Manner>, render: () => Result): Result {
  const outer = state.manner;
  state.manner = { ...outer, ...change };
  const result = render();
  state.manner = outer;
  return result;
}
