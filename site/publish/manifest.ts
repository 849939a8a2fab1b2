import { SetupError } from "../../engine/errors.js";
import { type Parts, parseVersioned, soundParts } from "../output/manifest.js";
import { anyContent, hasFile, isOwnPath, type Ledger, occupantOf, type Survey } from "../output/ownership.js";

export const publishedName = ".partbook-published.json";

/** A server's owner may well have their own at the root, and those stay. */
export const serverFiles = [
  "index.html",
  "404.html",
  ".htaccess",
  "sitemap.xml",
  ".nojekyll",
  "robots.txt",
  "favicon.ico",
];

/** One version of the manuals, or an alias's copy of one. */
export interface Release {
  /** Each file's digest, by its path within the release; "" for one that an interrupted run was changing. */
  files: Record<string, string>;
  /** The digests that each of those may have. The first release stored neither these nor `parts`. */
  underway?: Record<string, string[]>;
  parts?: Parts;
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
  /** What `.htaccess` has from the project's own. */
  serverRules?: string[];
}

export function readPublished(survey: Survey): Published {
  if (!occupantOf(survey, publishedName)) return { version: 1, releases: {} };
  const where = `${survey.name}/${publishedName}`;
  const text = hasFile(survey, publishedName) ? survey.read(publishedName).toString() : "";
  const published = parseVersioned<Published>(text, where);
  const isSound = (folder: string, { files }: Release): boolean =>
    typeof files === "object" &&
    Object.keys(files ?? { "": "" }).every((path) => isOwnPath(inFolder(folder, path)));
  const releases = Object.entries(published?.releases ?? {});
  if (!published?.releases || !releases.every(([folder, release]) => isSound(folder, release ?? {})))
    throw new SetupError(`${where} is damaged; remove it to publish afresh, which deletes nothing`);
  if (!Array.isArray(published.serverRules)) published.serverRules = undefined;
  for (const [, release] of releases) if (release.parts) release.parts = soundParts(release.parts);
  return published;
}

export function inFolder(folder: string, path: string): string {
  return folder ? `${folder}/${path}` : path;
}

/** What the file may hold and still be Partbook's; nothing if the release does not have it. */
export function digestsOf({ files, underway }: Release, path: string): string[] {
  if (!Object.hasOwn(files, path)) return [];
  const own = String(files[path]);
  return /^[\da-f]{32}$/.test(own) ? [own] : (underway?.[path] ?? [anyContent]);
}

/** By path from the target's root. */
export function ledgerOf({ releases }: Published): Ledger {
  return new Map(
    Object.entries(releases).flatMap(([folder, release]) =>
      Object.keys(release.files).map((path) => [inFolder(folder, path), digestsOf(release, path)] as const),
    ),
  );
}
