import { parseLength } from "../../engine/options.js";
import { fullLabelOf } from "../document/links.js";
import type { Image, Inline, Reference, Style, StyleName } from "../document/tree.js";
import { plainText } from "../document/visit.js";
import { fill } from "../document/words.js";
import { formula } from "./math.js";
import { inlineMusic } from "./music.js";
import { namedPlace } from "./places.js";
import { type Handlers, type State, within } from "./State.js";
import { call, content, overlay, points, quoted, text } from "./syntax.js";
import { breakable, characterWidth } from "./text.js";

/** On each side of a note in the margin, in points. */
const marginGap = 10;

const functions: Record<StyleName, string> = {
  code: "code",
  samp: "code",
  file: "code",
  kbd: "code",
  key: "key",
  typewriter: "code",
  var: "variable",
  emph: "emph",
  strong: "strong",
  dfn: "emph",
  cite: "emph",
  bold: "strong",
  italic: "emph",
  roman: "roman",
  sans: "sans",
  smallCaps: "smallcaps",
  sub: "sub",
  sup: "super",
  math: "emph",
  unbroken: "box",
  title: "title-font",
  struck: "strike",
  plain: "",
};

function style(state: State, node: Style): string {
  const { name, children } = node;
  const math = name === "math" && formula(state, node);
  if (math) return math;
  const inner = state.inline(children);
  if (name === "plain" || (name === "unbroken" && plainText(children).length * characterWidth > state.width))
    return inner;
  const markup = call(functions[name], content(inner));
  return name === "samp" ? text("‘") + markup + text("’") : markup;
}

function linked(
  state: State,
  name: string,
  destination: string | undefined,
  label: readonly Inline[],
): string {
  if (destination === undefined || state.isInLink) return state.inline(label);
  state.isInLink = true;
  const markup = call(name, destination, content(state.inline(label)));
  state.isInLink = false;
  return markup;
}

/** Typst refuses a URL that is empty or very long. */
function url(value: string): string | undefined {
  return value && value.length < 2000 ? quoted(value) : undefined;
}

function reference(state: State, node: Reference): string {
  const { words } = state;
  const destination = state.links.resolve(node);
  const label = fullLabelOf(node, destination, state.document.scheme);
  let markup: string;
  if (destination?.kind === "here") {
    const place = state.label(destination.target);
    markup = linked(state, "reference", place, label);
    if (!state.isInLink && (node.kind !== "link" || !node.isLabelled)) markup += call("on-page", place);
  } else {
    const title = node.kind !== "link" && node.manualTitle;
    const shown: Inline[] =
      title && node.node === "Top" && !node.isLabelled
        ? [{ type: "text", value: title, position: node.position }]
        : label;
    markup = linked(
      state,
      "web-link",
      destination && url(destination.kind === "site" ? destination.pdf : destination.split),
      shown,
    );
    if (title && title !== plainText(shown))
      markup = fill(words.inManual, [[markup], [call("emph", quoted(title))]], text).join("");
  }
  return node.kind === "xref" || node.kind === "pxref"
    ? fill(node.kind === "xref" ? words.See : words.see, [[markup]], text).join("")
    : markup;
}

function length(written: string | undefined, whole: number): number | undefined {
  const share = /^([\d.]*)\\(?:hsize|textwidth)$/.exec(written ?? "");
  const millimetres = parseLength(written ?? "");
  return share
    ? Number(share[1] || 1) * whole
    : millimetres && millimetres > 0
      ? (millimetres * 72) / 25.4
      : undefined;
}

function image(state: State, node: Image): string {
  const found = state.image(node);
  if (!found) return call("missing", quoted(node.alt ?? node.name));
  const [width, height] = [length(node.width, state.width), length(node.height, state.height)];
  const wanted = width ? width / found.width : height ? height / found.height : 1;
  const scale = Math.min(wanted, state.width / found.width, state.height / found.height);
  return call(
    "picture",
    quoted(found.path),
    points(found.width * scale),
    points(found.height * scale),
    quoted(node.alt ?? node.name),
    overlay(found, scale),
  );
}

export function anchor(state: State, node: Inline): string {
  const id = state.document.idOf(node);
  if (id === undefined) return "";
  return node.type === "anchor" ? namedPlace(state.label({ id })) : `#metadata(none)${state.label({ id })}`;
}

export const phraseHandlers: Handlers<Inline> = {
  text: (state, { value, position }) =>
    breakable(state, value, position.start, value.replace(/[ \t\n]{2,}|[\t\n]/g, " ")),
  style,
  reference,
  image,
  // A heading would end the paragraph.
  anchor: (state, node) => call("box", "width:0pt", "height:0pt", content(anchor(state, node))),
  indexEntry: anchor,
  music: inlineMusic,
  // What has a meaning on paper has become other nodes by now.
  html: () => "",
  break: () => "#linebreak()",

  link(state, { url: address, children, position }) {
    const markup = linked(state, "web-link", url(address), children);
    // On paper a link is of no use without its address.
    const isShown =
      !/^\w+:\/\//.test(address) ||
      plainText(children).includes(address.replace(/^\w+:\/\/|\/$/g, "")) ||
      state.isInLink;
    return isShown ? markup : markup + call("address", content(breakable(state, address, position.start)));
  },

  marginNote(state, { even, odd, children }) {
    const { margin } = state;
    const note = within(state, margin - 2 * marginGap, () => state.inline(children));
    const sides = [even, odd].map((side) => side ?? "none");
    return call("margin-note", ...sides, points(margin), points(marginGap), content(note));
  },

  footnote(state, { children }) {
    const { isInLink } = state;
    state.isInLink = false;
    const markup = call("footnote", content(within(state, state.width, () => state.blocks(children)).trim()));
    state.isInLink = isInLink;
    return markup;
  },
};
