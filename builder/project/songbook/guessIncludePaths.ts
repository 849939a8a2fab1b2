import { relative } from "node:path";
import { slashed } from "../../../engine/lilypond/Workshop.js";
import { configName } from "../config.js";
import type { Remark } from "../Project.js";
import type { Sources } from "../Sources.js";
import { filesBelow, findInclude, foldersWith, includesOf } from "./songFiles.js";

/** A folder that was put on the search path because it has a missing include. */
interface Guess extends Remark {
  folder: string;
}

/**
 * A collection's own scripts often give LilyPond a folder with `-I`. This finds those that hold the missing includes,
 * and of several the one with the most.
 */
export function guessIncludePaths(root: string, sources: Sources): Guess[] {
  const files = filesBelow(root, sources);
  const includes = files.flatMap((file) => includesOf(file, sources));
  const holders = new Map(
    [...new Set(includes.map(({ name }) => name))].map((name) => [name, foldersWith(name, files)]),
  );
  const worth = (folder: string): number =>
    [...holders.values()].filter((some) => some.includes(folder)).length;
  const guesses: Guess[] = [];
  for (const include of includes) {
    if (findInclude(include, [root, ...guesses.map(({ folder }) => folder)], sources)) continue;
    const [folder, ...others] = (holders.get(include.name) ?? []).toSorted((a, b) => worth(b) - worth(a));
    if (!folder) continue;
    const shown = (path: string): string => slashed(relative(root, path));
    const rivals = others.length ? `, and not from ${others.map(shown).join(", ")}` : "";
    const message = `taking "${include.name}" and other includes from ${shown(folder)}${rivals}; to settle this, write "includePaths": ["${shown(folder)}"] in ${configName}`;
    guesses.push({ folder, place: include.place, message });
  }
  return guesses;
}
