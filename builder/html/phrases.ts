import type { ElementContent } from "hast";
import { formulaOf } from "../document/formulas.js";
import { fullLabelOf } from "../document/links.js";
import type { Inline, Reference, Style, StyleName } from "../document/tree.js";
import { plainText } from "../document/visit.js";
import { fill } from "../document/words.js";
import { anchor } from "./anchors.js";
import { flatten, h, text } from "./element.js";
import { music } from "./music.js";
import type { Handlers, State } from "./State.js";
import { isHarmless } from "./scriptless.js";

const tags: Record<StyleName, [tag: string, className?: string]> = {
  code: ["code"],
  samp: ["samp"],
  file: ["code", "file"],
  kbd: ["kbd"],
  key: ["kbd", "key"],
  typewriter: ["code", "plain"],
  var: ["var"],
  emph: ["em"],
  strong: ["strong"],
  dfn: ["dfn"],
  cite: ["cite"],
  bold: ["b"],
  italic: ["i"],
  roman: ["span", "roman"],
  sans: ["span", "sans"],
  smallCaps: ["span", "small-caps"],
  sub: ["sub"],
  sup: ["sup"],
  math: ["i", "math"],
  unbroken: ["span", "unbroken"],
  title: ["span", "title"],
  struck: ["s"],
  plain: ["span"],
};

function style(state: State, node: Style): ElementContent | ElementContent[] {
  const { name, children } = node;
  const formula = name === "math" && formulaOf(node).markup;
  if (formula) return { type: "raw", value: formula };
  if (name === "plain") return state.inline(children);
  const [tag, className] = tags[name];
  const element = h(tag, { className }, state.inline(children));
  return name === "samp" ? flatten(["‘", element, "’"]) : element;
}

export function link(state: State, href: string | undefined, label: readonly Inline[]): ElementContent[] {
  if (href === undefined || state.isInLink || !isHarmless(href)) return state.inline(label);
  state.isInLink = true;
  const element = h("a", { href }, state.inline(label));
  state.isInLink = false;
  return [element];
}

export function referenceHref(state: State, node: Reference): string | undefined {
  const destination = state.links.resolve(node);
  return destination?.kind === "here"
    ? state.href(destination.target)
    : destination && state.hrefOutside(destination);
}

function reference(state: State, node: Reference): ElementContent[] {
  const label = fullLabelOf(node, state.links.resolve(node), state.document.scheme);
  let content = link(state, referenceHref(state, node), label);
  const title = node.kind !== "link" ? node.manualTitle : undefined;
  if (title && node.node === "Top" && !node.isLabelled)
    content = link(state, referenceHref(state, node), [
      { type: "text", value: title, position: node.position },
    ]);
  else if (title && state.document.scheme.namesManuals && title !== plainText(label))
    content = fill(state.words.inManual, [content, [h("cite", {}, title)]], text);
  if (node.kind === "xref" || node.kind === "pxref")
    return fill(node.kind === "xref" ? state.words.See : state.words.see, [content], text);
  return content;
}

export const phraseHandlers: Handlers<Inline> = {
  text: (_state, { value }) =>
    /[\u200b\u00ad]/.test(value)
      ? flatten(
          value
            .replaceAll("\u00ad", "")
            .split("\u200b")
            .map((part, index) => [index > 0 && h("wbr"), part]),
        )
      : text(value),
  style,
  reference,
  music,
  anchor,
  indexEntry: anchor,
  marginNote: (state, { children }) => h("small", {}, state.inline(children)),
  break: () => h("br"),
  link: (state, { url, children, position }) =>
    link(state, state.authored(url, true, position.start.file), children),

  image(state, node) {
    const src = state.image(node);
    return src
      ? h("img", { className: "picture", src, alt: node.alt ?? node.name })
      : h("span", { className: "missing" }, node.alt ?? node.name);
  },

  footnote(state, node) {
    const number = state.footnotes.push(node);
    return h(
      "sup",
      { id: `DOCF${number}` },
      state.isInLink ? `${number}` : h("a", { href: `#FOOT${number}`, role: "doc-noteref" }, `${number}`),
    );
  },

  html(state, { value, position }) {
    state.hasRawHtml = true;
    return { type: "raw", value: state.rawHtml?.(value, position.start) ?? value };
  },
};
