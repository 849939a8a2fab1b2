import { join } from "node:path";
import { Sources } from "../../builder/project/Sources.js";
import { digest, entryPath, readEntry, writeEntry } from "../../engine/cache/files.js";
import { Repository } from "../../translations/Repository.js";
import { type Checked, checkTranslations, type FileStatus } from "../../translations/status.js";
import { type Sides, sidesOf } from "../../translations/wordDiff.js";
import type { Build } from "../context/Build.js";
import type { Task } from "../plan/tasks.js";
import { statusSection } from "./section.js";
import type { StoredStatus } from "./statusCache.js";

export interface StatusOrder {
  language: string;
  /** Changes with all that the status depends on. */
  key: string;
}

function outdatedPath({ machine, project }: Build, language: string): string {
  return entryPath(join(machine.cacheFolder, statusSection), digest(project.root, language, "outdated"));
}

/** A file's status with the sources of each of its changed sections. */
export interface Changed {
  status: FileStatus;
  sides: Sides[];
}

function changedOf(checked: readonly Checked[]): Changed[] {
  return checked.flatMap(({ status, changed }) =>
    changed.length ? { status, sides: changed.map(sidesOf) } : [],
  );
}

async function check(build: Build, { language, key }: StatusOrder): Promise<Checked[]> {
  const { project, disk, machine, options } = build;
  const repository = await Repository.open(project, options.sandbox);
  // The build reports the files that it cannot read; here they would only count twice.
  const sources = new Sources(disk, () => {});
  const checked = await checkTranslations(
    { project, repository, sources, cacheFolder: machine.cacheFolder },
    [language],
  );
  writeEntry(outdatedPath(build, language), key, changedOf(checked));
  return checked;
}

export async function statusTask(order: StatusOrder, { build }: Task): Promise<StoredStatus[]> {
  return (await check(build, order)).map(({ status, copy }) => ({ ...status, fullPath: copy.pair.path }));
}

/** A language's outdated files with their texts, as that task left them. */
export async function outdatedFiles(build: Build, order: StatusOrder): Promise<Changed[]> {
  const entry = readEntry<string, Changed[]>(outdatedPath(build, order.language));
  return entry?.head === order.key ? entry.body() : changedOf(await check(build, order));
}
