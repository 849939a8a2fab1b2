/**
 * The text in music is drawn as outlines. Its words are set once more in fonts whose glyphs are all blank,
 * so that they can be found and copied, in any script and with no font file.
 */
import { runsFromRight } from "../../engine/drawing/direction.js";
import { type Drawing, round } from "../../engine/drawing/picture.js";

/** In thousandths of an em. It is less than most letters need, so that no word runs into the next. */
export const advance = 420;
export const glyphBox = `0 -200 ${advance} 800`;

export interface UnseenText {
  /** The characters of each font, by their codes. */
  fonts: string[][];
  words: { x: number; y: number; size: number; runs: { font: number; codes: string }[] }[];
}

export function hex(value: number, digits: number): string {
  return value.toString(16).toUpperCase().padStart(digits, "0");
}

export function utf16(character: string): string {
  return Buffer.from(character, "utf16le").swap16().toString("hex");
}

export function glyphName(character: string): string {
  const code = character.codePointAt(0) ?? 0;
  return `/${code > 0xffff ? "u" : "uni"}${hex(code, 4)}`;
}

/** A reader takes text to stand from left to right, and turns these scripts round itself. */
function asItStands(text: string): string[] {
  return runsFromRight(text) ? [...text].reverse() : [...text];
}

export function unseenText({ words, height }: Drawing): UnseenText {
  const numbers = new Map<string, number>();
  const fonts: string[][] = [];
  const runsOf = (text: string): { font: number; codes: string }[] => {
    const runs: { font: number; codes: string }[] = [];
    for (const character of asItStands(text)) {
      const number = numbers.get(character) ?? numbers.size;
      const [font, code] = [number >> 8, number & 255];
      numbers.set(character, number);
      fonts[font] ??= [];
      fonts[font][code] = character;
      const last = runs.at(-1);
      if (last?.font === font) last.codes += hex(code, 2);
      else runs.push({ font, codes: hex(code, 2) });
    }
    return runs;
  };
  return {
    words: words.map(([x, y, size, text]) => ({
      x: round(x),
      y: round(height - y),
      size,
      runs: runsOf(text),
    })),
    fonts,
  };
}
