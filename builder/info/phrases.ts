import type { AnyNode, Inline, Link, Style, StyleName } from "../document/tree.js";
import { plainText } from "../document/visit.js";
import { flattened, type Piece } from "./fill.js";
import { harmless, image, inlineMusic } from "./pictures.js";
import { note, reference } from "./references.js";
import { type Handlers, type Manner, type State, within } from "./State.js";

interface Marking {
  /** What stands before and after it. */
  signs?: [string, string];
  /** The signs are needless within other code. */
  isQuotedCode?: boolean;
  manner?: Partial<Manner>;
}

const code: Marking = { signs: ["‘", "’"], isQuotedCode: true, manner: { isCode: true } };

const markings: Record<StyleName, Marking> = {
  code,
  file: code,
  kbd: code,
  samp: { ...code, isQuotedCode: false },
  key: { signs: ["<", ">"], manner: { isCode: true } },
  typewriter: {},
  var: { manner: { isUpperCase: true } },
  smallCaps: { manner: { isUpperCase: true } },
  emph: { signs: ["_", "_"] },
  strong: { signs: ["*", "*"] },
  dfn: { signs: ["“", "”"] },
  cite: { signs: ["‘", "’"] },
  sub: { signs: ["_{", "}"] },
  sup: { signs: ["^{", "}"] },
  struck: { signs: ["~~", "~~"] },
  roman: { manner: { isCode: false } },
  math: { manner: { isCode: true } },
  bold: {},
  italic: {},
  sans: {},
  title: {},
  unbroken: {},
  plain: {},
};

function style(state: State, { name, children }: Style): Piece[] {
  // A star before this word would make a reference of it.
  const isNote = name === "strong" && /^note/i.test(plainText(children));
  const { signs, isQuotedCode, manner = {} } = markings[isNote ? "emph" : name];
  const pieces = within(state, manner, () => state.inline(children));
  if (name === "unbroken")
    return pieces.map((piece) => (typeof piece === "string" ? piece.replaceAll(" ", "\u00a0") : piece));
  return signs && !(isQuotedCode && state.manner.isCode) ? [signs[0], ...pieces, signs[1]] : pieces;
}

function link(state: State, { url, hidesUrl, children, position }: Link): Piece[] {
  const address = harmless(state, url.replace(/^mailto:/, ""), position.start);
  const label = state.inline(children);
  if (hidesUrl) return label;
  if (plainText(children) === address || !flattened(label)) return [{ kind: "word", text: `<${address}>` }];
  return [...label, " ", { kind: "word", text: url.startsWith("mailto:") ? `<${address}>` : `(${address})` }];
}

export function mark(state: State, node: AnyNode): Piece[] {
  const id = state.document.idOf(node);
  return id === undefined ? [] : [{ kind: "mark", id }];
}

export function footnoteName(node: string, number: number): string {
  return `${node}-Footnote-${number}`;
}

export const phraseHandlers: Handlers<Inline, Piece> = {
  style,
  link,
  reference,
  image,
  music: inlineMusic,
  anchor: mark,
  indexEntry: mark,
  marginNote: (state, { children }) => state.inline(children),
  break: () => [{ kind: "break" }],

  text(state, { value, position }) {
    const { isCode, isUpperCase } = state.manner;
    // A terminal has no thin space to put before a unit, and code is aligned for three dots.
    let text = harmless(state, value, position.start).replace(/(?<=^|\d)\u202f(?![:;!?»])/g, "");
    if (isCode) text = text.replaceAll("…", "...");
    return [isUpperCase ? text.toUpperCase() : text];
  },

  footnote(state, node) {
    const number = state.footnotes.push(node);
    if (!state.isInfo || !state.document.settings.hasFootnoteNodes || state.manner.isInLink)
      return [`(${number})`];
    return [`(${number}) (`, ...note(state, { node: footnoteName(state.node, number) }), ")"];
  },

  html(state, { position }) {
    state.report("warning", position.start, "Info and plain text leave out this HTML");
    return [];
  },
};
