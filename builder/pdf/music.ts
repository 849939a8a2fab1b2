import { type TokenKind, tokenize } from "../../engine/source/lexer.js";
import type { Music } from "../document/tree.js";
import { plainText } from "../document/visit.js";
import type { State } from "./State.js";
import { array, call, content, overlay, points, quoted } from "./syntax.js";
import { breakable, characterWidth, expandTabs } from "./text.js";

/** Notes stay black, which is also what keeps a book with thousands of examples quick to set. */
export const colours: Partial<Record<TokenKind, string>> = {
  comment: "ly-comment",
  string: "ly-string",
  keyword: "ly-keyword",
  command: "ly-command",
  class: "ly-class",
  scheme: "ly-scheme",
};

/** Music may reach this far into the right margin before it is made smaller, in points. */
const overhang = 40;
const quoteIndent = 20;
/** The share of a page up to which source and music are kept together. */
const together = 0.4;

/** A block of code, in a smaller type if that saves its lines from breaking. */
export function codeBlock(state: State, source: string, markup: string, sticks = false): string {
  const lines = source.split("\n");
  const longest = lines.reduce((most, line) => Math.max(most, line.length), 1);
  const scale = Math.max(0.8, Math.min(1, (state.width - 12) / (longest * characterWidth)));
  return call(
    "code-block",
    `scale:${scale.toFixed(2)}`,
    `breakable:${lines.length > 8 && !sticks}`,
    `sticky:${sticks}`,
    content(markup),
  );
}

function highlighted(state: State, node: Music, source: string): string {
  const runs: { colour?: string; value: string }[] = [];
  for (const { kind, text } of tokenize(source)) {
    const last = runs.at(-1);
    const colour = kind === "space" ? last?.colour : colours[kind];
    if (last && last.colour === colour) last.value += text;
    else runs.push({ colour, value: text });
  }
  let { line } = node.sourceStart;
  line += node.source.slice(0, Math.max(0, node.source.indexOf(node.shown))).split("\n").length - 1;
  return runs
    .map(({ colour, value }) => {
      const markup = breakable(state, value, { ...node.sourceStart, line });
      line += value.split("\n").length - 1;
      return colour ? call(colour, content(markup)) : markup;
    })
    .join("");
}

export function alt(state: State, node: Music): string {
  return quoted(node.options.alt ?? `${state.words.example}: ${plainText(state.division.title)}`);
}

/** Without a picture, the source is all that the reader has of the example. That of a whole score would fill pages. */
function isBlank(state: State, node: Music): boolean {
  const { drawings, isSkipped, isMissing } = state.example(node);
  return drawings.length === 0 && !isSkipped && !(isMissing && node.options.pages) && node.shown !== "";
}

export function inlineMusic(state: State, node: Music): string {
  const {
    drawings: [drawing],
    isMissing,
  } = state.example(node);
  if (!drawing)
    return (
      (isBlank(state, node) ? call("code", content(breakable(state, node.shown, node.sourceStart))) : "") +
      (isMissing ? call("missing", quoted(state.words.notEngraved)) : "")
    );
  const scale = Math.min(1, state.width / drawing.width, state.height / drawing.height);
  return call(
    "inline-music",
    quoted(drawing.path),
    points(drawing.width * scale),
    points(drawing.height * scale),
    alt(state, node),
    overlay(drawing, scale),
  );
}

/** What stands above the music: the file's name and the source. `below` is the height of what must follow on that page. */
export function aboveMusic(state: State, node: Music, below?: number): string {
  const { verbatim, printFileName } = node.options;
  const source = expandTabs(node.shown);
  const sticks = below !== undefined && source.split("\n").length * 11 + below < state.height * together;
  return [
    printFileName && node.fileName ? call("file-name", quoted(node.fileName.replace(/^.*\//, ""))) : "",
    verbatim || isBlank(state, node)
      ? codeBlock(state, source, highlighted(state, node, source), sticks)
      : "",
  ].join("");
}

export function music(state: State, node: Music): string {
  if (node.isInline) return inlineMusic(state, node);
  const { drawings, isMissing } = state.example(node);
  const { quote } = node.options;
  const width = Math.max(1, ...drawings.map((one) => one.width));
  const indent = quote && width + quoteIndent <= state.width ? quoteIndent : 0;
  const room = state.width + (state.isNested ? 0 : overhang);
  const common = Math.min(1, room / Math.min(width, ...drawings.map((one) => one.width)));
  // The systems keep one size among themselves, and what is too tall or wider than they shrinks alone.
  const scaleOf = (one: { width: number; height: number }): number =>
    Math.min(common, room / one.width, state.height / one.height);
  const systems = drawings.map((drawing) => {
    const scale = scaleOf(drawing);
    const lengths = [drawing.width * scale, drawing.height * scale, drawing.gap * common];
    return array([quoted(drawing.path), ...lengths.map(points), overlay(drawing, scale)]);
  });
  return (
    aboveMusic(state, node, drawings[0] && drawings[0].height * scaleOf(drawings[0])) +
    (isMissing
      ? call("block", content(call("missing", quoted(state.words.notEngraved))))
      : call("music", array(systems), `indent:${points(indent)}`, `alt:${alt(state, node)}`))
  );
}
