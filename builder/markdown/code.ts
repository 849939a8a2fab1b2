/** Fences: listings, music, formulas, and what other tools put into them. */
import type { Code } from "mdast";
import type { Block, Span } from "../document/tree.js";
import { attributesOf } from "./attributes.js";
import { fencedBox } from "./boxes.js";
import { type Fence, fenceOf, isLilyPond } from "./Fence.js";
import { fencedMusic, isMusic, kindOf } from "./music.js";
import { type State, spanOf, textAt } from "./State.js";

const otherNotation = /^(?:abc(?:js)?|music-abc|musicxml|mei|vextab|vexflow|alphatex|jtab|svguitar|gabc)$/;
const diagram = /^(?:mermaid|plantuml|puml|graphviz)$/;
/** astro-lilypond's name for a listing. */
const shownLilyPond = "lilypondtext";

export function preformatted(
  value: string,
  position: Span,
  manner: { isMath?: boolean; language?: string },
): Block {
  const children = [textAt(value, position)];
  return {
    type: "container",
    name: "example",
    children: [{ type: "paragraph", preformatted: "code", ...manner, children, position }],
    position,
  };
}

/** For a fence of which its author's own tool would have made a picture. */
function adviceFor(state: State, fence: Fence): string | undefined {
  const { language } = fence;
  if (kindOf(fence) === "listing" || language === shownLilyPond || isLilyPond(language)) return undefined;
  if (diagram.test(language))
    return `Partbook draws no diagrams. Use a picture file, or write \`\`\`${language} listing`;
  if (kindOf(fence, state.lilypondFences) === "listing") return undefined;
  if (otherNotation.test(language))
    return `only LilyPond's notation is engraved, in a fence \`\`\`lilypond. For a listing, write \`\`\`${language} listing`;
  const named = attributesOf(fence.words).values.get("engine") ?? language;
  return /lil+[iy]-?pond|^ly\W/.test(named)
    ? "write ```lilypond to engrave it, or ```lilypond listing for a listing"
    : undefined;
}

function listing(state: State, node: Code, fence: Fence): Block {
  const position = spanOf(state, node);
  const { language, words } = fence;
  const advice = adviceFor(state, fence);
  if (advice)
    state.report("warning", position.start, `showing this "${language}" fence as its source: ${advice}`);
  const shown = state.dialect.shownCode?.(node.value, language, words) ?? node.value;
  return preformatted(shown, position, {
    isMath: language === "math",
    language: isLilyPond(language) || language === shownLilyPond ? "lilypond" : language || undefined,
  });
}

/** pandoc's text for one format, as in `{=html}`. */
function forOneFormat(state: State, node: Code, format: string): Block[] {
  const position = spanOf(state, node);
  if (format.startsWith("html"))
    return [{ type: "htmlBlock", children: [{ type: "html", value: node.value, position }], position }];
  state.report("warning", position.start, `leaving out this block, which is for ${format} only`);
  return [];
}

export function code(state: State, node: Code): Block[] {
  const fence = fenceOf(node);
  const { language, words } = fence;
  if (language.startsWith("=")) return forOneFormat(state, node, language.slice(1));
  const box = fencedBox(state, node, fence);
  if (box) return box;
  const position = spanOf(state, node);
  const music = fencedMusic(node, state);
  if (music) state.onMusic?.(music);
  const own = isMusic(fence, state) ? music : listing(state, node, fence);
  const { id, values } = attributesOf(words);
  const title = values.get("title") ?? values.get("caption");
  const caption: Block = {
    type: "container",
    name: "caption",
    children: [{ type: "paragraph", children: [textAt(title ?? "", position)], position }],
    position,
  };
  return [
    ...(id ? [state.anchor([id], position, id)] : []),
    ...(title ? [caption] : []),
    ...(own ? [own] : []),
  ];
}
