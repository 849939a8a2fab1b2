/** Finds the LilyPond files below a folder, and what they include. */

import { lstatSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import { significantTokens, stringValue } from "../../../engine/source/header.js";
import { byName } from "../../document/fileNames.js";
import type { Place } from "../../document/tree.js";
import { isOutput } from "../markdown/signs.js";
import type { Sources } from "../Sources.js";

export interface Include {
  name: string;
  place: Place;
}

/** The `.ly` and `.ily` files: those of a folder in the order of their names, then those of its folders. */
export function filesBelow(folder: string, sources: Pick<Sources, "list">, depth = Infinity): string[] {
  // An output folder has the sources of its examples.
  if (isOutput(folder)) return [];
  const paths = sources
    .list(folder)
    .filter((name) => !/^[.#]|^node_modules$/.test(name))
    .sort(byName)
    .map((name) => join(folder, name));
  // A link to a folder may lead in a circle.
  const folders = paths.filter((path) => lstatSync(path, { throwIfNoEntry: false })?.isDirectory());
  return [
    ...paths.filter((path) => /\.i?ly$/i.test(path) && !folders.includes(path)),
    ...(depth > 0 ? folders.flatMap((path) => filesBelow(path, sources, depth - 1)) : []),
  ];
}

export function includesOf(file: string, sources: Sources): Include[] {
  const { text } = sources.read(file);
  const tokens = text.includes("\\include") ? significantTokens(text) : [];
  return tokens.flatMap((token, index) => {
    const next = tokens[index + 1];
    if (token.text !== "\\include" || next?.kind !== "string") return [];
    const lines = text.slice(0, token.offset).split("\n");
    const place = { file, line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
    return [{ name: stringValue(next.text), place }];
  });
}

export function findInclude(
  { name, place }: Include,
  folders: readonly string[],
  sources: Sources,
): string | undefined {
  return sources.find(name, [dirname(place.file), ...folders]);
}

/** The folders in which an include of this name would be one of the files. */
export function foldersWith(name: string, files: readonly string[]): string[] {
  const ending = sep + join(name);
  return files.flatMap((file) => (file.endsWith(ending) ? [resolve(file.slice(0, -ending.length))] : []));
}

/** Those near enough to say what kind of folder this is. */
export function scoresBelow(folder: string, sources: Pick<Sources, "list">): string[] {
  return filesBelow(folder, sources, 3).filter((path) => /\.ly$/i.test(path));
}
