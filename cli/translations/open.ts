/** What the commands on translations start with. */
import { existsSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { didYouMean } from "../../builder/document/suggestions.js";
import { findProject, selectEditions } from "../../builder/project/findProject.js";
import { Disk, Sources } from "../../builder/project/Sources.js";
import { SetupError } from "../../engine/errors.js";
import type { Revision } from "../../engine/source/edit.js";
import { isFile } from "../../engine/source/searchPath.js";
import { Diagnostics } from "../../site/context/Diagnostics.js";
import { cacheFolderOf } from "../../site/context/Machine.js";
import type { Tie } from "../../translations/Copy.js";
import { assignManuals, findPairs, type Pair, translatedLanguages } from "../../translations/pairs.js";
import { Repository, shallowNotice } from "../../translations/Repository.js";
import type { Checked } from "../../translations/status.js";
import type { Checking } from "../../translations/survey.js";
import { formatDiagnostic } from "../shared/diagnostics.js";
import type { Flags } from "../shared/flags.js";
import { revise } from "../shared/revise.js";

export const print = (text: string): void => void process.stdout.write(text);

export async function open(path = ".", flags: Flags = {}): Promise<Checking> {
  const project = await findProject(path);
  if (!project.isTree)
    throw new SetupError(
      `${path} is a single manual; translations need a tree with Documentation/<language>/`,
    );
  const disk = new Disk();
  // One bad file never stops the rest.
  const diagnostics = new Diagnostics(disk, (diagnostic) =>
    process.stderr.write(formatDiagnostic({ ...diagnostic, severity: "warning" })),
  );
  return {
    project,
    repository: await Repository.open(project),
    sources: new Sources(disk, diagnostics.report),
    cacheFolder: cacheFolderOf(flags),
  };
}

export async function openFile(file: string, flags: Flags): Promise<Checking & { pair: Pair }> {
  const path = resolve(file);
  if (!isFile(path)) throw new SetupError(`${file} ${existsSync(path) ? "is no file" : "does not exist"}`);
  let folder = dirname(path);
  while (basename(folder) !== "Documentation" && dirname(folder) !== folder) folder = dirname(folder);
  const opened = basename(folder) === "Documentation" ? await open(folder, flags) : undefined;
  const pair =
    opened &&
    translatedLanguages(opened.project)
      .flatMap((language) => findPairs(opened.project, language))
      .find((one) => one.path === path);
  if (!opened || !pair)
    throw new SetupError(
      `${file} is no translation: those stand in Documentation/<language>/, for another language than the source's`,
    );
  return { ...opened, pair: assignManuals([pair], opened.project, opened.sources)[0] as Pair };
}

export function languagesOf(opened: Checking & { pair?: Pair }, flags: Flags): string[] {
  const known = translatedLanguages(opened.project);
  const wrong = flags.lang?.find((language) => !known.includes(language));
  if (wrong)
    throw new SetupError(
      `there is no translation into "${wrong}"${known.length ? `; there are ${known.join(", ")}` : ""}`,
    );
  if (flags.manual) selectEditions(opened.project, flags.manual);
  if (opened.repository.isShallow) process.stderr.write(`partbook: note: ${shallowNotice}\n`);
  return opened.pair ? [opened.pair.language] : [...new Set(flags.lang ?? known)];
}

/** Every file of the chosen languages, or of the language of `pair`: a section may have moved to any of them. */
export async function check(
  opened: Checking & { pair?: Pair },
  flags: Flags,
  languages = languagesOf(opened, flags),
): Promise<Checked[]> {
  return (await import("../../translations/status.js")).checkTranslations(opened, languages);
}

export function isChosen(
  { pair }: { pair: Pick<Pair, "path" | "manuals"> },
  flags: Flags,
  only?: Pair,
): boolean {
  return (
    (only?.path ?? pair.path) === pair.path &&
    (flags.manual?.some((manual) => pair.manuals.includes(manual)) ?? true)
  );
}

export async function checkFile(opened: Checking & { pair: Pair }): Promise<Checked> {
  return (await check(opened, {})).find(({ copy }) => copy.pair.path === opened.pair.path) as Checked;
}

/** A file's section by any name that it has or had. */
export function tieNamed({ ties }: Checked, name: string, file: string): Tie {
  const tie = (["after", "own", "before"] as const).flatMap(
    (side) => ties.find((one) => one[side]?.id === name || one[side]?.name === name) ?? [],
  )[0];
  if (tie) return tie;
  const names = ties.flatMap(({ after, before }) => (after ?? before)?.id ?? []);
  throw new SetupError(`the original of ${file} has no node "${name}"${didYouMean(name, names)}`);
}

/** The files may be of several trees. None is changed unless all can be. */
export async function reviseAll(
  revisions: readonly [root: string, Revision][],
  dryRun = false,
): Promise<boolean> {
  for (const isTrial of dryRun ? [true] : [true, false]) {
    for (const root of new Set(revisions.map(([own]) => own))) {
      const own = revisions.flatMap(([other, revision]) => (other === root ? revision : []));
      if (!(await revise(root, own, isTrial))) return false;
    }
  }
  return true;
}
