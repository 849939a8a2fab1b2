import { dirname } from "node:path";
import { significantTokens, stringValue } from "./header.js";

/** Finds and reads an included file. `beside` is the folder of the included file that asks. */
export type IncludeLoader = (name: string, beside?: string) => { path: string; text: string } | undefined;

/** A run of text, and where it starts in an included file or else in the source itself. */
export interface Piece {
  text: string;
  file?: { path: string; text: string };
  offset: number;
}

/** The source with the text of the project's own includes in their place. Includes that come with LilyPond stay as they are. */
export function inlinedPieces(source: string, load: IncludeLoader, open: readonly string[] = []): Piece[] {
  const tokens = source.includes("\\include") ? significantTokens(source) : [];
  const pieces: Piece[] = [];
  let copied = 0;
  tokens.forEach((token, index) => {
    const name = tokens[index + 1];
    if (token.text !== "\\include" || name?.kind !== "string") return;
    const file = load(stringValue(name.text), open.slice(-1).map(dirname)[0]);
    if (!file || open.includes(file.path)) return;
    pieces.push(
      { text: source.slice(copied, token.offset), offset: copied },
      { text: `%% start of ${name.text}\n`, offset: token.offset },
      ...inlinedPieces(file.text.trimEnd(), load, [...open, file.path]).map((piece) => ({ file, ...piece })),
      { text: `\n%% end of ${name.text}\n`, offset: token.offset },
    );
    copied = name.offset + name.text.length;
  });
  return [...pieces, { text: source.slice(copied), offset: copied }];
}

/** So that a reader who downloads the one file can compile it. */
export function inlineIncludes(source: string, load: IncludeLoader): string {
  return inlinedPieces(source, load)
    .map(({ text }) => text)
    .join("");
}
