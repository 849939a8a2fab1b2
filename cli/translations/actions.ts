import { existsSync } from "node:fs";
import { selectEditions } from "../../builder/project/findProject.js";
import { Sources } from "../../builder/project/Sources.js";
import { SetupError } from "../../engine/errors.js";
import { type Shelf, shelfOf } from "../../site/translations/statusCache.js";
import type { FileStatus } from "../../translations/status.js";
import type { Checking } from "../../translations/survey.js";
import { printJson, shownPath } from "../shared/diagnostics.js";
import type { Flags } from "../shared/flags.js";
import { revise } from "../shared/revise.js";
import { check, checkFile, isChosen, languagesOf, open, openFile, print, tieNamed } from "./open.js";
import { diffText, statusText } from "./text.js";

/** A status that came with a warning is not kept, so that the warning is given again. */
async function statusesOf(opened: Checking, flags: Flags): Promise<FileStatus[]> {
  const { disk, report } = opened.sources;
  const shelves = new Map<string, Shelf>();
  for (const language of languagesOf(opened, flags))
    shelves.set(language, await shelfOf({ ...opened, disk }, language, "command"));
  const stale = [...shelves].filter(([, { files }]) => !files);
  let isQuiet = true;
  const sources = new Sources(disk, (...words) => {
    isQuiet = false;
    report(...words);
  });
  const checked = stale.length
    ? await check(
        { ...opened, sources },
        flags,
        stale.map(([language]) => language),
      )
    : [];
  for (const [language, shelf] of stale) {
    shelf.files = checked.flatMap(({ status: file }) => (file.language === language ? file : []));
    if (isQuiet) shelf.store(shelf.files);
  }
  return [...shelves.values()].flatMap(({ files = [] }) => files);
}

export async function status(
  path: string | undefined,
  flags: Flags & { failOn?: string[]; all?: boolean },
): Promise<void> {
  const files = (await statusesOf(await open(path, flags), flags)).filter((pair) =>
    isChosen({ pair }, flags),
  );
  if (flags.json) printJson({ files });
  else print(statusText(files, flags.all ?? false));
  process.exitCode = Number(files.some(({ state }) => flags.failOn?.includes(state)));
}

export async function diff(file: string, flags: Flags & { node?: string }): Promise<void> {
  const checked = await checkFile(await openFile(file, flags));
  const only = flags.node === undefined ? undefined : tieNamed(checked, flags.node, file);
  print(diffText(checked, shownPath(checked.copy.pair.path), only));
  process.exitCode = Number(checked.status.state !== "current" && checked.status.state !== "outdated");
}

export async function start(path: string | undefined, language: string, manual: string): Promise<void> {
  const { project, repository, sources } = await open(path);
  if (!/^[a-z]{2}(?:[-_][A-Za-z]{2,4})?$/.test(language) || language === project.sourceLanguage) {
    throw new SetupError(
      `--lang needs the code of a language other than the source's, such as ja or pt_BR, not "${language}"`,
    );
  }
  const { originalsOf, skeletonOf } = await import("../../translations/skeleton.js");
  const [edition] = selectEditions(project, [manual], [project.sourceLanguage]);
  if (!edition || edition.generated)
    throw new SetupError(`the manual "${manual}" is generated, so it has no files to translate`);
  for (const original of originalsOf(project, edition, sources)) {
    if (await repository.isModified(repository.pathOf(original)))
      process.stderr.write(
        `partbook: note: ${shownPath(original)} has uncommitted changes, which will show as outdated\n`,
      );
  }
  const files = await skeletonOf(project, edition, language, repository.head, sources);
  const missing = files.filter((file) => !existsSync(file.path));
  if (!(await revise(project.root, missing))) return;
  for (const file of files)
    print(`${missing.includes(file) ? "Wrote" : "Kept the existing"} ${shownPath(file.path)}\n`);
}
