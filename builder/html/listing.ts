/** Music source as it is shown: coloured, and with its names as links. */
import type { ElementContent } from "hast";
import type { Name } from "../../engine/source/names.js";
import { shownNames } from "../document/exampleNames.js";
import { uncoloured } from "../document/highlight.js";
import type { Music } from "../document/tree.js";
import { h, text } from "./element.js";
import type { Surroundings } from "./State.js";
import { toHtml } from "./toHtml.js";

type Source = Pick<Music, "shown" | "source">;

/** Finished HTML, or a token that may become a link. */
type Piece = string | { name: Name; className?: string; value: string };

const mostRemembered = 20_000;

/** Formats and languages show the same sources again and again. */
const remembered = new Map<string, { source: string; pieces: Piece[] }>();

function coloured(className: string | undefined, value: string): ElementContent {
  return className ? h("span", { className }, value) : text(value);
}

function piecesOf(music: Source): Piece[] {
  const known = remembered.get(music.shown);
  if (known?.source === music.source) return known.pieces;
  const { tokens, names } = shownNames(music);
  const pieces: Piece[] = [];
  let html = "";
  for (const token of tokens) {
    const [name, className] = [names.get(token), uncoloured.has(token.kind) ? undefined : `ly-${token.kind}`];
    if (name) pieces.push(html, { name, className, value: token.text });
    html = name ? "" : html + toHtml([coloured(className, token.text)]);
  }
  pieces.push(html);
  if (remembered.size >= mostRemembered) remembered.clear();
  remembered.set(music.shown, { source: music.source, pieces });
  return pieces;
}

export function listing(music: Source, explained?: Surroundings["explained"]): ElementContent {
  const hrefs = new Map<string, string | undefined>();
  const content = piecesOf(music).map((piece): ElementContent => {
    if (typeof piece === "string") return { type: "raw", value: piece };
    const { name, className } = piece;
    const key = `${name.kind} ${name.text}`;
    // The Tab key stops at each name once.
    const tabIndex = hrefs.has(key) ? "-1" : undefined;
    if (!tabIndex) hrefs.set(key, explained?.(name.kind, name.text));
    const href = hrefs.get(key);
    return href ? h("a", { className, href, tabIndex }, piece.value) : coloured(className, piece.value);
  });
  return h("pre", { className: "lilypond", tabIndex: "0" }, h("code", {}, content));
}
