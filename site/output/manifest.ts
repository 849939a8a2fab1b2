import { readFileSync } from "node:fs";
import { editionOf, type Project } from "../../builder/project/Project.js";
import { SetupError } from "../../engine/errors.js";
import { type Format, formatNames } from "../formats/table.js";
import { isOwnPath } from "./ownership.js";

export const manifestName = ".partbook.json";

/** One manual in one language and format. */
export interface Publication {
  manual: string;
  language: string;
  suffix: string;
  isTestSuite?: boolean;
  infoName?: string;
  isFront?: boolean;
  format: Format;
  title: string;
  /** Built from a tree, as opposed to a single file. A build of the tree removes it once its source is gone. */
  ofTree: boolean;
}

/** What one piece of work wrote. */
export interface Part {
  publication?: Publication;
  files: string[];
  /** At a target: for each thing that a build can lack, whether the part has it. */
  contents?: Record<string, boolean>;
  /** At a target: its first run was interrupted, so nothing is to link to it. */
  isUnfinished?: boolean;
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

/** The language's mark in a page's name, such as `.ja`. */
export function suffixOf(page: string): string {
  return /\.[^./]+(?=\.html$)/.exec(page)?.[0] ?? "";
}

/** Only a build of the whole tree can tell that a source is gone. */
export function isGone({ ofTree, manual, language, suffix }: Publication, project: Project): boolean {
  return ofTree && !project.single && editionOf(project, manual, language)?.suffix !== suffix;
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

function isSound(part: Part | undefined): boolean {
  const { manual, language, suffix, title, format } = part?.publication ?? {};
  const isNamed = [manual, language, suffix, title].every((one) => typeof one === "string");
  return (
    Array.isArray(part?.files) &&
    (!part.publication || (isNamed && formatNames.some((one) => one === format)))
  );
}

/** Without what is damaged, or leads outside. */
export function soundParts(parts: Parts | undefined): Parts {
  return Object.fromEntries(
    Object.entries(parts ?? {})
      .filter(([, part]) => isSound(part))
      .map(([key, part]) => [key, { ...part, files: part.files.filter(isOwnPath) }]),
  );
}
