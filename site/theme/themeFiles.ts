import { readFileSync } from "node:fs";
import { join } from "node:path";
import { namesIn } from "../../engine/source/searchPath.js";
import { themeFiles } from "./page.js";

function joined(folder: string, ending: string): string {
  const path = join(import.meta.dirname, folder);
  return namesIn(path)
    .filter((name) => name.endsWith(ending))
    .map((name) => readFileSync(join(path, name), "utf8"))
    .join("");
}

/** The browser cuts a query with the code that cut the text. */
const wordCutter = joined("../search", "wordsIn.js").replaceAll("export function", "function");

/** By path. `indexes` tell the search box what there is to search. */
export function themeContents(indexes: readonly object[]): Map<string, string | Uint8Array> {
  return new Map([
    [themeFiles.style, joined("styles", ".css")],
    // Modules do not load from file://, so the scripts are joined in one scope.
    [themeFiles.script, `(() => {\n${joined("browser", ".js")}})();\n`],
    [themeFiles.search, `(() => {\n${wordCutter}${joined("browser/search", ".js")}})();\n`],
    [themeFiles.explore, `(() => {\n${joined("browser/explore", ".js")}})();\n`],
    [themeFiles.indexes, `var partbookIndexes = ${JSON.stringify(indexes)};\n`],
  ]);
}
