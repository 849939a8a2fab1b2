import { readFileSync } from "node:fs";
import { decodeText } from "./decode.js";
import { findFile } from "./searchPath.js";

/**
 * LilyPond reads included files itself, and only as UTF-8 with line feeds. If one of `names` is saved in another
 * way, this gives all the included ones as plain text, since they may include each other by relative names.
 */
export function plainIncludes(
  names: readonly string[],
  folders: readonly string[],
  fallbackEncoding: string | undefined,
): Map<string, string> {
  const files = names
    .filter((name) => /\.i?ly$/.test(name) && !/^(?:\/|\.\.\/)/.test(name))
    .map((name) => {
      const bytes = readFileSync(findFile(name, folders) as string);
      const { text, encoding } = decodeText(bytes, fallbackEncoding);
      return { name, text, isPlain: encoding === "utf-8" && !/\r(?!\n)/.test(bytes.toString("latin1")) };
    });
  return new Map(files.every(({ isPlain }) => isPlain) ? [] : files.map(({ name, text }) => [name, text]));
}
