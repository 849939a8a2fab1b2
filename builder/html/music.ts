import type { ElementContent } from "hast";
import type { Music } from "../document/tree.js";
import { plainText } from "../document/visit.js";
import { h } from "./element.js";
import { listing } from "./listing.js";
import { withLinks } from "./pictureLinks.js";
import type { ExampleView, State } from "./State.js";

/** A staff is then about as high as two lines of text, as in the official manuals. */
const pixelsPerPoint = 1.4;
const longestAlt = 100;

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
  const data = { dataExplore: view.data, dataPerformances: view.performances };
  if (!view.picture) {
    const kind = view.failure ? "failed" : view.isSkipped ? "skipped" : "silent";
    const words = kind === "silent" ? state.words.source : state.words.notEngraved;
    // The reason is the theme's to show, so that it is no part of the manual's text.
    return h(
      tag,
      { className: ["music", kind], dataReason: view.failure, ...data },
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
  const hrefOf = (url: string): string | undefined =>
    state.isInLink ? undefined : state.authored(url, true);
  return h(tag, { className: "music", ...data }, withLinks(linked(image), view.picture, hrefOf));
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
    { className: ["score", ...(verbatim ? ["with-source"] : [])], id: view.id },
    name || undefined,
    verbatim && listing(node, state.explained),
    picture(state, node, view),
  );
}
