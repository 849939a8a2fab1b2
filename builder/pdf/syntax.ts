import type { Words } from "../../engine/drawing/picture.js";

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

/** The text within a drawing, for the template to lay over it unseen. */
export function wordsAt(words: readonly Words[], scale: number): string {
  return array(
    words.map(([x, y, size, value]) =>
      array([...[x, y, size].map((length) => points(length * scale)), quoted(value)]),
    ),
  );
}
