import { isOlder } from "./lilypond/versions.js";
import type { ExampleOptions } from "./options.js";

/** What the surrounding document leaves for music, in millimetres. */
export interface TextBlock {
  lineWidth: number;
  exampleIndent: number;
  /** The document names no width, so LilyPond takes that of its paper; `lineWidth` is then for quotations alone. */
  isOpen?: boolean;
  /** The document's own, if it is known. */
  paper?: { width: number; height: number };
  /** Of the page that the text stands on, for scores that are set as whole pages. */
  width?: number;
  height?: number;
  /** The room left of the staves, if not the usual one. */
  padding?: number;
}

export interface Composed {
  /** A complete LilyPond file. */
  text: string;
  /** How many of its lines stand before the author's music. */
  linesBefore: number;
}

/** lilypond-book keeps this much free for bar numbers and cropping; line breaks depend on it. */
export const sideRoom = { padding: 3, inlinePadding: 0.0001, right: 1 };
const a4 = { width: 210, height: 297 };

function rounded(length: number): number {
  return Number(length.toFixed(6));
}

/** From this version on, lilypond-book always sets a paper, and an example's own paper decides its line's width. */
const paperFirst = "2.25.10";

function paperSize(
  { paperWidth, paperHeight, paperSize: name }: ExampleOptions,
  usual = a4,
): string | undefined {
  if (paperWidth === undefined && paperHeight === undefined) return name && `"${name}"`;
  return `'(cons (* ${rounded(paperWidth ?? usual.width)} mm) (* ${rounded(paperHeight ?? usual.height)} mm))`;
}

function raggedness({ raggedRight }: ExampleOptions): string[] {
  return raggedRight === undefined ? [] : [`ragged-right = ${raggedRight ? "##t" : "##f"}`];
}

function paperSettings(options: ExampleOptions, block: TextBlock, version: string): string[] {
  const isPaperFirst = !isOlder(version, paperFirst);
  const ownPaper = paperSize(options, block.paper);
  const usual = block.paper ?? (isPaperFirst ? a4 : undefined);
  const paper = ownPaper ?? (usual && paperSize({ paperWidth: usual.width }, usual));
  const settings = paper ? [`#(set-paper-size ${paper})`] : [];
  const quoteRoom = options.quote ? 2 * (options.exampleIndent ?? block.exampleIndent) : 0;
  const padding = options.inline ? sideRoom.inlinePadding : (block.padding ?? sideRoom.padding);
  const room = quoteRoom + (padding + sideRoom.right);
  const paperDecides = (isPaperFirst && ownPaper) || (block.isOpen && !options.quote);
  settings.push(`indent = ${rounded(options.indent ?? 0)}\\mm`);
  if (!paperDecides || options.lineWidth !== undefined)
    settings.push(`line-width = ${rounded((options.lineWidth ?? block.lineWidth) - room)}\\mm`);
  return [...settings, ...raggedness(options)];
}

/** The book numbers the pages. The margins stay LilyPond's, since a score's own page breaks count on that room. */
function wholePageSettings(options: ExampleOptions, block: TextBlock): string[] {
  const paper = block.paper ?? { width: block.width ?? a4.width, height: block.height ?? a4.height };
  const lengths = { indent: options.indent, "line-width": options.lineWidth };
  return [
    `#(set-paper-size ${paperSize(options, paper) ?? paperSize({ paperWidth: paper.width }, paper)})`,
    ...Object.entries(lengths).flatMap(([name, length]) =>
      length === undefined ? [] : [`${name} = ${rounded(length)}\\mm`],
    ),
    ...raggedness(options),
    "print-page-number = ##f",
    "tagline = ##f",
    "partbook-whole-pages = ##t",
  ];
}

/** It follows the music, so that the music cannot take it back. */
const asWholePages =
  "\\paper { print-page-number = ##f }\n#(define default-toplevel-book-handler toplevel-book-handler)\n";

function settingsInclude({ settings }: ExampleOptions): string[] {
  return settings === undefined ? [] : [`\\include "${settings.replaceAll("\\", "/")}"`];
}

function fragmentOpening(options: ExampleOptions): string | undefined {
  const octave = options.relative;
  if (octave === undefined) return options.fragment ? "{" : undefined;
  return `\\relative c${(octave < 0 ? "," : "'").repeat(Math.abs(octave))} {`;
}

/** Wraps an example's music in the settings that its options stand for to the lilypond-book of `version`. */
export function compose(
  music: string,
  options: ExampleOptions,
  block: TextBlock,
  version = "2.24.0",
): Composed {
  const before = ['\\include "lilypond-book-preamble.ly"'];
  if (options.staffSize !== undefined) before.push(`#(set-global-staff-size ${options.staffSize})`);
  const paper = options.pages ? wholePageSettings(options, block) : paperSettings(options, block, version);
  before.push("\\paper {", ...paper.map((setting) => `  ${setting}`), "}");
  if (options.time === false) {
    before.push(
      "\\layout {",
      "  \\context { \\Score timing = ##f }",
      "  \\context { \\Staff \\remove Time_signature_engraver }",
      "}",
    );
  } else {
    // Examples can look the default layout up, and it exists only after such a block.
    before.push("\\layout { }");
  }
  before.push(...settingsInclude(options), "");
  const opening = fragmentOpening(options);
  if (opening) before.push(opening);
  const text = `${before.join("\n")}\n${music.trimEnd()}\n${opening ? "}\n" : ""}${options.pages ? asWholePages : ""}`;
  return { text, linesBefore: before.length };
}

/** A file that makes an example's sound and no picture. Its music stands on the same lines, so that the notes of both can be matched. */
export function composeSound({ text }: Composed): string {
  return `\\paper { partbook-sound = ##t } ${text}`;
}

/** A file that makes the titles and first system of a whole score. */
export function composePreview(music: string): Composed {
  return { text: `#(ly:set-option 'preview #t) #(ly:set-option 'print-pages #f)\n${music}`, linesBefore: 1 };
}
