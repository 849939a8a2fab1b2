import type { Drawing, Words } from "../../engine/drawing/picture.js";
import { piecesOf, readContents } from "../../engine/source/contents.js";
import type { PdfExample } from "./State.js";

/** What stays the same when a title is typeset. */
export function lettersOf(text: string): string {
  return text
    .normalize("NFKD")
    .replace(/[^\p{L}\p{N}]/gu, "")
    .toLowerCase();
}

/** The largest size at which a page shows exactly these letters as whole words; 0 if it does not. */
function sizeOn(words: readonly Words[], letters: string): number {
  const runs = words.map(([, , , text]) => lettersOf(text));
  const sizes = words.map(([, , size], start) => {
    let text = "";
    for (let next = start; next < runs.length && text !== letters && letters.startsWith(text); next++)
      text += runs[next];
    return text === letters ? size : 0;
  });
  return letters ? sizes.reduce((a, b) => Math.max(a, b), 0) : 0;
}

/**
 * The titles in a score's source, each with the page that shows it largest. If no page shows it, that of the piece
 * before is the best there is, unless only some pages are chosen.
 */
export function findPieces(
  source: string,
  pages: readonly Pick<Drawing, "words">[],
  isWhole: boolean,
): PdfExample["pieces"] {
  const contents = readContents(source);
  const titles = [contents.header.get("title") ?? [], piecesOf(contents).map(({ title }) => title)].flat();
  let index = 0;
  return [...new Set(titles)].flatMap((title) => {
    const sizes = pages.map(({ words }, page) => (page < index ? 0 : sizeOn(words, lettersOf(title))));
    const largest = Math.max(0, ...sizes);
    if (largest) index = sizes.indexOf(largest);
    return largest || isWhole ? [{ title, index }] : [];
  });
}
