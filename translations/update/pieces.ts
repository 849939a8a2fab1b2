/** Cuts a file into the stretches that can change places. */
import { ofKind } from "../difference.js";
import type { Section, Span } from "../source/Cutter.js";
import type { Fixture } from "../source/Wording.js";
import type { Wordings } from "../source/Wordings.js";

/** It starts with its file, a section, an `@include` of sections, or `@bye`. */
export interface Piece extends Span {
  /** Those that start in it: more than one if a node stands within a conditional or macro. */
  sections: Section[];
  include?: Fixture & { name: string };
}

const blockLine = /^[ \t]*@(?:(end[ \t]+)?(?:if\w+|r?macro|copying|titlepage)|(bye))(?![\w-])/gm;
const lasting =
  /^[ \t]*@(?:r?macro|unmacro|alias|set|clear|def\w*index|syn\w*index|raisesections|lowersections|copying|settitle)(?![\w-])/m;

/** The outermost conditionals and definitions, and where `@bye` stands. */
function blocksOf(sections: readonly Section[]): { blocks: Span[]; bye?: number } {
  const [{ text, syntax }] = sections as [Section];
  const unseen = sections.flatMap((section) => section.unseen);
  const blocks: Span[] = [];
  let depth = 0;
  for (const { 1: closes, 2: bye, index } of syntax === "texinfo" ? text.matchAll(blockLine) : []) {
    if (unseen.some(({ from, to }) => from <= index && index < to)) continue;
    if (bye && depth === 0) return { blocks, bye: index };
    if (!bye && !closes && depth++ === 0) blocks.push({ from: index, to: text.length });
    if (closes && depth > 0 && --depth === 0) (blocks.at(-1) as Span).to = index;
  }
  return { blocks };
}

export function piecesOf(sections: readonly Section[], wordings: Wordings): Piece[] {
  const { text } = sections[0] as Section;
  const { blocks, bye = Infinity } = blocksOf(sections);
  const pieces: Piece[] = [];
  const start = (from: number, include?: Piece["include"]): void => {
    const last = pieces.at(-1);
    if (from > bye || blocks.some((block) => block.from < from && from < block.to)) return;
    if (last) last.to = from;
    pieces.push({ from, to: text.length, sections: [], include });
  };
  for (const section of sections) {
    start(section.from);
    pieces.at(-1)?.sections.push(section);
    for (const fixture of ofKind(wordings.of(section).fixtures, "include")) {
      const name = /^@include\s+(\S+)/.exec(text.slice(fixture.from, fixture.to))?.[1];
      if (name) start(fixture.from, { ...fixture, name });
    }
  }
  if (bye < text.length) start(bye);
  return pieces;
}

/** Why a section cannot leave its place, if it cannot. `isFar`: it is to leave its file, or the manual. */
export function pinOf(section: Section, piece: Piece, isFar: boolean): string | undefined {
  if (piece.from !== section.from || piece.sections.length > 1)
    return "a conditional or macro reaches beyond it";
  const source = section.text.slice(piece.from, piece.to);
  if (section.syntax === "texinfo")
    return lasting.test(source) ? "it defines something for the text after it" : undefined;
  const labels = [...section.text.matchAll(/^ {0,3}(\[[^\]]+\]):/gm)].map(([, label = ""]) =>
    label.toLowerCase(),
  );
  const rest = (section.text.slice(0, piece.from) + section.text.slice(piece.to)).toLowerCase();
  const isShared = labels.some((label) => source.toLowerCase().includes(label) && rest.includes(label));
  return isFar && isShared
    ? "it shares the definition of a link or footnote with the rest of its file"
    : undefined;
}
