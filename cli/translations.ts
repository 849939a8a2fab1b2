import { type Command, InvalidArgumentError } from "commander";
import { declare, type Flags, list } from "./shared/flags.js";

const failingStates = ["outdated", "unstamped", "unknown-commit", "orphaned", "untranslated"];

function stateList(value: string, earlier?: string[]): string[] {
  const names = list(value, earlier);
  if (names.every((name) => failingStates.includes(name))) return names;
  throw new InvalidArgumentError(`The states are ${failingStates.join(", ")}.`);
}

export function translationsCommand(program: Command): void {
  const load = (): Promise<typeof import("./translations/actions.js")> => import("./translations/actions.js");
  const group = declare(
    program,
    "translations",
    "find and mend what is outdated in translations",
    [],
    [
      "translations status --lang ja",
      "translations update --lang ja --dry-run",
      "translations diff Documentation/ja/guide.tely",
      "translations stamp Documentation/ja/guide.tely",
    ],
  );

  declare(
    group,
    "status [path]",
    "compare each translated file with the commit that it follows",
    ["cache", "manual", "lang", "json"],
    ["translations status --lang ja", "translations status --fail-on outdated,orphaned"],
  )
    .option("--fail-on <states>", "exit with status 1 if a file is in one of these states", stateList)
    .option("--all", "list the current and untranslated files too")
    .action(async (path: string | undefined, flags: Flags) => (await load()).status(path, flags));

  declare(
    group,
    "diff <file>",
    "show word by word what changed in the original of a translated file",
    ["cache"],
    ['translations diff Documentation/ja/guide.tely --node "Scales"'],
  )
    .option("--node <name>", "only this section, by its name in either language")
    .action(async (file: string, flags: Flags) => (await load()).diff(file, flags));

  declare(
    group,
    "stamp <files...>",
    "record that translated files, or single sections, follow the current commit",
    ["cache"],
    [
      "translations stamp Documentation/ja/guide.tely",
      'translations stamp Documentation/ja/guide.tely --node "Scales"',
    ],
  )
    .option(
      "--node <name>",
      "only this section, by its name in either language; may be repeated",
      (name: string, earlier: string[] = []) => [...earlier, name],
    )
    .action(async (files: string[], flags: Flags) =>
      (await import("./translations/stamp.js")).stamp(files, flags),
    );

  declare(
    group,
    "update [path]",
    "do all that needs no translator: examples, references, and renamed, moved, removed and new sections",
    ["cache", "manual", "lang"],
    ["translations update --lang ja --dry-run", "translations update --lang ja --manual notation"],
  )
    .option("--dry-run", "only say what would change")
    .action(async (path: string | undefined, flags: Flags) =>
      (await import("./translations/update.js")).update(path, flags),
    );

  declare(
    group,
    "new [path]",
    "write the skeleton of a translation; no file is overwritten",
    [],
    ["translations new --lang ja --manual guide"],
  )
    .requiredOption("--lang <ll>", "the language to translate into")
    .requiredOption("--manual <name>", "the manual to translate")
    .action(async (path: string | undefined, flags: { lang: string; manual: string }) =>
      (await load()).start(path, flags.lang, flags.manual),
    );

  declare(
    group,
    "sync-music [paths...]",
    "update the examples that the translator left as they were in the original",
    ["cache", "manual", "lang"],
    ["translations sync-music --lang ja --dry-run", "translations sync-music Documentation/ja/guide.tely"],
  )
    .option("--dry-run", "only say what would change")
    .action(async (paths: string[], flags: Flags) =>
      (await import("./translations/syncMusic.js")).syncMusic(paths, flags),
    );
}
