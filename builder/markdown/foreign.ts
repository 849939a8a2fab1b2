/** Markup for other programs, which stays as it is written. */
import type { Html, Text } from "mdast";
import { placeAt, type State } from "./State.js";

export const asFence = "write the music in a fence that starts with ```lilypond";

/** The first that matches at a place counts. What closes a tag needs no warning of its own. */
const inText: [RegExp, (found: string) => string | undefined][] = [
  [/\{%-?\s*end\w*|\{\{[<%]\s*\//, () => undefined],
  [
    /(?:[\\@]|\{%-?\s*|\{\{[<%#]?\s*)(?:lilypond|musicxml)_?file\b(?=\s*[[{"'\w])/,
    (found) =>
      `"${found}" is not engraved: write the file's name in a fence that starts with \`\`\`lilypondfile`,
  ],
  [
    /\\begin\s*(?:\[[^\]]*\])?\{(?:lilypond|ly)\}|[\\@](?:lilypond|lily)(?=\s*[[{])|^@lilypond$|(?:\{%-?|\{\{[<%#])\s*(?:lilypond|lily|ly)\b|^\.\. (?:lilypond|lily)::|\[lilypond\]/,
    (found) => `"${found}" is not engraved: ${asFence}`,
  ],
  [
    /!\[\[[^[\]\n]+\]\]/,
    (found) =>
      `"${found}" is shown as it is written; for a picture or a score, write ![](${found.slice(3, -2)})`,
  ],
  [
    /\{%-?\s*\w+|\{\{[<%#]\s*[\w-]+|\{\{-?\s*\w[\w.-]*(?=\s*(?:\||-?\}\}))|^-+8<-+|\{!(?=\s*\S+\.\w+\s*!\})/,
    (found) => `"${found}" starts a tag for another program, and is shown as it is written`,
  ],
];
const anyInText = new RegExp(inText.map(([{ source }]) => `(${source})`).join("|"), "gim");

const inHtml: [RegExp, (found: RegExpExecArray) => string][] = [
  [
    /^[ \t]*(?:```|~~~)+ *[\w{]/gm,
    () => "this fence is read as part of the HTML above it; put a blank line between them",
  ],
  [
    /<(lilypond(?:file)?|score)\b|<(?:div|pre|code)\s[^<>]*class=["']?lilypond["'>]/gi,
    ([, tag]) => `this ${tag ? `<${tag}>` : "element"} is not engraved: ${asFence}`,
  ],
  [
    /<a\s[^<>]*href=["']([^"':#]+\.md)[#"']/gi,
    ([, path]) => `a link in HTML leads to the file itself; for its page, write [text](${path})`,
  ],
  [
    /<\w+\s(?:[^<>]*\s)?markdown(?:=["']?\w+["']?)?(?:\s[^<>]*)?>\s*[^\s<]/g,
    () => "Markdown within HTML is read only after a blank line; put one below this tag",
  ],
];

function warn(state: State, node: Text | Html, index: number, message: string | undefined): void {
  const { line = 1, column = 1 } = node.position?.start ?? {};
  const lines = node.value.slice(0, index).split("\n");
  const before = lines.at(-1)?.length ?? 0;
  if (message)
    state.report(
      "warning",
      placeAt(state, line + lines.length - 1, before + (lines.length > 1 ? 1 : column)),
      message,
    );
}

export function reportForeign(state: State, node: Text | Html): void {
  // Blanks keep the places of what follows a comment.
  const text = node.value.replace(/<!--.*?-->|<(pre|code|script)\b.*?<\/\1>/gs, (found) =>
    found.replace(/./g, " "),
  );
  for (const found of text.matchAll(anyInText)) {
    const rule = inText[found.slice(1).findIndex((group) => group !== undefined)];
    warn(state, node, found.index, rule?.[1](found[0].replace(/\s+/g, " ")));
  }
  if (node.type === "html")
    for (const [pattern, say] of inHtml)
      for (const found of text.matchAll(pattern)) warn(state, node, found.index, say(found));
  else if (state.dialect.hasTightHeadings && node.position?.start.column === 1 && /^#+[^\s#]/.test(text))
    warn(state, node, 0, 'this is read as text; a heading needs a space after its "#"');
}
