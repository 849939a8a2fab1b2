import { join } from "node:path";
import { readText } from "../../../engine/source/decode.js";
import { isFile } from "../../../engine/source/searchPath.js";
import type { SplitLevel } from "../../document/urlScheme.js";

/** What `Documentation/GNUmakefile` says of single files. It changes too often for a table of versions. */
export interface Makefile {
  /** By `language/manual`, or `*` for all others. */
  splits: Record<string, SplitLevel>;
  /** By its path below the build's `Documentation`, a file that is copied there from this path in the tree. */
  copies: Record<string, string>;
}

const splitSetting =
  /^(?:(\$\(outdir\)[^:\n]*):\s*)?TEXI2ANY_SPLIT\s*[:?]?=\s*(node|section|chapter)[ \t]*$/gm;
const ruleWithRecipe =
  /^\$\(outdir\)\/([^\s:%]+)\s*:[ \t]*\$\((top-)?src-dir\)\/([^\s%]+).*\n((?:\t.*\n?)+)/gm;

/** Empty for a tree without one. */
export function readMakefile(folder: string): Makefile {
  const path = join(folder, "GNUmakefile");
  const text = isFile(path) ? readText(path).text.replaceAll("\\\n", " ") : "";
  const splits = [...text.matchAll(splitSetting)].flatMap(([, targets, level]) =>
    (targets
      ? [...targets.matchAll(/(\w+\/[\w-]+)\/index\.html/g)].map(([, edition]) => edition)
      : ["*"]
    ).map((edition) => [edition, level]),
  );
  const copies = [...text.matchAll(ruleWithRecipe)]
    .filter(([, , , , recipe = ""]) => /^\s+(?:cp|ln)\s.*\$@/m.test(recipe))
    .map(([, target, isFromTop, source]) => [target, isFromTop ? source : `Documentation/${source}`]);
  return { splits: Object.fromEntries(splits), copies: Object.fromEntries(copies) };
}
