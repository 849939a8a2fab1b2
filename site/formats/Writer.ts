import type { Draft } from "../plan/Draft.js";
import type { Manual } from "./readManual.js";

/** By file, the lines of a translation whose original has changed. */
export type OutdatedLines = Record<string, [first: number, last: number][]>;

/** The same manual in some language and format. */
export interface Sibling {
  language: string;
  format: string;
  /** From the site's root. */
  path: string;
  label: string;
}

/** What the pages of an edition show of the rest of the site. Empty for a format that is no web page. */
export interface Neighbours {
  siblings: Sibling[];
  outdated: OutdatedLines;
}

/** Makes one format's files. */
export interface Writer {
  write(draft: Draft, manual: Manual, neighbours: Neighbours): Promise<void>;
  /** Writes the page at `path` with no more work than it needs. Returns whether the manual has it. */
  writePage?(draft: Draft, manual: Manual, neighbours: Neighbours, path: string): Promise<boolean>;
}
