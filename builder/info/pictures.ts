/** Emacs shows the picture that a tag names, and other readers the text in it. */
import type { Image, Music, Place } from "../document/tree.js";
import type { Piece } from "./fill.js";
import { indented, indentStep, type Line, line, stacked, widthOf } from "./lines.js";
import { controlCharacters } from "./names.js";
import type { State } from "./State.js";

interface Picture {
  path?: string;
  alt?: string;
  text: string;
}

/** The author's text, without what would damage the file. */
export function harmless(state: State, text: string, place: Place): string {
  return text.replace(controlCharacters, (character) => {
    const code = character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
    state.report("warning", place, `Info and plain text cannot show the control character U+${code}`);
    return "\ufffd";
  });
}

function escaped(text: string): string {
  return text.replace(/["\\]/g, "\\$&");
}

function pictureLines(state: State, { path, alt, text }: Picture, place: Place): Line[] {
  const shown = harmless(state, text, place)
    .replace(/^\s*\n/, "")
    .trimEnd()
    .split("\n");
  const lines = shown.map((one): Line => ({ text: one.trimEnd(), width: widthOf(one.trimEnd()), marks: [] }));
  if (!path || !state.isInfo || state.manner.isInLink) return lines;
  const described = alt ? ` alt="${escaped(harmless(state, alt, place).replace(/\s+/g, " "))}"` : "";
  return lines.map((one, index) => ({
    ...one,
    text:
      (index === 0 ? `\0\b[image src="${escaped(path)}"${described} text="` : "") +
      escaped(one.text) +
      (index === lines.length - 1 ? '"\0\b]' : ""),
    isTied: lines.length > 1,
  }));
}

function inPhrase(lines: Line[]): Piece[] {
  const [first] = lines;
  return first && lines.length === 1
    ? [{ kind: "word", text: first.text, width: first.width }]
    : [{ kind: "lines", lines }];
}

export function image(state: State, node: Image): Piece[] {
  const { path, text } = state.image(node);
  const { alt, name, position } = node;
  if (text === undefined && alt === undefined && !state.isInfo)
    state.report(
      "warning",
      position.start,
      `plain text cannot show the picture "${name}"; describe it, or draw it in a .txt file of that name`,
    );
  const picture = { path, alt, text: text?.trim() ? text : `[${alt || name}]` };
  return inPhrase(pictureLines(state, picture, position.start));
}

function musicLines(state: State, node: Music, text: string): Line[] {
  const alt = node.options.alt ?? state.words.example;
  const picture = { path: state.example(node), alt, text: text.trim() ? text : `[${alt}]` };
  return pictureLines(state, picture, node.position.start);
}

export function inlineMusic(state: State, node: Music): Piece[] {
  // A comment would take the rest of a joined line with it.
  const joined = node.shown.includes("%") ? node.shown : node.shown.replace(/\s+/g, " ").trim();
  return inPhrase(musicLines(state, node, widthOf(joined) > state.manner.width ? node.shown : joined));
}

export function music(state: State, node: Music): Line[] {
  const { verbatim, printFileName } = node.options;
  const name = printFileName && node.fileName ? [line(state, `‘${node.fileName.replace(/^.*\//, "")}’`)] : [];
  const source = verbatim ? pictureLines(state, { text: node.shown }, node.position.start) : [];
  const hasPicture = state.isInfo && state.example(node) !== undefined;
  const picture = !verbatim
    ? musicLines(state, node, node.shown)
    : hasPicture
      ? musicLines(state, node, "")
      : [];
  return indented(state, state.manner.isInCell ? 0 : indentStep, () => stacked([name, source, picture])).map(
    (one) => (state.marks.length ? { ...one, marks: [...state.marks.splice(0), ...one.marks] } : one),
  );
}
