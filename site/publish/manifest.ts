import { SetupError } from "../../engine/errors.js";
import { parseVersioned } from "../output/manifest.js";
import { isOwnPath } from "../output/ownership.js";

export const publishedName = ".partbook-published.json";

/** One version of the manuals, or an alias's copy of one. */
export interface Release {
  /** Each file's digest, by its path within the release; "" for one that an interrupted run may have left in any state. */
  files: Record<string, string>;
  /** For an alias, the version that it stands for. */
  aliasOf?: string;
  /** Pages that are gone, and what they now lead to. */
  redirects?: Record<string, string>;
  /** What each split page is about, to recognise it under a new name. */
  fingerprints?: Record<string, string[]>;
}

/** What Partbook has put at a target. The releases go by their folders; "" holds the files at the root. */
export interface Published {
  version: 1;
  releases: Record<string, Release>;
}

export function parsePublished(text: string | undefined, where: string): Published {
  if (text === undefined) return { version: 1, releases: {} };
  const published = parseVersioned<Published>(text, `${where}/${publishedName}`);
  const isSound = (folder: string, { files }: Release): boolean =>
    typeof files === "object" &&
    Object.keys(files ?? { "": "" }).every((path) => isOwnPath(inFolder(folder, path)));
  if (
    published?.releases &&
    Object.entries(published.releases).every(([folder, release]) => isSound(folder, release ?? {}))
  )
    return published;
  throw new SetupError(
    `${where}/${publishedName} is damaged; remove it to publish afresh, which deletes nothing`,
  );
}

export function inFolder(folder: string, path: string): string {
  return folder ? `${folder}/${path}` : path;
}

/** Every file's digest, by its path from the target's root. */
export function allFiles({ releases }: Published): Map<string, string> {
  return new Map(
    Object.entries(releases).flatMap(([folder, { files }]) =>
      Object.entries(files).map(([path, own]) => [inFolder(folder, path), own] as const),
    ),
  );
}
