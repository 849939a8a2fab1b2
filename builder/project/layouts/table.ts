import { documentationTree } from "./documentationTree.js";
import type { Layout } from "./Layout.js";
import { markdownBelow, markdownBook, markdownFolder, markdownShelf } from "./markdownBooks.js";
import { declaredSongbook, songFolder } from "./songbook.js";

/** The first that fits a folder counts, so those with the surest signs come first. */
export const layouts: readonly Layout[] = [
  documentationTree,
  declaredSongbook,
  markdownBook,
  markdownShelf,
  songFolder,
  markdownFolder,
  markdownBelow,
];
