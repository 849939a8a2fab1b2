/** Links and pictures. */
import { dirname, resolve } from "node:path";
import type { Nodes } from "mdast";
import { isPage } from "../document/fileNames.js";
import { decodeUrl } from "../document/links.js";
import { slashedWay } from "../document/paths.js";
import type { Inline, Span } from "../document/tree.js";
import type { Attributes } from "./attributes.js";
import { musicOf } from "./music.js";
import { type MarkdownOptions, type Origin, type State, spanOf, textAt } from "./State.js";

const elsewhere = /^(?:[a-z][\w+.-]*:|\/\/)/i;

/** A link to a manual's source, which works in the repository, becomes a reference to what is built from it. */
export function link(
  state: MarkdownOptions & Origin,
  url: string,
  children: Inline[],
  position: Span,
): Inline[] {
  const [, path = "", fragment = ""] =
    /^([^#?]*)[^#]*(#.+)?/s.exec(url)?.map((part) => part && decodeUrl(part)) ?? [];
  const owner = elsewhere.test(url) ? undefined : state.linked(path, state.path);
  if (owner === "nothing")
    state.report("warning", position.start, `this link leads to no page or file of the book: "${url}"`);
  if (owner === "nothing" && !url.startsWith("/")) return children;
  if (!owner || owner === "nothing" || (owner.file && !isPage(owner.file))) {
    const file = !elsewhere.test(url) && url.startsWith("/") && state.fromRoot(path);
    return [
      { type: "link", url: file ? slashedWay(dirname(position.start.file), file) : url, children, position },
    ];
  }
  // A browser opens the page even if the fragment names nothing on it.
  const page = owner.file || "Top";
  const target = fragment ? { node: owner.file + fragment, fallback: page } : { node: page };
  return [
    {
      type: "reference",
      kind: "link",
      ...target,
      manual: owner.manual,
      isLabelled: true,
      children,
      position,
    },
  ];
}

/** Pixels, a percentage or a length, as Texinfo would give it. */
function length(written: string | undefined): string | undefined {
  const [, number, unit = "px"] = /^([\d.]+) *(%|px|mm|cm|in|pt)?$/.exec(written ?? "") ?? [];
  if (!number) return undefined;
  return unit === "%"
    ? `${Number(number) / 100}\\hsize`
    : unit === "px"
      ? `${Number(number) * 0.75}bp`
      : number + unit;
}

export function image(
  state: State,
  node: Nodes,
  url: string,
  alt?: string | null,
  attributes?: Attributes,
): Inline[] {
  const position = spanOf(state, node);
  // Pages load nothing from other hosts.
  if (elsewhere.test(url)) {
    state.report(
      "warning",
      position.start,
      "leaving out this picture, which is no file of the project; a link stands in its place",
    );
    return [{ type: "link", url, children: [textAt(alt || url, position)], position }];
  }
  const written = decodeUrl(url.replace(/(\.\w+)[?#].*/s, "$1"));
  const path = (written.startsWith("/") && state.fromRoot(written)) || resolve(dirname(state.path), written);
  if (/\.ly$/i.test(written)) {
    const name = slashedWay(dirname(state.path), path);
    const music = musicOf({ language: "lilypondfile", words: [] }, name, position, position.start, state);
    if (!music) return [];
    music.options.alt = alt || undefined;
    state.onMusic?.(music);
    return [music];
  }
  // An included text names its pictures from the page that it stands in.
  const name = slashedWay(dirname(position.start.file), path);
  const [width, height] = ["width", "height"].map((key) => length(attributes?.values.get(key)));
  return [{ type: "image", name, alt: alt ?? undefined, width, height, position }];
}
