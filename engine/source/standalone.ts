import { dirname } from "node:path";
import { readText } from "./decode.js";
import { significantTokens, stringValue } from "./header.js";
import { findFile } from "./searchPath.js";

/**
 * Puts the text of the project's own includes in their place, so that a reader who downloads
 * the one file can compile it. Includes that come with LilyPond stay as they are.
 */
export function inlineIncludes(
  source: string,
  folders: readonly string[],
  open: readonly string[] = [],
): string {
  if (!source.includes("\\include")) return source;
  const tokens = significantTokens(source);
  let result = "";
  let copied = 0;
  tokens.forEach((token, index) => {
    const name = tokens[index + 1];
    if (token.text !== "\\include" || name?.kind !== "string") return;
    const path = findFile(stringValue(name.text), [...open.slice(-1).map(dirname), ...folders]);
    if (!path || open.includes(path)) return;
    const text = inlineIncludes(readText(path).text, folders, [...open, path]);
    result += `${source.slice(copied, token.offset)}%% start of ${name.text}\n${text.trimEnd()}\n%% end of ${name.text}\n`;
    copied = name.offset + name.text.length;
  });
  return result + source.slice(copied);
}
