import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { didYouMean } from "../../builder/document/suggestions.js";
import { findProject, selectEditions } from "../../builder/project/findProject.js";
import type { Project } from "../../builder/project/Project.js";
import { Disk, Sources } from "../../builder/project/Sources.js";
import { counted } from "../../engine/counted.js";
import { SetupError } from "../../engine/errors.js";
import { decodeText, readText } from "../../engine/source/decode.js";
import { declaredEncoding, type Revision } from "../../engine/source/edit.js";
import { isFile } from "../../engine/source/searchPath.js";
import { Diagnostics } from "../../site/context/Diagnostics.js";
import { cacheFolderOf } from "../../site/context/Machine.js";
import { stampEdit } from "../../translations/marker.js";
import { findPairs, type Pair, translatedLanguages } from "../../translations/pairs.js";
import { Repository } from "../../translations/Repository.js";
import { sectionsOf } from "../../translations/sections.js";
import { originalsOf, skeletonOf } from "../../translations/skeleton.js";
import { type Checked, type Checking, checkTranslations, shallowNotice } from "../../translations/status.js";
import { musicUpdates } from "../../translations/syncMusic.js";
import { formatDiagnostic, printJson, shownPath } from "../shared/diagnostics.js";
import type { Flags } from "../shared/flags.js";
import { revise } from "../shared/revise.js";
import { diffText, statusText } from "./text.js";

const print = (text: string): void => void process.stdout.write(text);

async function open(path = "."): Promise<Omit<Checking, "cacheFolder">> {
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
    repository: await Repository.open(project.root),
    sources: new Sources(disk, diagnostics.report),
  };
}

async function openFile(file: string): Promise<Omit<Checking, "cacheFolder"> & { pair: Pair }> {
  const path = resolve(file);
  if (!isFile(path)) throw new SetupError(`${file} ${existsSync(path) ? "is no file" : "does not exist"}`);
  let folder = dirname(path);
  while (basename(folder) !== "Documentation" && dirname(folder) !== folder) folder = dirname(folder);
  const opened = basename(folder) === "Documentation" ? await open(folder) : undefined;
  const pair =
    opened &&
    translatedLanguages(opened.project)
      .flatMap((language) => findPairs(opened.project, language))
      .find((one) => one.path === path);
  if (!opened || !pair)
    throw new SetupError(
      `${file} is no translation: those stand in Documentation/<language>/, for another language than the source's`,
    );
  return { ...opened, pair };
}

async function check(opened: Omit<Checking, "cacheFolder">, flags: Flags, only?: Pair): Promise<Checked[]> {
  const known = translatedLanguages(opened.project);
  const wrong = flags.lang?.find((language) => !known.includes(language));
  if (wrong)
    throw new SetupError(
      `there is no translation into "${wrong}"${known.length ? `; there are ${known.join(", ")}` : ""}`,
    );
  if (flags.manual) selectEditions(opened.project, flags.manual);
  if (opened.repository.isShallow) process.stderr.write(`partbook: note: ${shallowNotice}\n`);
  const checked = await checkTranslations(
    { ...opened, cacheFolder: cacheFolderOf(flags) },
    only ? [only.language] : (flags.lang ?? known),
    only && [only.path],
  );
  return checked.filter(({ status: { manual } }) => flags.manual?.includes(manual) ?? true);
}

/** The translation as its manual reads it: an included file has the encoding that the main file declares. */
function readTranslation(
  { editions }: Project,
  { path, language, manual }: Pair,
): Revision & { before: string } {
  const mains = editions.filter((edition) => edition.language === language && isFile(edition.path));
  const own = mains.filter((edition) => edition.manual === manual);
  const declared = (own.length ? own : mains).map((edition) => declaredEncoding(readText(edition.path).text));
  // A file that several manuals share must suit the narrowest of them.
  const encoding = /\.(?:md|i?html)$/.test(path)
    ? undefined
    : declared.find((name) => name && !/^utf/i.test(name));
  return { path, before: decodeText(readFileSync(path), encoding).text, edits: [], encoding };
}

/** The files may be of several trees. None is changed unless all can be. */
async function reviseAll(revisions: readonly [root: string, Revision][], dryRun = false): Promise<boolean> {
  for (const isTrial of dryRun ? [true] : [true, false]) {
    for (const root of new Set(revisions.map(([own]) => own))) {
      const own = revisions.flatMap(([other, revision]) => (other === root ? revision : []));
      if (!(await revise(root, own, isTrial))) return false;
    }
  }
  return true;
}

