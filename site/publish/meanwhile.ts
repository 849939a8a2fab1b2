import type { Part, Parts } from "../output/manifest.js";
import { anyContent } from "../output/ownership.js";
import { inFolder, type Published, type Release } from "./manifest.js";

function bothParts(live: Part | undefined, next: Part): Part {
  if (!live) return { ...next, isUnfinished: true };
  const had = Object.entries(live.contents ?? {}).filter(([, isThere]) => isThere);
  return {
    ...live,
    files: [...new Set([...live.files, ...next.files])],
    contents: live.contents && { ...live.contents, ...next.contents, ...Object.fromEntries(had) },
  };
}

/**
 * The manifest while a run is under way. It owns both sites' files, so that the next run can tell them from
 * the owner's wherever this one stops. `changing` has the present digest of each file that will be written.
 */
export function meanwhile(
  before: Published,
  next: Published,
  changing: ReadonlyMap<string, string | undefined>,
  partsOf: (release: Release | undefined) => Parts,
): Published {
  const releases = structuredClone(before.releases);
  for (const [folder, { files, aliasOf, parts = {} }] of Object.entries(next.releases)) {
    const paths = Object.entries(files).filter(([path]) => changing.has(inFolder(folder, path)));
    if (paths.length === 0) continue;
    const live = partsOf(before.releases[folder]);
    const release = {
      aliasOf,
      files: {},
      underway: {},
      ...releases[folder],
      parts: { ...live },
    } as Required<Release>;
    for (const [path, own] of paths) {
      const found = changing.get(inFolder(folder, path));
      release.files[path] = anyContent;
      release.underway[path] = found ? [found, own] : [own];
    }
    for (const [key, part] of Object.entries(parts)) release.parts[key] = bothParts(live[key], part);
    releases[folder] = release;
  }
  return { ...before, releases };
}
