/** Attributes in braces, as pandoc, kramdown and Python-Markdown write them: `{#id .class key="value"}`. */
import type { PhrasingContent } from "mdast";

export interface Attributes {
  id?: string;
  classes: string[];
  values: Map<string, string>;
}

/** Splits at spaces and commas, but not within quotes. */
export function wordsIn(text: string): string[] {
  return text.replace(/ *= *(?=\S)/, "=").match(/(?:"[^"]*"|(?<==)'[^']*'|[^\s,])+/g) ?? [];
}

/** Words that are no attribute, such as `verbatim`, are `others`. */
export function attributesOf(words: readonly string[]): Attributes & { others: string[] } {
  const found: Attributes & { others: string[] } = { classes: [], values: new Map(), others: [] };
  for (const word of words) {
    const [, key, value = ""] = /^([\w:-]+)=(.*)$/s.exec(word) ?? [];
    if (key) found.values.set(key, value.replace(/^(["'])(.*)\1$/s, "$2"));
    else if (/^#[\p{L}\p{N}_][\p{L}\p{N}\p{M}_:.-]*$/u.test(word)) found.id = word.slice(1);
    else if (/^(?:\.[\p{L}_][\p{L}\p{N}_+-]*)+$/u.test(word)) found.classes.push(...word.slice(1).split("."));
    else if (word === "-") found.classes.push("unnumbered");
    else found.others.push(word);
  }
  found.id ??= found.values.get("id")?.replace(/\s/g, "-") || undefined;
  return found;
}

/** Undefined for other text in braces, such as `{ c e g }` or `{ a=b c }`. */
function inBraces(inner: string): Attributes | undefined {
  const words = wordsIn(inner.replace(/^:/, ""));
  const { others, ...attributes } = attributesOf(words);
  const isMeant = inner.startsWith(":") || others.length === 0 || attributes.classes.length > 0;
  return words.length > 0 && isMeant
    ? { ...attributes, classes: [...attributes.classes, ...others] }
    : undefined;
}

/** The attributes with which a text starts, and the rest of it. */
export function leadingAttributes(text: string): [Attributes, rest: string] | undefined {
  const [whole = "", inner] = /^\{((?:"[^"]*"|[^{}"])*)\}/.exec(text) ?? [];
  const attributes = inner === undefined ? undefined : inBraces(inner);
  return attributes && [attributes, text.slice(whole.length)];
}

/** The attributes at the end of a heading, or (`isOwnLine`) below a paragraph, and the phrases without them. */
export function trailingAttributes(
  nodes: readonly PhrasingContent[],
  isOwnLine = false,
): [PhrasingContent[], Attributes?] {
  const last = nodes.at(-1);
  const start = last?.type === "text" && last.value.endsWith("}") ? last.value.lastIndexOf("{") : -1;
  if (last?.type !== "text" || start < 0) return [[...nodes]];
  const before = last.value.slice(0, start);
  // Directly after a link, picture or code, they are its own.
  const isApart = before ? !isOwnLine || before.endsWith("\n") : nodes.length === 1;
  const attributes = isApart ? inBraces(last.value.slice(start + 1, -1)) : undefined;
  if (!attributes) return [[...nodes]];
  const value = before.trimEnd();
  return [[...nodes.slice(0, -1), ...(value ? [{ ...last, value }] : [])], attributes];
}

/** A heading's plain text without the attributes at its end. */
export function withoutAttributes(title: string): string {
  const [[text]] = trailingAttributes([{ type: "text", value: title.trim() }]);
  return text?.type === "text" ? text.value : "";
}
