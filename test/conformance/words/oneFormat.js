// What Texinfo sources give to one format only. It reads their lines plainly, so that a fault of the parser cannot excuse itself.
import { basename } from "node:path";
import { wordsOf } from "./matching.js";

const formats = "html|tex|info|plaintext|xml|docbook|latex";
const opener = new RegExp(`^\\s*@((?:if|ifnot)?(?:${formats})|ifset|ifclear|titlepage)(?:\\s+(\\S+)|\\s*$)`);

/** Whether a block keeps its text from the format, which is `html` or `tex`. */
function hides(format, name, flag, ownFlags) {
  if (name === "ifset" || name === "ifclear") return ownFlags.has(flag);
  if (name === "titlepage") return format !== "tex";
  return name.startsWith("ifnot") ? name === `ifnot${format}` : name.replace(/^if/, "") !== format;
}

function markLines(text, format, isFileHidden, ownFlags) {
  const open = [];
  return text.split("\n").map((line) => {
    const [, name, flag] = opener.exec(line) ?? [];
    if (name) open.push({ name, isHidden: hides(format, name, flag, ownFlags) });
    const isHidden = isFileHidden || open.some((block) => block.isHidden);
    if (/^\s*@end\s+(\w+)/.exec(line)?.[1] === open.at(-1)?.name) open.pop();
    return { text: line.replace(/(?<!@)@c(?:omment)?(?:\s.*|$)/, ""), isHidden };
  });
}

/** Each file's lines. A file that only a hidden line includes is hidden, and a flag that one sets decides like a format. */
function markFiles(files, format) {
  const mark = (isHidden, flags) =>
    new Map([...files].map(([path, text]) => [path, markLines(text, format, isHidden(path), flags)]));
  const lines = [...mark(() => false, new Set()).values()].flat();
  const named = (pattern, isHidden) =>
    lines.flatMap((line) => (line.isHidden === isHidden && pattern.exec(line.text)?.[1]) || []);
  const [hidden, shown] = [true, false].map((is) => named(/^\s*@include\s+(?:\S*\/)?(\S+)/, is));
  return mark(
    (path) => hidden.includes(basename(path)) && !shown.includes(basename(path)),
    new Set(["bigpage", ...named(/^\s*@(?:set|clear)\s+(\S+)/, true)]),
  );
}

/** Every definition of each macro, and of each flag as `value{NAME}`. */
function definitionsIn(lines) {
  const definitions = new Map();
  const add = (name, parameters, body) =>
    definitions.set(name, [...(definitions.get(name) ?? []), { parameters, body }]);
  let body;
  for (const line of lines) {
    const [, name, list = ""] = /^\s*@r?macro\s+([\w-]+)\s*(?:\{(.*)\})?/.exec(line.text) ?? [];
    const [, flag, value] = /^\s*@set\s+(\S+)(.*)/.exec(line.text) ?? [];
    if (name) {
      body = [];
      add(name, list.match(/[\w-]+/g) ?? [], body);
    } else if (/^\s*@end r?macro/.test(line.text)) body = undefined;
    else if (body) body.push(line);
    else if (flag) add(`value{${flag}}`, [], [{ ...line, text: value }]);
  }
  return definitions;
}

