import { readFileSync } from "node:fs";
import type { Format } from "../../builder/project/Project.js";
import { SetupError } from "../../engine/errors.js";
import { isOwnPath } from "./ownership.js";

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

/** What one piece of work wrote. */
export interface Part {
  publication?: Publication;
  files: string[];
}

export type Parts = Record<string, Part>;

/** The files that Partbook put into an output folder. */
export interface Manifest {
  version: 1;
  parts: Parts;
  /** By path. The first release stored none. */
  digests?: Record<string, string>;
}

export function partKey({ manual, suffix }: Pick<Publication, "manual" | "suffix">, format: Format): string {
  return `${manual}${suffix} ${format}`;
}

export function filesOf(parts: Parts): string[] {
  return [...new Set(Object.values(parts).flatMap(({ files }) => files))];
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

/** Without what is damaged, or leads outside. */
export function soundParts(parts: Parts | undefined): Parts {
  return Object.fromEntries(
    Object.entries(parts ?? {})
      .filter(([, part]) => Array.isArray(part?.files))
      .map(([key, part]) => [key, { ...part, files: part.files.filter(isOwnPath) }]),
  );
}
