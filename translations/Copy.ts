import type { Pair } from "./pairs.js";
import type { Section, Span } from "./source/Cutter.js";

/** A pair of files, cut into sections. A file that does not exist has none. */
export interface Copy {
  pair: Pair;
  /** The translation's, and today's original's. */
  own: Section[];
  now: Section[];
  /** The original that the translation's committish names. */
  stamped?: Version;
  /** If the original has been renamed: the pair with its new name. */
  heir?: Copy;
}

/** An original at some commit. */
export interface Version {
  commit: string;
  /** By its full path today, or its last. */
  original: string;
  sections: Section[];
  /** The pair with that original, or else the one that asked for it. */
  copy: Copy;
}

export interface Merge {
  host: Section;
  /** The guest's words in the host's wording, and its examples. */
  shown: Span;
  music: Section["music"];
}

/** One section in up to three places: in the translation, in the original that this follows, and in today's. */
export interface Tie {
  /** The file that has `own`, or else should have it. */
  copy: Copy;
  own?: Section;
  before?: Section;
  version?: Version;
  after?: Section;
  /** The pair whose original has `after`. */
  home?: Copy;
  /** How `before` has become part of another section, and how others have become part of `after`. */
  merge?: Merge;
  guests?: Merge[];
}
