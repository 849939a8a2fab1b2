import { dirname, resolve } from "node:path";
import type { Project } from "../builder/project/Project.js";
import { SetupError } from "../engine/errors.js";
import { isFile } from "../engine/source/searchPath.js";
import { Build } from "../site/context/Build.js";
import { Machine } from "../site/context/Machine.js";
import type { BuildOptions, BuildResult, Diagnostic } from "../site/options.js";
import { countExamples } from "../site/plan/countExamples.js";
import { Book } from "./Book.js";
import { convertHtml } from "./html.js";
import { type BookFlags, bookFormat, readProcessCommand } from "./options.js";
import { TexinfoBook } from "./texinfo.js";

/** Does what lilypond-book does to one Texinfo or HTML file. With `logOf`, a log stands beside the output. */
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
  const book = new Book(build, flags, [...new Set([root, ...included, resolve(".")])]);
  try {
    const main = book.sources.read(path);
    const output = await (format === "html" ? convertHtml(book, main) : new TexinfoBook(book).convert(main));
    if (logOf) book.write(output.replace(/\.\w+$/, ".log"), logOf(build.diagnostics.all));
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
