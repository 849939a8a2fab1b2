import { readFileSync } from "node:fs";
import { posix } from "node:path";
import { readText } from "../source/decode.js";
import { significantTokens, stringValue } from "../source/header.js";
import { findAll } from "../source/searchPath.js";
import { digest } from "./files.js";

/** Most examples name no file, and this is much cheaper than the lexer. */
const mayNameFile = /\\include(?! "lilypond-book-preamble)|(?<!preamble)\.[A-Za-z]\w{0,5}"/;
const fileName = /^[^\n]{1,250}\.[A-Za-z]\w{0,5}$/;

function collectNames(source: string, folder: string, folders: readonly string[], names: Set<string>): void {
  if (!mayNameFile.test(source)) return;
  const tokens = significantTokens(source);
  tokens.forEach((token, index) => {
    if (token.kind !== "string") return;
    const written = stringValue(token.text);
    const isInclude = tokens[index - 1]?.text === "\\include";
    if (!isInclude && !fileName.test(written)) return;
    // An included file may name its neighbours relative to itself.
    for (const name of [posix.normalize(written), posix.join(folder, written)]) {
      const paths = names.has(name) ? [] : findAll(name, folders);
      if (paths.length === 0) continue;
      names.add(name);
      if (!isInclude) continue;
      for (const path of paths) collectNames(readText(path).text, posix.dirname(name), folders, names);
    }
  });
}

/** The project's files that a source and its includes name in strings, found without running it. */
export function namedFiles(source: string, folders: readonly string[]): string[] {
  const names = new Set<string>();
  collectNames(source, "", folders, names);
  return [...names].sort();
}

/** Changes when any of the files does, but not when the project moves. */
export function contentsDigest(names: readonly string[], folders: readonly string[]): string {
  return digest(
    ...names.flatMap((name) => [
      name,
      ...new Set(findAll(name, folders).map((path) => digest(readFileSync(path)))),
    ]),
  );
}
