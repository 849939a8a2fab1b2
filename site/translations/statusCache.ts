/** Keeps each language's status until a commit or an edit. */
import { join } from "node:path";
import type { Project } from "../../builder/project/Project.js";
import { type Disk, Sources } from "../../builder/project/Sources.js";
import { digest, entryPath, readEntry, writeEntry } from "../../engine/cache/files.js";
import { findPairs } from "../../translations/pairs.js";
import type { Repository } from "../../translations/Repository.js";
import type { FileStatus } from "../../translations/status.js";
import { codeStamp } from "../context/Build.js";
import { statusSection } from "./section.js";

export type StoredStatus = FileStatus & { fullPath: string };

export interface Shelf<File = FileStatus> {
  /** Changes with all that the status depends on. */
  key: string;
  pairs: number;
  files?: File[];
  store(files: readonly File[]): void;
}

const namedCommit = /(?:GIT committish:|section follows)[ \t]*([\da-f]{4,64})\b/gi;

/** A build and the command keep different things, so each `user` has a shelf. */
export async function shelfOf<File = FileStatus>(
  {
    project,
    repository,
    disk,
    cacheFolder,
  }: { project: Project; repository: Repository; disk: Disk; cacheFolder: string },
  language: string,
  user: "build" | "command",
): Promise<Shelf<File>> {
  // The files that cannot be read are reported by whoever needs their text.
  const sources = new Sources(disk, () => {});
  const pairs = findPairs(project, language);
  const hashes = pairs.flatMap(({ path }) =>
    sources.has(path)
      ? [...sources.bytes(path).toString("latin1").matchAll(namedCommit)].map(([, hash = ""]) => hash)
      : [],
  );
  const asked = Promise.all([repository.resolve([...new Set(hashes)]), repository.stagedRenames()]);
  const fingerprints = pairs.flatMap(({ path, original }) => [
    path,
    disk.fingerprint(path),
    disk.fingerprint(original),
  ]);
  const editions = project.editions.map(({ path, folders }) => [path, folders]);
  const key = digest(
    codeStamp,
    repository.head,
    JSON.stringify([repository.isShallow, await asked, fingerprints, editions]),
  );
  const path = entryPath(join(cacheFolder, statusSection), digest(project.root, language, user));
  const entry = readEntry<string, File[]>(path);
  return {
    key,
    pairs: pairs.length,
    files: entry?.head === key ? entry.body() : undefined,
    store: (files) => writeEntry(path, key, files),
  };
}
