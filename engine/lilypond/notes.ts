/** Reads what `driver/reads.scm` noted of an example. */
import { isAbsolute, posix, resolve, sep } from "node:path";
import type { Read } from "../cache/reads.js";
import { ownFile, slashed, throughSearchPath } from "./Workshop.js";

export interface Notes {
  reads: Read[];
  /** LilyPond came to the example's end, and found no error. */
  hasPassed: boolean;
}

/** LilyPond asks for these to place its temporary files. */
const scratchVariables = new Set(["TMPDIR", "TMP", "TEMP"]);

/** A path as LilyPond gave it, by its name on the search path. */
export function searchName(path: string): string | undefined {
  const match = throughSearchPath.exec(slashed(path));
  return match ? path.slice(match.index + match[0].length) : undefined;
}

function decoded(word: string): string | undefined {
  try {
    return decodeURIComponent(word);
  } catch {
    return undefined;
  }
}

/** `a/b/c` may have been asked for as `c`, `b/c` or `a/b/c`. */
function endings(path: string): string[] {
  const steps = path.split("/");
  return steps.map((_, index) => steps.slice(index).join("/")).filter(Boolean);
}

/**
 * The parser tells which files it opened, and not where it looked first: beside the file that asked, and along the
 * search path. So every such place for every name that could have led to an opened file counts.
 */
function placesTried(opened: readonly string[], engines: readonly string[]): string[] {
  const besides = new Set([".", ...opened.map((path) => posix.dirname(path))]);
  const names = [
    ...opened.flatMap((path) => (isAbsolute(path) ? [] : endings(path))),
    ...opened.flatMap((path) =>
      [...besides].flatMap((folder) =>
        path.startsWith(`${folder}/`) ? [path.slice(folder.length + 1)] : [],
      ),
    ),
    // The engine's own files come first on the search path, but not before an including file's neighbours.
    ...(opened.length ? engines.map((path) => posix.basename(path)) : []),
  ];
  return [...opened, ...[...besides].flatMap((folder) => names.map((name) => posix.join(folder, name)))];
}

/** Nothing below `ignored` counts: the engine's folders are in its id, and the workshop is the example's own. */
export function readNotes(
  text: string,
  ignored: readonly string[],
  isEngines: (name: string) => boolean,
): Notes {
  const isIgnored = (path: string): boolean =>
    isAbsolute(path) && ignored.some((folder) => (resolve(path) + sep).startsWith(folder + sep));
  const reads = new Map<string, Read>();
  const add = (...read: Read): void => void reads.set(read.join(" "), read);
  const opened = new Set<string>();
  const engines: string[] = [];
  let isWatched = false;
  for (const line of new Set(text.split("\n"))) {
    const [kind = "", word = ""] = line.split(" ");
    const path = decoded(word);
    const name = path ? searchName(path) : undefined;
    if (path === undefined) add("unknown", "name");
    else if (kind === "parsed") {
      isWatched ||= path === ownFile;
      if (name || (isAbsolute(path) && !isIgnored(path))) opened.add(name || slashed(path));
      else if (isAbsolute(path)) engines.push(slashed(path));
    } else if (name !== undefined) add("search", name);
    else if (kind === "env" ? !scratchVariables.has(path) : !isIgnored(path)) {
      if (kind === "search" && (!path || path === ownFile || isEngines(path))) continue;
      if (/^(?:search|file|names|tree|env|unknown)$/.test(kind)) add(kind as Read[0], path);
    }
  }
  for (const name of placesTried([...opened], engines)) add("search", name);
  const hasPassed = /^end$/m.test(text);
  if (hasPassed && !isWatched) add("unknown", "includes");
  return { reads: [...reads.values()].sort(), hasPassed };
}
