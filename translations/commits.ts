/** Which commit a committish means. */
import { join } from "node:path";
import { digest, entryPath, readEntry, writeEntry } from "../engine/cache/files.js";
import { isHash } from "./marker.js";
import { historySection } from "./pastOriginals.js";
import type { Change, Repository } from "./Repository.js";

/** A committish, with git's name for the translated file that it is written in. */
export interface Stamp {
  committish: string;
  path: string;
}

export interface Meant {
  commit: string;
  /** The committish is no commit here, as after a squash or rebase, and this is the commit that brought it. */
  isFallback: boolean;
}

const mostRenames = 20;

/** The last change that gave each file its committish. That is seldom long ago, so the search goes back in steps. */
async function bringingChanges(
  repository: Repository,
  stamps: readonly Stamp[],
): Promise<(Change | undefined)[]> {
  const found = new Map<Stamp, Change | undefined>();
  for (let most = 8, open = stamps; open.length > 0; most *= 8) {
    const { changes, areAll } = await repository.lastChanges(
      open.map(({ path }) => path),
      most,
    );
    const blobs = await repository.blobs(changes.flatMap(({ before, after }) => [before, after]));
    for (const stamp of open) {
      const has = (blob: string): boolean => blobs.get(blob)?.includes(stamp.committish) ?? false;
      found.set(
        stamp,
        changes.find(({ path, before, after }) => path === stamp.path && has(after) && !has(before)),
      );
    }
    open = areAll ? [] : open.filter((stamp) => !found.get(stamp));
  }
  return stamps.map((stamp) => found.get(stamp));
}

/** The commits of those changes. A renamed file had its committish before. */
async function bringers(repository: Repository, stamps: readonly Stamp[]): Promise<(string | undefined)[]> {
  const found: (string | undefined)[] = stamps.map(() => undefined);
  let open = stamps.map((stamp, index) => ({ ...stamp, index }));
  for (let round = 0; open.length > 0 && round < mostRenames; round++) {
    const brought = await bringingChanges(repository, open);
    const births = new Set(brought.flatMap((change) => (change?.status === "A" ? change.commit : [])));
    const renames = await repository.changes([...births], [], true);
    open = open.flatMap((stamp, place) => {
      const { commit, path } = brought[place] ?? {};
      found[stamp.index] = commit ?? found[stamp.index];
      const from = renames.find((change) => change.commit === commit && change.path === path)?.from;
      return from ? { ...stamp, path: from } : [];
    });
  }
  return found;
}

/** Undefined where a committish means none. */
export async function commitsMeant(
  repository: Repository,
  stamps: readonly Stamp[],
  cacheFolder: string,
): Promise<(Meant | undefined)[]> {
  const hashes = [
    ...new Set(stamps.map(({ committish }) => committish).filter((one) => isHash(one) && !/^0+$/.test(one))),
  ];
  const resolved = await repository.resolve(hashes.map((hash) => `${hash}^{commit}`));
  const commitOf = ({ committish }: Stamp): string | undefined => resolved[hashes.indexOf(committish)];
  // In a shallow clone the commit may well exist, and the first one seems to have brought everything.
  const lost = repository.isShallow
    ? []
    : stamps.filter(
        (stamp) => hashes.includes(stamp.committish) && !commitOf(stamp) && repository.holds(stamp.path),
      );
  const path = entryPath(join(cacheFolder, historySection), digest(repository.head, JSON.stringify(lost)));
  let fallbacks = lost.length ? readEntry<(string | undefined)[]>(path)?.head : [];
  if (!fallbacks) {
    fallbacks = await bringers(repository, lost);
    writeEntry(path, fallbacks);
  }
  return stamps.map((stamp) => {
    const commit = commitOf(stamp) ?? fallbacks[lost.indexOf(stamp)];
    return commit ? { commit, isFallback: !commitOf(stamp) } : undefined;
  });
}
