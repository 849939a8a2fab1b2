import type { Drawing } from "../../engine/drawing/picture.js";
import type { Location } from "../document/Document.js";
import type { Division } from "../document/outline.js";
import type { Resolved } from "../document/Resolved.js";
import type { AnyNode, Block, Image, Inline, Music, Place } from "../document/tree.js";

export interface PdfExample {
  /** One drawing per system or whole page, or for inline music one in all. */
  drawings: (Omit<Drawing, "svg"> & { path: string /** The gap above it in points. */; gap: number })[];
  /** For whole pages: the titles on them, each with the index of its drawing. */
  pieces: { title: string; index: number }[];
  /** It has failed, or was skipped. */
  isMissing: boolean;
  isSkipped: boolean;
}

/** What a book needs to know of the site around it. Paths are those of Typst's files. */
export interface PdfSurroundings extends Resolved {
  example(music: Music): PdfExample;
  /** With its own size in points. */
  image(
    image: Image,
  ):
    | ({ path: string; width: number; height: number } & Partial<Pick<Drawing, "words" | "links">>)
    | undefined;
}

export interface State extends PdfSurroundings {
  division: Division;
  /** The room for a line here, and for a picture on an empty page, in points. */
  width: number;
  height: number;
  /** The width of the page's left and right margins. */
  margin: number;
  /** Within a list, table or box, where a page cannot be broken by command. */
  isNested: boolean;
  isInLink: boolean;
  /** Each character beyond ASCII, and where it first stands. */
  characters: Map<string, Place>;
  /** The nodes whose handlers have given something. */
  shown: Set<AnyNode>;
  label(location: Pick<Location, "id">): string;
  inline(nodes: readonly Inline[]): string;
  blocks(nodes: readonly Block[]): string;
}

export type Handlers<Node extends { type: string }> = {
  [Type in Node["type"]]: (state: State, node: Node & { type: Type }) => string;
};

/** Renders what stands in a narrower column. */
export function within(state: State, width: number, render: () => string): string {
  const { width: outer, isNested } = state;
  Object.assign(state, { width: Math.max(20, width), isNested: true });
  const markup = render();
  Object.assign(state, { width: outer, isNested });
  return markup;
}
