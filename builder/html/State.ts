import type { ElementContent } from "hast";
import type { Link } from "../../engine/drawing/picture.js";
import type { NameKind } from "../../engine/source/names.js";
import type { Document, Location } from "../document/Document.js";
import type { Destination, Links } from "../document/links.js";
import type { Division } from "../document/outline.js";
import type { Block, Footnote, Image, Inline, Music, Place } from "../document/tree.js";
import type { Words } from "../document/words.js";

/** An example's files, as URLs from the page. */
export interface ExampleView {
  /** Present if other manuals link to it. */
  id?: string;
  source: string;
  picture?: { url: string; width: number; height: number; links?: Link[] };
  /** Why there is no picture, if that is a fault. */
  failure?: string;
  isSkipped: boolean;
  /** Where the theme's script finds what ties the picture to the source and the sound. */
  data?: string;
  /** How many there are to hear. */
  performances?: number;
}

/** What a page's content needs to know of the site around it. All URLs start at the page. */
export interface Surroundings {
  document: Document;
  language: string;
  words: Words;
  links: Links;
  /** All divisions are on one page. */
  isBig: boolean;
  href(location: Location): string;
  hrefOutside(destination: Destination & { kind: "site" | "external" }): string;
  example(music: Music): ExampleView;
  image(image: Image): string | undefined;
  /** A URL that the author wrote, made to work from this page. `isLink`: it is followed, not loaded. */
  authored(url: string, isLink: boolean, from?: string): string;
  /** What may be shown of HTML that the author wrote, if not all. */
  rawHtml?(html: string, place: Place): string;
  /** The URL of the place that explains a name of music source. */
  explained?(kind: NameKind, name: string): string | undefined;
  /** Only for a reference manual: the examples of other manuals that use what a node or anchor describes. */
  uses?(entry: string): { title: string; links: { title: string; href: string }[] }[];
  /** What to put before a node, for a copy of the page that tells where its parts were written. */
  before?(node: Block | Inline): ElementContent | undefined;
  /** What stands below a division's heading, such as a notice to the reader. */
  notice(division: Division): ElementContent | undefined;
}

export interface State extends Surroundings {
  division: Division;
  /** The rank of the division's heading, 1 for `h1`. */
  rank: number;
  footnotes: Footnote[];
  /** The division holds HTML that the author wrote. */
  hasRawHtml: boolean;
  /** Links do not nest. */
  isInLink: boolean;
  inline(nodes: readonly Inline[]): ElementContent[];
  blocks(nodes: readonly Block[]): ElementContent[];
}

export type Handlers<Node extends { type: string }> = {
  [Type in Node["type"]]: (
    state: State,
    node: Node & { type: Type },
  ) => ElementContent | ElementContent[] | undefined;
};
