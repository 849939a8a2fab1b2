import type { Inline, Text } from "./tree.js";

const ideograph =
  /[\u2e80-\u2fdf\u3000-\u30ff\u3400-\u9fff\uf900-\ufaff\uff00-\uffef\ud840-\ud8bf\udc00-\udfff]/;
const widePunctuation = /[\u3000-\u303f\u30fb\uff01-\uff0f\uff1a-\uff1f]/;
const curlyQuote = /[‘’“”…—]/;

function needsNoSpace(before: string, after: string): boolean {
  if (widePunctuation.test(before) || widePunctuation.test(after)) return true;
  const isWide = (character: string): boolean => ideograph.test(character) || curlyQuote.test(character);
  return isWide(before) && isWide(after) && ideograph.test(before + after);
}

function collectTexts(nodes: readonly Inline[], texts: Text[]): Text[] {
  for (const node of nodes) {
    if (node.type === "text") texts.push(node);
    else if (node.type === "image" || node.type === "music")
      texts.push({ ...node, type: "text", value: "\ufffc" });
    else if (node.type !== "footnote" && "children" in node) collectTexts(node.children, texts);
  }
  return texts;
}

/** Japanese and Chinese put no space between words, so the end of a source line must not become one. */
export function joinIdeographicLines(paragraph: readonly Inline[]): void {
  const texts = collectTexts(paragraph, []);
  if (!texts.some(({ value }) => ideograph.test(value))) return;
  const whole = texts.map(({ value }) => value).join("");
  const dropped = new Uint8Array(whole.length);
  for (const { 0: gap, index } of whole.matchAll(/[ \t\n]+/g)) {
    const end = index + gap.length;
    if (gap.includes("\n") && needsNoSpace(whole[index - 1] ?? "", whole[end] ?? ""))
      dropped.fill(1, index, end);
  }
  let start = 0;
  for (const text of texts) {
    const from = start;
    start += text.value.length;
    text.value = text.value.replace(/[ \t\n]/g, (space, offset: number) =>
      dropped[from + offset] ? "" : space,
    );
  }
}
