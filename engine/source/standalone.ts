import { dirname } from "node:path";
import { significantTokens, stringValue } from "./header.js";

/** Finds and reads an included file. `beside` is the folder of the included file that asks. */
export type IncludeLoader = (name: string, beside?: string) => { path: string; text: string } | undefined;

/**
 * Puts the text of the project's own includes in their place, so that a reader who downloads
 * the one file can compile it. Includes that come with LilyPond stay as they are.
 */
export function inlineIncludes(source: string, load: IncludeLoader, open: readonly string[] = []): string {
  if (!source.includes("\\include")) return source;
  const tokens = significantTokens(source);
  let result = "";
  let copied = 0;
  tokens.forEach((token, index) => {
    const name = tokens[index + 1];
    if (token.text !== "\\include" || name?.kind !== "string") return;
    const file = load(stringValue(name.text), open.slice(-1).map(dirname)[0]);
    if (!file || open.includes(file.path)) return;
    const text = inlineIncludes(file.text, load, [...open, file.path]);
    result += `${source.slice(copied, token.offset)}%% start of ${name.text}\n${text.trimEnd()}\n%% end of ${name.text}\n`;
    copied = name.offset + name.text.length;
  });
  return result + source.slice(copied);
}
