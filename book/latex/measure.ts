/** Asks the document's own LaTeX how wide its lines are. */
import { writeFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import type { Place } from "../../builder/document/tree.js";
import { inScratchFolder } from "../../engine/cleanUp.js";
import type { TextBlock } from "../../engine/compose.js";
import { SetupError } from "../../engine/errors.js";
import { findProgram, runProgram } from "../../engine/programs.js";
import { isWithin } from "../../engine/source/searchPath.js";
import { textIfAny } from "../../site/output/manifest.js";
import type { Book } from "../Book.js";
import { a4Page, readLatexCommand } from "../options.js";

/** A file of the preamble as LaTeX is to read it, with the lines of the user's file at `path`. */
export interface PreambleFile {
  name: string;
  path: string;
  content: Buffer;
}

/**
 * Stands after `\begin{document}`, where the classes and packages have had their say, and ends the run.
 * It has no punctuation, to which babel may have given a meaning.
 */
export const question = String.raw`\typeout{partbook \the\columnwidth\the\paperwidth\the\paperheight}\csname @@end\endcsname`;
const answer = /^partbook ([\d.]+)pt([\d.]+)pt([\d.]+)pt/m;

/** lilypond-book keeps two decimals of TeX's points. */
function millimetres(points: string | number): number {
  return (Number(Number(points).toFixed(2)) * 25.4) / 72.27;
}

const guess = { ...a4Page, lineWidth: millimetres(345), isOpen: false };
const guessed = "the music gets the width of LaTeX's article class, 345pt";

const errorLines = /^(?:! |(?:.*[\\/])?([^\\/\n]+\.\w+):(\d+): )(.+(?:\n\(\w+\) +\S.*){0,3})/gm;

/** The line that loads a package or class. TeX itself names a line within it, or the one after. */
function placeOfLoading(name: string, files: readonly PreambleFile[]): Place | undefined {
  for (const { path, content } of files) {
    const index = content
      .toString()
      .split("\n")
      .findIndex((line) =>
        line
          .replace(/%.*/, "")
          .split(/\s*[{},]\s*/)
          .includes(name),
      );
    if (index >= 0) return { file: path, line: index + 1, column: 1 };
  }
  return undefined;
}

/** TeX's first error, and the line of the user's that it is about. */
function firstError(
  log: string,
  files: readonly PreambleFile[],
): { message: string; place?: Place } | undefined {
  const errors = [...log.matchAll(errorLines)];
  const [, within = "", , text] = errors[0] ?? [];
  if (text === undefined) return undefined;
  const loaded = /^(.+)\.(?:sty|cls)$/.exec(/File `(.+)' not found/.exec(text)?.[1] ?? within)?.[1];
  const [named] = errors.flatMap(([, name, line]) => {
    const file = files.find((one) => one.name === name)?.path;
    return file ? [{ file, line: Number(line), column: 1 }] : [];
  });
  return {
    message: text.replace(/\s*\n\(\w+\)\s+/g, " ").replace(/\.?\s*$/, ""),
    place: (loaded && placeOfLoading(loaded, files)) || named,
  };
}

/** The user's own classes and packages decide the width too, so the `.dep` file is to name them. */
function noteOwnFiles({ sources, folders }: Book, recording: string, scratch: string): void {
  for (const [, name = ""] of recording.matchAll(/^INPUT (.+\.(?:cls|clo|sty|cfg|def))$/gm)) {
    const path = resolve(name);
    if (!isWithin(path, scratch) && !/[\\/]texmf/.test(path) && folders.some((one) => isWithin(path, one)))
      sources.has(path);
  }
}

/** `files` start with the main one, and `start` is the place of `\begin{document}`. */
export function measure(book: Book, files: readonly PreambleFile[], start: Place): Promise<TextBlock> {
  const { latexProgram, pdf } = book.flags;
  const { path, words, env } = readLatexCommand(latexProgram ?? (pdf ? "pdflatex" : "latex"));
  const { report } = book.sources;
  if (!findProgram(path)) {
    if (latexProgram) throw new SetupError(`--latex-program names "${path}", which is not installed`);
    report("warning", start, `${path} is not installed, so ${guessed}; name yours with --latex-program`);
    return Promise.resolve(guess);
  }
  return inScratchFolder(async (scratch) => {
    for (const { name, content } of files) writeFileSync(join(scratch, name), content);
    const stem = join(scratch, files[0]?.name ?? "").replace(/\.tex$/, "");
    // Or LaTeX would read the one that the last real run has left.
    writeFileSync(`${stem}.aux`, "");
    const flags = [
      "-interaction=nonstopmode",
      "-file-line-error",
      "-recorder",
      `-output-directory=${scratch}`,
    ];
    const inputs = [scratch, ...book.folders, book.out, env.TEXINPUTS ?? process.env.TEXINPUTS ?? ""];
    const running = runProgram(path, [...words, ...flags, `${stem}.tex`], {
      seconds: 300,
      env: { ...env, TEXINPUTS: inputs.join(delimiter), max_print_line: "9999", MISSFONT_LOG: "0" },
    });
    book.warmUp();
    const { output, failure } = await running;
    noteOwnFiles(book, textIfAny(`${stem}.fls`), scratch);
    const log = output.toString();
    const error = firstError(log, files);
    const [, line, width = 0, height = 0] = answer.exec(log) ?? [];
    const cause = error
      ? `${path} says of the preamble: ${error.message}`
      : `${path} ${failure ?? "gave no width"}`;
    const hint = latexProgram ? "" : ". If the document is for another LaTeX, name it with --latex-program";
    if (error || !line)
      report(
        "warning",
        error?.place ?? start,
        `${cause}; ${line ? "the line width may be wrong" : guessed}${hint}`,
      );
    if (!line) return guess;
    const hasPaper = Number(width) > 0 && Number(height) > 0;
    const paper = hasPaper ? { width: millimetres(width), height: millimetres(height) } : undefined;
    return { lineWidth: millimetres(line), exampleIndent: a4Page.exampleIndent, paper };
  });
}
