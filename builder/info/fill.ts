/** Breaks a phrase into lines. */
import { type Line, spaces, widthOf } from "./lines.js";
import type { State } from "./State.js";

export type Piece =
  /** Text, which may break at its spaces and between ideographs. */
  | string
  /** Text that stays in one line. `width` is for one that the reader does not see as it is. */
  | { kind: "word"; text: string; width?: number }
  | { kind: "mark"; id: string }
  | { kind: "break" }
  /** Whole lines within the phrase. */
  | { kind: "lines"; lines: Line[] }
  /** The end of a node's name, which a reader knows only by a period or a comma. */
  | { kind: "stop" };

/** What lies between two places where a line may break. */
interface Word extends Line {
  marks: string[];
  followsSpace: boolean;
}

/** Korean is wide too, but has spaces between its words. */
const ideographs = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\u3000-\u303f\u30fb\u30fc\uff01-\uff60`;
const tokens = new RegExp(`[ \\t\\n\\f]+|\\u200b|[${ideographs}]|[^ \\t\\n\\f\\u200b${ideographs}]+`, "gu");
const startsWide = new RegExp(`^[${ideographs}]`, "u");
const startsNoLine =
  /^[\p{Pe}\p{Pf}\p{M}.,:;!?_…、。，．：；！？・ー々ぁぃぅぇぉっゃゅょァィゥェォッャュョ]/u;
const endsNoLine = /[\p{Ps}\p{Pi}_*]$/u;

/** Without the signs that only say where a line may break. */
function shown(text: string): string {
  return text.replace(/[\u200b\u00ad]/g, "").replaceAll("\u00a0", " ");
}

export function textOf(piece: Piece): string {
  if (typeof piece === "string") return piece;
  if (piece.kind === "lines") return piece.lines.map(({ text }) => text).join(" ");
  return piece.kind === "word" ? piece.text : piece.kind === "break" ? " " : "";
}

/** A phrase's words as one line. */
export function flattened(pieces: readonly Piece[]): string {
  return shown(pieces.map(textOf).join(""))
    .replace(/[ \t\n\f]+/g, " ")
    .trim();
}

function withStops(pieces: readonly Piece[]): Piece[] {
  return pieces.map((piece, index) => {
    if (typeof piece === "string" || piece.kind !== "stop") return piece;
    let next = index + 1;
    while (next < pieces.length && !textOf(pieces[next] as Piece)) next++;
    return { kind: "word", text: /^[.,]/.test(textOf(pieces[next] ?? "")) ? "" : "." };
  });
}

/** Splits pieces at forced breaks and whole lines, and sets each run between them with `set`. */
function inRuns(
  state: State,
  pieces: readonly Piece[],
  set: (run: Piece[], isEnded: boolean) => Line[],
): Line[] {
  const parts: Line[][] = [];
  let run: Piece[] = [];
  for (const piece of withStops(pieces)) {
    if (typeof piece === "string" || (piece.kind !== "break" && piece.kind !== "lines")) {
      run.push(piece);
      continue;
    }
    parts.push(set(run, piece.kind === "break"));
    run = [];
    if (piece.kind === "lines")
      parts.push(piece.lines.map((one) => ({ ...one, marks: [...state.marks.splice(0), ...one.marks] })));
  }
  return [...parts, set(run, false)].flat();
}

function wordsOf(state: State, run: readonly Piece[]): Word[] {
  const words: Word[] = [];
  let gap: "space" | "allowed" | "none" = "space";
  let followsWide = false;
  const add = (text: string, width: number, isWide: boolean): void => {
    if (!text) return;
    let last = words.at(-1);
    const isBetweenWide =
      (isWide || followsWide) && !startsNoLine.test(text) && !endsNoLine.test(last?.text ?? "");
    if (!last || gap !== "none" || isBetweenWide) {
      last = { text: "", width: 0, marks: [], followsSpace: gap === "space" };
      words.push(last);
    }
    last.text += text;
    last.width += width;
    if (state.marks.length) last.marks.push(...state.marks.splice(0));
    [gap, followsWide] = ["none", isWide];
  };
  for (const piece of run) {
    if (typeof piece === "string") {
      for (const [token] of piece.matchAll(tokens)) {
        if (/^[ \t\n\f]/.test(token)) gap = "space";
        else if (token === "\u200b") gap = gap === "space" ? gap : "allowed";
        else add(shown(token), widthOf(token), startsWide.test(token));
      }
    } else if (piece.kind === "word") add(piece.text, piece.width ?? widthOf(piece.text), false);
    else if (piece.kind === "mark") state.marks.push(piece.id);
  }
  // A place at the very end still belongs to this text.
  words.at(-1)?.marks.push(...state.marks.splice(0));
  return words;
}

/** Fills the lines to the current width. `first` and `rest` are their indentations. */
export function fill(state: State, pieces: readonly Piece[], first = 0, rest = 0): Line[] {
  let indent = first;
  const start = ({ text, width, marks }: Word): Word => {
    const one = { text: spaces(indent) + text, width: indent + width, marks, followsSpace: false };
    indent = rest;
    return one;
  };
  return inRuns(state, pieces, (run, isEnded) => {
    const lines: Word[] = [];
    for (const word of wordsOf(state, run)) {
      const last = lines.at(-1);
      const gap = Number(word.followsSpace);
      // A star at a line's start would make a menu entry of it.
      if (!last || (last.width + gap + word.width > state.manner.width && word.text !== "*")) {
        lines.push(start(word));
        continue;
      }
      last.text += spaces(gap) + word.text;
      last.width += gap + word.width;
      last.marks.push(...word.marks);
    }
    return lines.length || !isEnded ? lines : [{ text: "", width: 0, marks: [] }];
  });
}

/** Keeps the spaces and line breaks. */
export function asWritten(state: State, pieces: readonly Piece[]): Line[] {
  const lines = inRuns(state, pieces, (run, isEnded) => {
    const own: Line[] = [];
    let [text, width] = ["", 0];
    const end = (): void => {
      own.push({ text: text.trimEnd(), width, marks: text.trim() ? state.marks.splice(0) : [] });
      [text, width] = ["", 0];
    };
    for (const piece of run) {
      if (typeof piece === "string") {
        for (const [index, part] of shown(piece).split("\n").entries()) {
          if (index > 0) end();
          text += part;
          width += widthOf(part);
        }
      } else if (piece.kind === "word") {
        text += piece.text;
        width += piece.width ?? widthOf(piece.text);
      } else if (piece.kind === "mark") state.marks.push(piece.id);
    }
    if (text || isEnded) end();
    return own;
  });
  return lines.slice(0, lines.findLastIndex(({ text }) => text) + 1);
}
