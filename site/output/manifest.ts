import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Format } from "../../builder/project/Project.js";
import { SetupError } from "../../engine/errors.js";

export const manifestName = ".partbook.json";

/** One manual in one language and format. */
export interface Publication {
  manual: string;
  language: string;
  suffix: string;
  isTestSuite?: boolean;
  format: Format;
  title: string;
  /** Built from a tree, as opposed to a single file. A build of the tree removes it once its source is gone. */
  ofTree: boolean;
}

/** The files that Partbook put into an output folder, and may therefore delete. */
export interface Manifest {
  version: 1;
  parts: Record<string, { publication?: Publication; files: string[] }>;
}

/** A manifest travels with the site, so it must not be able to name a file outside it. */
export function isOwnPath(path: unknown): path is string {
  return (
    typeof path === "string" && path.split(/[\\/]/).every((step) => !["", ".", "..", ".git"].includes(step))
  );
}

/** Reads a stored format. Undefined if the text is damaged; a later version than ours is refused. */
export function parseVersioned<Stored extends { version: 1 }>(
  text: string,
  path: string,
): Stored | undefined {
  let stored: { version?: unknown } | null;
  try {
    stored = JSON.parse(text);
  } catch {
    return undefined;
  }
  if (typeof stored?.version === "number" && stored.version > 1) {
    throw new SetupError(`${path} has version ${stored.version} of its format, which takes a newer Partbook`);
  }
  return stored?.version === 1 ? (stored as Stored) : undefined;
}

export function textIfAny(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

export function readManifest(folder: string): Manifest {
  const path = join(folder, manifestName);
  const parts = Object.entries(parseVersioned<Manifest>(textIfAny(path), path)?.parts ?? {}).filter(
    ([, part]) => Array.isArray(part?.files),
  );
  return {
    version: 1,
    parts: Object.fromEntries(
      parts.map(([key, part]) => [key, { ...part, files: part.files.filter(isOwnPath) }]),
    ),
  };
}
