import { dirname, resolve } from "node:path";
import type { Project } from "../builder/project/Project.js";
import { SetupError } from "../engine/errors.js";
import { isFile } from "../engine/source/searchPath.js";
import { Build } from "../site/context/Build.js";
import { Machine } from "../site/context/Machine.js";
import type { BuildOptions, BuildResult, Diagnostic } from "../site/options.js";
import { countExamples } from "../site/plan/countExamples.js";
import { Book } from "./Book.js";
import { DocBook } from "./docbook/DocBook.js";
import { convertHtml } from "./html.js";
import { LatexBook } from "./latex/LatexBook.js";
import { type BookFlags, type BookFormat, bookFormat, readProcessCommand } from "./options.js";
import { TexinfoBook } from "./texinfo.js";

/** Each returns the name of the main output file. */
const converters: Record<BookFormat, (book: Book, path: string) => Promise<string>> = {
  html: (book, path) => convertHtml(book, book.sources.read(path)),
  texinfo: (book, path) => new TexinfoBook(book).convert(book.sources.read(path)),
  latex: (book, path) => new LatexBook(book).convert(path),
  docbook: (book, path) => new DocBook(book).convert(path),
};

/** Does what lilypond-book does to one document. With `logOf`, a log stands beside the output. */
export async function convertBook(
  file: string,
  flags: BookFlags,
  onEvent: BuildOptions["onEvent"],
  logOf?: (diagnostics: readonly Diagnostic[]) => string,
): Promise<Omit<BuildResult, "files"> & { output: string }> {
  const format = bookFormat(file, flags.format);
  if (flags.filter && flags.process) throw new SetupError("--filter and --process exclude each other");
  const command = readProcessCommand(flags.process ?? "");
  const included = [...(flags.include ?? []), ...command.folders].map((folder) => resolve(folder));
  const path = [".", ...included].map((folder) => resolve(folder, file)).find(isFile);
  if (!path) throw new SetupError(`${file} does not exist`);

  // LilyPond's makefile gets its Info manuals without pictures by naming a program that does nothing.
  const music = !(command.path === "true" && flags.skipLilyCheck);
  const options: BuildOptions = {
    cache: flags.cache,
    jobs: flags.jobs ?? command.jobs,
    lilypond: music ? command.path : undefined,
    music,
    force: flags.force,
    onEvent,
  };
  const root = dirname(path);
  const project: Project = {
    root,
    folder: root,
    config: { version: 1, engine: { options: command.options } },
    sourceLanguage: "en",
    editions: [],
    isTree: false,
    collections: [],
  };
  const build = new Build(project, options, new Machine(project, options));
  const book = new Book(build, format, flags, [...new Set([root, ...included, resolve(".")])]);
  try {
    const output = await converters[format](book, path);
    // The plain name is that of LaTeX's own log.
    const ending = format === "latex" ? ".lilypond.log" : ".log";
    if (logOf) book.write(output.replace(/\.\w+$/, ending), logOf(build.diagnostics.all));
    book.finish(output);
    return {
      output: resolve(book.out, output),
      examples: countExamples([book.statuses]),
      diagnostics: build.diagnostics.all,
    };
  } finally {
    book.files.close();
    build.machine.close();
  }
}
