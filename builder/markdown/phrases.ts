import type { Html, InlineCode, PhrasingContent } from "mdast";
import type { Anchor, Inline, StyleName } from "../document/tree.js";
import { type Attributes, leadingAttributes } from "./attributes.js";
import { isLilyPond } from "./Fence.js";
import { reportForeign } from "./foreign.js";
import { image, link } from "./links.js";
import { isMusic, musicOf } from "./music.js";
import { type State, spanOf, textAt } from "./State.js";
import { texOf } from "./syntax/formulas.js";

const takesAttributes = /^(?:link|image|inlineCode|emphasis|strong)/;

/** Whether it is comments and nothing else. */
export function isComment({ value }: Html): boolean {
  return value.replace(/<!--[\s\S]*?-->/g, "").trim() === "";
}

/** Lets links find the places that the author's HTML names, and warns of what it means to other programs. */
export function surveyHtml(state: State, node: Html): Anchor[] {
  reportForeign(state, node);
  const named = node.value
    .replace(/<!--.*?-->|<svg\b.*?<\/svg>/gs, "")
    .matchAll(/<(?:a\s(?:[^<>]*\s)?name|\w+\s(?:[^<>]*\s)?id)=["']?([^\s"'<>]+)/gi);
  const ids = [...named].map(([, id]) => id as string);
  return ids.length ? [state.anchor(ids, spanOf(state, node))] : [];
}

/** Code with the class `lilypond` is music within the line, as for pandoc's filter. */
function inlineMusic(state: State, node: InlineCode, { classes, values }: Attributes): Inline[] | undefined {
  const language = classes.map((name) => name.toLowerCase()).find(isLilyPond) ?? "";
  const words = [
    ...classes.map((name) => `.${name}`),
    ...[...values].map(([key, value]) => `${key}="${value}"`),
  ];
  const fence = { language, words: ["inline", ...(node.value.includes("{") ? [] : ["fragment"]), ...words] };
  const position = spanOf(state, node);
  const start = { ...position.start, column: position.start.column + 1 };
  const music = isMusic(fence, state) && musicOf(fence, node.value, position, start, state);
  if (!music) return undefined;
  music.isInline = true;
  state.onMusic?.(music);
  return [music];
}

function phrase(state: State, node: PhrasingContent, attributes?: Attributes): Inline[] {
  const position = spanOf(state, node);
  const inner = (): Inline[] => ("children" in node ? phrases(state, node.children) : []);
  const styled = (name: StyleName, children = inner()): Inline[] => [
    { type: "style", name, children, position },
  ];
  const defined = (): string => ("identifier" in node && state.definitions.get(node.identifier)?.url) || "";
  switch (node.type) {
    case "text":
      reportForeign(state, node);
      return node.value ? [textAt(node.value, position)] : [];
    case "emphasis":
      return styled("emph");
    case "strong":
      return styled("strong");
    case "delete":
      return styled("struck");
    case "inlineCode":
      return (
        (attributes && inlineMusic(state, node, attributes)) ?? styled("code", [textAt(node.value, position)])
      );
    case "formula":
      return styled("math", [textAt(texOf(node.value).tex, position)]);
    case "break":
      return [{ type: "break", position }];
    case "html":
      return isComment(node)
        ? []
        : [...surveyHtml(state, node), { type: "html", value: node.value, position }];
    case "link":
      // `[](){#id}` is only there to be linked to.
      return node.url || node.children.length ? link(state, node.url, inner(), position) : [];
    case "linkReference":
      return link(state, defined(), inner(), position);
    case "image":
      return image(state, node, node.url, node.alt, attributes);
    case "imageReference":
      return image(state, node, defined(), node.alt, attributes);
    case "footnoteReference": {
      // Taken out while it is read, so that a footnote cannot hold itself.
      const definition = state.footnotes.get(node.identifier);
      state.footnotes.delete(node.identifier);
      const children = state.blocks(definition?.children ?? []);
      if (definition) {
        state.footnotes.set(node.identifier, definition);
        state.unusedFootnotes.delete(definition);
      }
      return [{ type: "footnote", children, position }];
    }
  }
}

export function phrases(state: State, given: readonly PhrasingContent[]): Inline[] {
  const nodes = [...given];
  return nodes.flatMap((node, index) => {
    const next = nodes[index + 1];
    const found = next?.type === "text" && takesAttributes.test(node.type) && leadingAttributes(next.value);
    if (!found) return phrase(state, node);
    const [attributes, value] = found;
    nodes[index + 1] = { ...next, value };
    const { id } = attributes;
    return [...(id ? [state.anchor([id], spanOf(state, node), id)] : []), ...phrase(state, node, attributes)];
  });
}