export async function status(
  path: string | undefined,
  flags: Flags & { failOn?: string[]; all?: boolean },
): Promise<void> {
  const files = (await check(await open(path), flags)).map((checked) => checked.status);
  if (flags.json) printJson({ files });
  else print(statusText(files, flags.all ?? false));
  process.exitCode = Number(files.some(({ state }) => flags.failOn?.includes(state)));
}

export async function diff(file: string, flags: Flags & { node?: string }): Promise<void> {
  const opened = await openFile(file);
  const [checked] = (await check(opened, flags, opened.pair)) as [Checked];
  const own = sectionsOf(checked.texts.translation, file, false);
  const names = [...sectionsOf(checked.texts.after, file).map(({ name }) => name), ...checked.status.nodes];
  const node = own.find(({ name }) => name === flags.node)?.translationOf ?? flags.node;
  if (node !== undefined && !names.includes(node))
    throw new SetupError(`the original of ${file} has no node "${node}"${didYouMean(node, names)}`);
  print(diffText(checked, shownPath(opened.pair.path), node));
  process.exitCode = Number(checked.status.state !== "current" && checked.status.state !== "outdated");
}

/** Checks all the files before it changes any. */
export async function stamp(files: readonly string[]): Promise<void> {
  const stamps: [root: string, Revision][] = [];
  let said = "";
  const refusals: string[] = [];
  for (const file of files) {
    const { project, pair, repository } = await openFile(file);
    const original = shownPath(pair.original);
    if (!isFile(pair.original))
      refusals.push(`${file}:1:1: error: its original ${original} does not exist\n`);
    else if (await repository.isModified(repository.pathOf(pair.original)))
      refusals.push(
        `${file}:1:1: error: its original ${original} has uncommitted changes; commit them first\n`,
      );
    else {
      const read = readTranslation(project, pair);
      stamps.push([project.root, { ...read, edits: [stampEdit(pair.path, read.before, repository.head)] }]);
      said += `${shownPath(pair.path)} now follows ${repository.head.slice(0, 10)}\n`;
    }
  }
  process.stderr.write(refusals.join(""));
  process.exitCode = Number(refusals.length > 0);
  if (refusals.length === 0 && (await reviseAll(stamps))) print(said);
}

export async function start(path: string | undefined, language: string, manual: string): Promise<void> {
  const { project, repository, sources } = await open(path);
  if (!/^[a-z]{2}(?:[-_][A-Za-z]{2,4})?$/.test(language) || language === project.sourceLanguage) {
    throw new SetupError(
      `--lang needs the code of a language other than the source's, such as ja or pt_BR, not "${language}"`,
    );
  }
  const [edition] = selectEditions(project, [manual], [project.sourceLanguage]);
  if (!edition || edition.generated)
    throw new SetupError(`the manual "${manual}" is generated, so it has no files to translate`);
  for (const original of originalsOf(project, edition, sources)) {
    if (await repository.isModified(repository.pathOf(original)))
      process.stderr.write(
        `partbook: note: ${shownPath(original)} has uncommitted changes, which will show as outdated\n`,
      );
  }
  const files = skeletonOf(project, edition, language, repository.head, sources);
  const missing = files.filter((file) => !existsSync(file.path));
  if (!(await revise(project.root, missing))) return;
  for (const file of files)
    print(`${missing.includes(file) ? "Wrote" : "Kept the existing"} ${shownPath(file.path)}\n`);
}

export async function syncMusic(
  paths: readonly string[],
  flags: Flags & { dryRun?: boolean },
): Promise<void> {
  const revisions: [root: string, Revision][] = [];
  const lines: string[] = [];
  let left = 0;
  for (const path of paths.length ? paths : ["."]) {
    const file = isFile(path) ? await openFile(path) : undefined;
    const opened = file ?? (await open(path));
    for (const checked of await check(opened, flags, file?.pair)) {
      if (checked.status.state !== "outdated") continue;
      const read = readTranslation(opened.project, checked.pair);
      const { updates, kept } = musicUpdates({
        ...checked,
        texts: { ...checked.texts, translation: read.before },
      });
      for (const { node, line } of updates)
        lines.push(
          `${shownPath(read.path)}:${line}: ${flags.dryRun ? "would update" : "updated"} an example${node && ` in "${node}"`}\n`,
        );
      if (updates.length) revisions.push([opened.project.root, { ...read, edits: updates }]);
      left += kept;
    }
  }
  if (!(await reviseAll(revisions, flags.dryRun))) return;
  print(
    `${lines.join("")}${counted(lines.length, "example")} ${flags.dryRun ? "to update" : "updated"}; ${left} left alone, since the translator had changed them\n`,
  );
}
