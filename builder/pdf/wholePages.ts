/** Scores that the option `pages` sets as pages of their own. */
import { pointsPerMillimetre } from "../../engine/options.js";
import type { Division } from "../document/outline.js";
import type { Music } from "../document/tree.js";
import { plainText } from "../document/visit.js";
import { lettersOf } from "./findPieces.js";
import { aboveMusic, alt } from "./music.js";
import type { PdfExample, State } from "./State.js";
import { array, call, content, overlay, points, quoted } from "./syntax.js";

/** What must stand on a page without taking room there, and the title of the piece that it is about. */
export interface Mark {
  markup: string;
  piece?: string;
}

/** What stays free for the running head and below the music, as shares of the height. */
const pageMargins = { top: 0.065, bottom: 0.03 };
/** The least room beside the music, in points. */
const sideRoom = 20;
/** A score for A4 still has more than this in a book of A5. */
const tooSmall = 0.6;

/** Within a list, table or box there can be no page of its own. */
export function takesPages(state: State, node: Music): boolean {
  return Boolean(node.options.pages) && !state.isNested && state.example(node).drawings.length > 0;
}

/** Its heading would stand alone on a page, so the score's running head takes its place. */
export function opensWithPages(state: State, { blocks }: Division): boolean {
  const first = blocks.find(({ type }) => !/^(?:anchor|indexEntry|htmlBlock|menu|pageBreak)$/.test(type));
  return (
    first?.type === "music" &&
    takesPages(state, first) &&
    !first.options.verbatim &&
    !first.options.printFileName
  );
}

function pageLabel(state: State, node: Music, page: number): string {
  return state.label({ id: `page ${page} of score ${state.document.music.indexOf(node)}` });
}

/** The pieces on a division's whole pages, apart from one that the division is named after. */
export function piecesIn(state: State, division: Division): { title: string; label: string }[] {
  const own = lettersOf(plainText(division.title));
  return division.blocks.flatMap((node) =>
    node.type === "music" && takesPages(state, node)
      ? state
          .example(node)
          .pieces.filter(({ title }) => !own.includes(lettersOf(title)))
          .map(({ title, index }) => ({
            title,
            label: pageLabel(state, node, pageNumbers(state, node)[index] ?? 1),
          }))
      : [],
  );
}

/** The numbers that the shown pages have in the score. */
function pageNumbers(state: State, node: Music): number[] {
  const { chosen = [[1]] } = node.options;
  const numbers: number[] = [];
  for (let page = 1; numbers.length < state.example(node).drawings.length; page++)
    if (chosen.some(([first, last = Infinity]) => page >= first && page <= last)) numbers.push(page);
  return numbers;
}

function scaleOf(drawing: PdfExample["drawings"][number], width: number, height: number): number {
  const down = height * (1 - pageMargins.top - pageMargins.bottom);
  return Math.min(1, (width - 2 * sideRoom) / drawing.width, down / drawing.height);
}

export function wholePages(state: State, node: Music, marks: readonly Mark[]): string {
  const { drawings, pieces } = state.example(node);
  const { paper } = state.document.settings;
  const height = paper.height * pointsPerMillimetre;
  const scales = drawings.map((drawing) => scaleOf(drawing, paper.width * pointsPerMillimetre, height));
  // The pages keep one size, apart from one whose music runs far off the paper.
  const common = Math.min(1, ...scales.filter((scale) => scale >= tooSmall));
  const least = Math.min(...scales);
  if (least < tooSmall)
    state.report(
      "warning",
      node.sourceStart,
      `the PDF shows a page of this score at ${Math.round(100 * least)}% of its size, to make it fit the paper`,
    );
  const numbers = pageNumbers(state, node);
  const labelOf = (page: number): string | undefined =>
    numbers.includes(page) ? pageLabel(state, node, page) : undefined;
  const indexOf = ({ piece = "" }: Mark): number =>
    pieces.find(({ title }) => lettersOf(title) === lettersOf(piece))?.index ?? 0;
  const head = content(state.inline(state.division.title));
  return (
    aboveMusic(state, node) +
    drawings
      .map((drawing, index) => {
        const scale = Math.min(common, scales[index] ?? 1);
        const own = marks.flatMap((mark) => (indexOf(mark) === index ? [mark.markup] : []));
        return call(
          "score-page",
          array([pageMargins.top, pageMargins.bottom].map((share) => points(share * height))),
          quoted(state.division.number ?? ""),
          head,
          content(`${own.join("")}#metadata(none)${labelOf(numbers[index] ?? 1)}`),
          quoted(drawing.path),
          points(drawing.width * scale),
          points(drawing.height * scale),
          alt(state, node),
          overlay(drawing, scale, labelOf),
        );
      })
      .join("")
  );
}