function argumentsAt(text, start, count) {
  const rest = text.slice(start);
  if (!/^ *\{/.test(rest)) return count ? [/.*/.exec(rest)[0]] : [];
  const values = [""];
  let depth = 0;
  for (const [piece] of rest.matchAll(/[@\\]?./gs)) {
    depth += Number(piece === "{") - Number(piece === "}");
    if (piece === "," && depth === 1 && values.length < count) values.push("");
    else values[values.length - 1] += piece;
    if (piece === "}" && depth === 0) break;
  }
  return values;
}

function lettersOf(source) {
  return wordsOf(source.replace(/@[a-z]+(?![a-z]|\{\})/g, " "))
    .map(({ letters }) => letters)
    .join("");
}

export class OneFormat {
  /** `files` are texts by path. `format` is the one that lacks the words. */
  constructor(files, format) {
    this.lines = markFiles(files, format);
    this.definitions = definitionsIn([...this.lines.values()].flat());
    this.pieces = new Map();
    this.spans = new Map();
  }

  /** Whether the source keeps a word that stands in these lines from the format. A word that is not written there goes with its lines. */
  keeps(span, letters, isAdded) {
    const key = `${span.file}:${span.from}:${span.to}`;
    if (!this.spans.has(key)) this.spans.set(key, this.describe(span));
    const { isHidden, pieces, written } = this.spans.get(key);
    if (isHidden || pieces.some((piece) => piece.letters.includes(letters))) return true;
    return pieces.length > 0 && (isAdded || !written.includes(letters));
  }

  describe({ file, from, to }) {
    const all = this.lines.get(file) ?? [];
    const lines = all.slice(from - 1, to);
    if (!this.pieces.has(file)) this.pieces.set(file, this.piecesOf(all));
    const pieces = this.pieces.get(file).filter((piece) => piece.from <= to && piece.to >= from);
    return {
      isHidden: lines.length > 0 && lines.every(({ isHidden }) => isHidden),
      pieces,
      written: pieces.length ? lettersOf(lines.map(({ text }) => text).join(" ")) : "",
    };
  }

  piecesOf(lines) {
    const whole = lines.map(({ text }) => text).join("\n");
    const count = (text) => text.split("\n").length - 1;
    const pieces = lines.flatMap(({ text, isHidden }, index) =>
      isHidden ? { from: index + 1, to: index + 1, text: this.expanded(text) } : [],
    );
    let [from, counted] = [1, 0];
    for (const call of this.callsIn(whole)) {
      from += count(whole.slice(counted, call.index));
      counted = call.index;
      pieces.push({ from, to: from + count(call.values.join("")), text: this.hiddenOf(call) });
    }
    for (const { 0: text, index } of whole.matchAll(/@inline(?:fmt|fmtifelse|raw)(?=\{)/g)) {
      const [inside] = argumentsAt(whole, index + text.length, 1);
      const line = 1 + count(whole.slice(0, index));
      pieces.push({ from: line, to: line + count(inside), text: this.expanded(inside) });
    }
    return pieces
      .map(({ text, ...span }) => ({ ...span, letters: lettersOf(text) }))
      .filter(({ letters }) => letters);
  }

  callsIn(text) {
    return [...text.matchAll(/@(@|value\{[^}]*\}|[A-Za-z][\w-]*)/g)].flatMap(
      ({ 0: call, 1: name, index }) => {
        const definitions = this.definitions.get(name);
        if (!definitions) return [];
        const count = Math.max(...definitions.map(({ parameters }) => parameters.length));
        return { name, definitions, index, values: argumentsAt(text, index + call.length, count) };
      },
    );
  }

  /** A text with the bodies of all that it calls. */
  expanded(text, within = []) {
    const bodies = this.callsIn(text)
      .filter(({ name }) => !within.includes(name))
      .flatMap(({ name, definitions }) =>
        definitions.flatMap(({ body }) => body.map((line) => this.expanded(line.text, [...within, name]))),
      );
    return [text, ...bodies].join(" ");
  }

  /** Of a call, the hidden lines of its macro, and the arguments that no other line uses. */
  hiddenOf({ name, definitions, values }, within = []) {
    if (within.includes(name)) return "";
    const isUsed = (index) =>
      definitions.some(({ parameters, body }) =>
        body.some(({ text, isHidden }) => !isHidden && text.includes(`\\${parameters[index]}\\`)),
      );
    const lines = definitions.flatMap(({ body }) =>
      body.flatMap(({ text, isHidden }) =>
        isHidden
          ? this.expanded(text)
          : this.callsIn(text).map((call) => this.hiddenOf(call, [...within, name])),
      ),
    );
    return [...lines, ...values.filter((_, index) => !isUsed(index)).map((text) => this.expanded(text))].join(
      " ",
    );
  }
}
