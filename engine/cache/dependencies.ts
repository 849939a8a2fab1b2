import { readFileSync } from "node:fs";
import { posix } from "node:path";
import { readText } from "../source/decode.js";
import { significantTokens, stringValue } from "../source/header.js";
import { findAll } from "../source/searchPath.js";
import { digest } from "./files.js";

const fileName = /^[^\n]{1,250}\.[A-Za-z]\w{0,5}$/;
/** Each quotation mark may open a string. */
const possibleName =
  /\\include(?! "lilypond-book-preamble)|(?<=")[^"\n]{1,250}(?<!preamble)\.[A-Za-z]\w{0,5}(?=")/g;

interface Mention {
  written: string;
  isInclude: boolean;
}

function mentionsIn(source: string): Mention[] {
  const tokens = significantTokens(source);
  return tokens.flatMap((token, index) => {
    const written = token.kind === "string" ? stringValue(token.text) : "";
    const isInclude = tokens[index - 1]?.text === "\\include";
    return written && (isInclude || fileName.test(written)) ? [{ written, isInclude }] : [];
  });
}

/** Finds the project's files that a source and its includes name in strings, without running it. It takes the files as fixed. */
export class NamedFiles {
  private readonly found = new Map<string, string[]>();
  private readonly included = new Map<string, Mention[]>();

  of(source: string, folders: readonly string[]): string[] {
    // Most examples name no file, and this is much cheaper than the lexer.
    const mayName = source
      .match(possibleName)
      ?.some((name) => name.includes("\\") || this.find(name, folders).length > 0);
    const names = new Set<string>();
    if (mayName) this.collect(mentionsIn(source), "", folders, names);
    return [...names].sort();
  }

  private collect(
    mentions: readonly Mention[],
    folder: string,
    folders: readonly string[],
    names: Set<string>,
  ): void {
    for (const { written, isInclude } of mentions) {
      // An included file may name its neighbours relative to itself.
      for (const name of [posix.normalize(written), posix.join(folder, written)]) {
        const paths = names.has(name) ? [] : this.find(name, folders);
        if (paths.length > 0) names.add(name);
        for (const path of isInclude ? paths : []) {
          const own = this.included.get(path) ?? mentionsIn(readText(path).text);
          this.included.set(path, own);
          this.collect(own, posix.dirname(name), folders, names);
        }
      }
    }
  }

  private find(name: string, folders: readonly string[]): string[] {
    const key = [name, ...folders].join("\0");
    const paths = this.found.get(key) ?? findAll(name, folders);
    this.found.set(key, paths);
    return paths;
  }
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
