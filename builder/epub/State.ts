import type { Link } from "../../engine/drawing/picture.js";
import type { Resolved } from "../document/Resolved.js";
import type { Image, Music } from "../document/tree.js";

/** The kinds that every reading system shows. */
export const pictureTypes = { png: "image/png", jpeg: "image/jpeg", gif: "image/gif", svg: "image/svg+xml" };

export interface Picture {
  kind: keyof typeof pictureTypes;
  content: string | Uint8Array;
}

/** In points. */
export interface Drawn {
  svg: string;
  width: number;
  height: number;
  links: Link[];
}

/** What an EPUB needs to know of the site around it. */
export interface EpubSurroundings extends Resolved {
  /** What tells this book from others, and is its title if it has none. */
  name: string;
  modified: Date;
  /** The drawings that stand below each other for it; none if it is not engraved. */
  example(music: Music): readonly Drawn[];
  image(image: Image): Picture | undefined;
  /** The address on the web of a path from the site's root, if that is known. */
  published(path: string): string | undefined;
}

/** A file of the book, beside the package document. */
export interface Item {
  path: string;
  type: string;
  content: string | Uint8Array;
  /** What the package document must say of it, such as `mathml`. */
  properties?: string[];
}
