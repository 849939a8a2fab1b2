import { namesIn } from "../../../engine/source/searchPath.js";
import { documentationTree, isMarkdownName } from "./documentationTree.js";
import type { Layout } from "./Layout.js";
import { findSingle } from "./single.js";

const markdownFolder: Layout = {
  holds: "Markdown files besides a README",
  find: async (folder) =>
    namesIn(folder).some((name) => isMarkdownName(name) && !/^README/i.test(name))
      ? findSingle(folder)
      : undefined,
};

/** The first that fits a folder counts, so those with the surest signs come first. */
export const layouts: readonly Layout[] = [documentationTree, markdownFolder];
