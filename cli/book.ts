import { type Command, InvalidArgumentError, Option } from "commander";
import type { BookFlags } from "../book/options.js";
import { parseLength } from "../engine/options.js";
import type { BuildEvent } from "../site/options.js";
import { exitStatus, formatDiagnostic, shownPath } from "./shared/diagnostics.js";
import { declare } from "./shared/flags.js";
import { Progress } from "./shared/Progress.js";

interface Flags extends BookFlags {
  loglevel?: string;
  verbose?: boolean;
  redirectLilypondOutput?: boolean;
}

/** From the quietest on. */
const logLevels = ["NONE", "ERROR", "WARN", "BASIC", "PROGRESS", "INFO", "DEBUG"];

function logLevel(value: string): string {
  const level = value.toUpperCase().replace("WARNING", "WARN");
  if (logLevels.includes(level)) return level;
  throw new InvalidArgumentError("The levels are NONE, ERROR, WARNING, PROGRESS and DEBUG.");
}

function millimetres(value: string): number {
  const length = parseLength(value);
  if (length !== undefined && length >= 0) return length;
  throw new InvalidArgumentError("It needs a length in millimetres.");
}

function factor(value: string): number {
  if (/^[-+]?(?:\d{1,3}\.?\d*|\.\d+)$/.test(value)) return Number(value);
  throw new InvalidArgumentError("It needs a number, such as -0.3.");
}

export function bookCommand(program: Command): void {
  declare(
    program,
    "book <file>",
    "replace the music in a LaTeX, DocBook, Texinfo or HTML file by pictures, with lilypond-book's flags",
    ["cache", "jobs", "force"],
    [
      "book --output=out --pdf songs.lytex",
      "book --output=out --pdf -I parts manual.tely",
      "book --format=html -o site page.htmly",
    ],
  )
    .version(program.version() ?? "", "-v, --version")
    .option("-o, --output <dir>", "the folder to write to (default: the current one)")
    .option("-I, --include <dir>", "also look for files here", (folder: string, earlier: string[] = []) => [
      ...earlier,
      folder,
    ])
    .option("-f, --format <format>", "latex, docbook, texi, texi-html or html (default: by the file's name)")
    .option("-P, --process <command>", "LilyPond's program and options")
    .option("-F, --filter <command>", "engrave nothing, and pipe each example through this shell command")
    .option("--pdf", "the pictures are for pdflatex, xelatex, lualatex or texi2pdf")
    .option(
      "--latex-program <command>",
      "the LaTeX to ask for the line width (default: latex, or pdflatex with --pdf)",
    )
    .option(
      "--inline-vshift <factor>",
      "raise inline music in LaTeX by this share of its height (default: -0.3)",
      factor,
    )
    .option("--lily-output-dir <dir>", "write the examples' files to this folder too")
    .option("--info-images-dir <dir>", "where Info is to look for the pictures")
    .option("--left-padding <mm>", "the room left of the staves (default: 3)", millimetres)
    .option("--use-source-file-names", "name an example's files after the file that it comes from")
    .option("--skip-lily-check", "with --process=true, engrave nothing")
    .option("--skip-png-check", "has no effect: no PNG is ever missing")
    .option("--redirect-lilypond-output", "write the warnings to a .log file beside the output")
    .addOption(
      new Option("-l, --loglevel <level>", "NONE, ERROR, WARNING, PROGRESS or DEBUG")
        .env("LILYPOND_BOOK_LOGLEVEL")
        .argParser(logLevel),
    )
    .option(
      "--lily-loglevel <level>",
      "has no effect: LilyPond's warnings and errors become diagnostics",
      logLevel,
    )
    .option("-V, --verbose", "the same as --loglevel=DEBUG")
    .action(async (file: string, flags: Flags) => {
      const level = logLevels.indexOf(flags.verbose ? "DEBUG" : (flags.loglevel ?? "PROGRESS"));
      const progress = new Progress();
      const isShown = (event: BuildEvent): boolean => {
        if (event.kind !== "diagnostic") return level >= logLevels.indexOf("PROGRESS");
        return event.diagnostic.severity === "error"
          ? level >= logLevels.indexOf("ERROR")
          : level >= logLevels.indexOf("WARN") && !flags.redirectLilypondOutput;
      };
      const { convertBook } = await import("../book/convertBook.js");
      const { output, examples, diagnostics } = await convertBook(
        file,
        flags,
        (event) => isShown(event) && progress.onEvent(event),
        flags.redirectLilypondOutput ? (all) => all.map(formatDiagnostic).join("") : undefined,
      );
      if (level >= logLevels.indexOf("PROGRESS"))
        progress.print(`Wrote ${shownPath(output)}: ${progress.summary({ examples, diagnostics })}`);
      process.exitCode = exitStatus(diagnostics);
    });
}
