import { runsFromRight } from "../../engine/drawing/direction.js";
import type { Drawing } from "../../engine/drawing/picture.js";

/** Typst source. Every piece of a manual's text is a string literal, so none of it can act as markup. */

export function quoted(text: string): string {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what must be escaped
  const escaped = text.toWellFormed().replace(/[\\"\x00-\x1f\x7f\u0085\u2028\u2029]/g, (character) => {
    if (character === "\n") return "\\n";
    return character === "\\" || character === '"' ? `\\${character}` : " ";
  });
  return `"${escaped}"`;
}

export function text(value: string): string {
  return value ? `#${quoted(value)}` : "";
}

export function points(value: number): string {
  return `${Number(value.toFixed(2))}pt`;
}

/** Markup as an argument. */
export function content(markup: string): string {
  return `[${markup}]`;
}

export function array(values: readonly string[]): string {
  return `(${values.join(",")}${values.length === 1 ? "," : ""})`;
}

/** A call of one of the template's functions, as markup. */
export function call(name: string, ...values: string[]): string {
  return `#${name}(${values.join(",")})`;
}

const needsShaping =
  /\p{M}|(?![\p{sc=Latn}\p{sc=Grek}\p{sc=Cyrl}\p{scx=Hani}\p{scx=Hira}\p{scx=Kana}\p{sc=Hang}])\p{L}/u;

/** What the template lays over a drawing unseen: its words, and its links. `labelOf` finds a page of the same score. */
export function overlay(
  { words = [], links = [] }: Partial<Pick<Drawing, "words" | "links">>,
  scale: number,
  labelOf: (page: number) => string | undefined = () => undefined,
): string {
  const lengths = (...values: number[]): string[] => values.map((length) => points(length * scale));
  const texts = words.map(([x, y, size, value]) => {
    const isPlain = !needsShaping.test(value);
    return array([
      ...lengths(x, y, size),
      isPlain ? quoted(value) : `unshaped(${quoted(value)},${runsFromRight(value)})`,
    ]);
  });
  const areas = links.flatMap(({ x, y, width, height, target }) => {
    const place = typeof target === "string" ? quoted(target) : labelOf(target);
    return place
      ? [array([...lengths(x, y, height), `link-area(${[place, ...lengths(width, height)]})`])]
      : [];
  });
  return array([...texts, ...areas]);
}
