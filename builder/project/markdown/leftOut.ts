/** What a book's folder holds that its author would expect to find in the book. */
import { join } from "node:path";
import { startOf } from "../../document/diagnostics.js";
import { configName } from "../config.js";
import type { Sources } from "../Sources.js";
import { scoresBelow } from "../songbook/songFiles.js";

/** Where Docsify, Quarto, Jupyter Book, bookdown, MyST, DocFX, Leanpub, Docusaurus, VitePress and VuePress list the pages. */
const otherContents =
  /^(?:_sidebar\.md|(?:_quarto|_toc|_bookdown|myst|toc)\.ya?ml|Book\.txt|sidebars\.(?:[cm]?js|ts|json)|\.v(?:ite|ue)press)$/;

/** For a book that has its order from its folders. */
export function reportOtherContents(folders: readonly string[], sources: Sources): void {
  for (const folder of new Set(folders))
    for (const name of sources.list(folder).filter((one) => otherContents.test(one)))
      sources.report(
        "warning",
        startOf(join(folder, name)),
        "this is not read, so the pages may be in another order than it gives; a list of links in index.md or README.md sets theirs",
      );
}

/** For a book without any music. */
export function reportUnusedScores(folder: string, sources: Sources): void {
  const [first, ...rest] = scoresBelow(folder, sources).filter((path) => !(path in sources.seen));
  if (first)
    sources.report(
      "warning",
      startOf(first),
      `leaving out this score${rest.length ? ` and ${rest.length} more` : ""}, since no page shows any music; for a book of the scores, write "songbook": {} in ${configName}`,
    );
}
