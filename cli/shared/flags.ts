import { type Command, InvalidArgumentError, Option } from "commander";
import { type Format, formatNames, formats } from "../../site/formats/table.js";
import type { BuildOptions } from "../../site/options.js";

export function list(value: string, earlier: string[] = []): string[] {
  const names = value
    .split(",")
    .map((name) => name.trim())
    .filter(Boolean);
  if (names.length === 0) throw new InvalidArgumentError("It needs names, separated by commas.");
  return [...earlier, ...names];
}

export function wholeNumber(least: number, most: number): (value: string) => number {
  return (value) => {
    if (/^\d+$/.test(value) && Number(value) >= least && Number(value) <= most) return Number(value);
    throw new InvalidArgumentError(`It needs a whole number from ${least} to ${most}.`);
  };
}

const table = {
  out: () => new Option("--out <dir>", "the folder to write to").default("out"),
  cache: () => new Option("--cache <dir>", "the cache (default: partbook in your cache folder)"),
  manual: () => new Option("--manual <a,b>", "only these manuals").argParser(list),
  lang: () => new Option("--lang <en,ja>", "only these languages").argParser(list),
  format: () => {
    const usual = formatNames.filter((format) => formats[format].isDefault);
    return new Option(`--format <${formatNames}>`, `only these formats (default: ${usual})`).argParser(list);
  },
  jobs: () =>
    new Option("-j, --jobs <n>", "how many cores to use (default: all)").argParser(wholeNumber(1, 1024)),
  music: () => new Option("--no-music", "engrave nothing; use the pictures that the cache has"),
  convert: () =>
    new Option("--convert", "upgrade old music with convert-ly first, leaving the sources as they are"),
  sandbox: () =>
    new Option(
      "--sandbox",
      "for untrusted sources: run LilyPond under bubblewrap, read nothing outside the tree, and let no script into the pages",
    ),
  lilypond: () => new Option("--lilypond <path>", "the LilyPond to use (default: lilypond on PATH)"),
  force: () =>
    new Option("--force", "replace the files and links in the way that are not as Partbook left them"),
  strict: () => new Option("--strict", "exit with status 1 for warnings too"),
  report: () => new Option("--report <file>", "write the counts of examples and the diagnostics as JSON"),
  json: () => new Option("--json", "print the result as JSON"),
};

export interface Flags {
  out?: string;
  cache?: string;
  manual?: string[];
  lang?: string[];
  format?: Format[];
  jobs?: number;
  music?: boolean;
  convert?: boolean;
  sandbox?: boolean;
  lilypond?: string;
  force?: boolean;
  strict?: boolean;
  report?: string;
  json?: boolean;
}

/** What every command that builds a site takes. */
export const buildFlags = [
  "cache",
  "manual",
  "lang",
  "format",
  "jobs",
  "music",
  "convert",
  "sandbox",
  "lilypond",
  "force",
] as const;

/** Declares a command with flags that mean the same everywhere, and the examples for its help. */
export function declare(
  parent: Command,
  usage: string,
  description: string,
  flags: readonly (keyof typeof table)[],
  examples: readonly string[],
): Command {
  const command = parent.command(usage).description(description);
  for (const flag of flags) command.addOption(table[flag]());
  return command.addHelpText(
    "after",
    `\nExamples:\n${examples.map((example) => `  partbook ${example}`).join("\n")}`,
  );
}

export function buildOptions(path: string | undefined, flags: Flags): BuildOptions {
  const { out, cache, manual, lang, format, jobs, music, convert, sandbox, lilypond, force } = flags;
  return {
    path,
    out,
    cache,
    manuals: manual,
    languages: lang,
    formats: format,
    jobs,
    music,
    convert,
    sandbox,
    lilypond,
    force,
  };
}
