import type { ElementContent } from "hast";
import { type TokenKind, tokenize } from "../../engine/source/lexer.js";
import type { Music } from "../document/tree.js";
import { plainText } from "../document/visit.js";
import { frozen, h, text } from "./element.js";
import type { ExampleView, State } from "./State.js";

/** A staff is then about as high as two lines of text, as in the official manuals. */
const pixelsPerPoint = 1.4;
const longestAlt = 100;
const uncoloured = new Set<TokenKind>(["space", "punctuation", "name"]);
const mostRemembered = 20_000;

/** Formats and languages show the same sources again and again. */
const highlighted = new Map<string, ElementContent>();

export function highlight(source: string): ElementContent {
  let code = highlighted.get(source);
  if (!code) {
    const tokens = tokenize(source).map(({ kind, text: value }) =>
      uncoloured.has(kind) ? text(value) : h("span", { className: `ly-${kind}` }, value),
    );
    code = frozen(h("pre", { className: "lilypond", tabIndex: 0 }, h("code", {}, tokens)));
    if (highlighted.size >= mostRemembered) highlighted.clear();
    highlighted.set(source, code);
  }
  return code;
}

/** Short music is best described by its source, and long music by what it illustrates. */
function altText(state: State, { options, shown }: Music): string {
  const source = shown.length < 3 * longestAlt ? shown.replace(/%.*/g, "").replace(/\s+/g, " ").trim() : "";
  return (
    options.alt ??
    `${state.words.example}: ${source && source.length <= longestAlt ? source : plainText(state.division.title)}`
  );
}

function picture(state: State, node: Music, view: ExampleView): ElementContent {
  const tag = node.isInline ? "span" : "div";
  const linked = (content: ElementContent): ElementContent =>
    state.isInLink ? content : h("a", { href: view.source }, content);
  if (!view.picture) {
    const kind = view.failure ? "failed" : view.isSkipped ? "skipped" : "silent";
    const words = kind === "silent" ? state.words.source : state.words.notEngraved;
    // The reason is the theme's to show, so that it is no part of the manual's text.
    return h(
      tag,
      { className: ["music", kind], dataReason: view.failure },
      state.isInLink ? undefined : h("a", { href: view.source, ariaLabel: words }),
    );
  }
  const [width, height] = [view.picture.width, view.picture.height].map((points) =>
    Math.max(1, Math.round(points * pixelsPerPoint)),
  );
  const image = h("img", {
    src: view.picture.url,
    width,
    height,
    alt: altText(state, node),
    loading: "lazy",
  });
  return h(tag, { className: "music", dataNotes: view.notes }, linked(image));
}

export function music(state: State, node: Music): ElementContent {
  const view = state.example(node);
  // Without a picture, the source is all that the reader has of the example.
  const isBlank = !view.picture && !view.isSkipped && node.shown !== "";
  if (node.isInline)
    return isBlank
      ? h("span", {}, h("code", {}, node.shown), picture(state, node, view))
      : picture(state, node, view);
  const { printFileName, htmlPrintFileName } = node.options;
  const verbatim = node.options.verbatim || isBlank;
  const name =
    (printFileName || htmlPrintFileName) &&
    node.fileName &&
    h("figcaption", {}, h("a", { href: view.source }, h("code", {}, node.fileName.replace(/^.*\//, ""))));
  return h(
    "figure",
    { className: ["score", ...(verbatim ? ["with-source"] : [])] },
    name || undefined,
    verbatim && highlight(node.shown),
    picture(state, node, view),
  );
}
