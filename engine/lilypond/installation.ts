import { dirname, join, resolve } from "node:path";
import { digest, entryPath, readEntry, writeEntry } from "../cache/files.js";
import { SetupError } from "../errors.js";
import { findGhostscript, findProgram } from "../programs.js";
import type { Sandbox } from "../sandbox.js";
import { isFile } from "../source/searchPath.js";
import { contentsOf, editionsOf, type Listing, listFiles, stampOf } from "./fingerprint.js";
import { splitFlags } from "./flags.js";
import { partsOf } from "./parts.js";
import { type Survey, survey } from "./survey.js";

export const engineSection = "engines-1";

export interface EngineSettings {
  /** The program's name or path; by default `lilypond`. */
  path?: string;
  /** Further command-line arguments. */
  options?: string[];
  /** Where relative paths among them start; by default the current folder. */
  root?: string;
  /** The longest that one example may take, in seconds; `PARTBOOK_TIMEOUT` overrides it. */
  timeout?: number;
  sandbox?: Sandbox;
  /** Where to remember what the engine is made of, since asking takes a start of LilyPond. */
  cacheFolder?: string;
}

export type ScriptName = "convert-ly" | "musicxml2ly" | "abc2ly" | "midi2ly";

export interface Installation {
  path: string;
  version: string;
  /** The options, without those that name folders. */
  flags: string[];
  root: string;
  /** The folders that the options put on the search path of a source in `home`. */
  foldersBefore(home: string): string[];
  /** Its own folders that stand before every search path. */
  searchedFirst: string[];
  /** The id covers all below these. */
  ownFolders: string[];
  /** The scripts that belong to it, where it has them. */
  scripts: Record<ScriptName, string | undefined>;
  /** What to add to its environment. */
  env: Record<string, string>;
  /** The limits for one example. */
  seconds: number;
  megabytes: number;
  sandbox?: Sandbox;
  /** Engines with the same id draw the same pictures. It starts with the version. */
  id: string;
  /** False once one of its files has changed. */
  isCurrent(): boolean;
}

interface Known {
  survey: Survey;
  stamp: string;
  fingerprint: string;
}

function limit(variable: string, unit: string, fallback: number, most: number): number {
  const given = process.env[variable];
  const value = given ? Number(given) : fallback;
  if (value > 0 && value <= most) return value;
  throw new SetupError(`${variable} must be a number of ${unit} up to ${most}, not "${given}"`);
}

/** Variables that change what LilyPond draws, and those that only say where its parts are. */
const drawingVariable = /^(?:GUILE_LOAD_PATH|LILYPOND_|PANGO|FREETYPE_|FC_|GS_)/;
const placingVariable = /^(?:GUILE_|FONTCONFIG_|XDG_(?:CONFIG|DATA)_|LD_|DYLD_|HOME$|PATH$)/;

function variables(pattern: RegExp): string {
  return JSON.stringify(
    Object.entries(process.env)
      .filter(([name]) => pattern.test(name))
      .sort(),
  );
}

/** LilyPond's packages for Windows name their scripts `.py`. */
function scriptsOf(path: string, { program }: Survey): Installation["scripts"] {
  const find = (name: string): string | undefined =>
    [path, program]
      .map((one) => join(dirname(one), name))
      .map((beside) => findProgram(beside) ?? [`${beside}.py`].find(isFile))
      .find(Boolean) ?? findProgram(name);
  return {
    "convert-ly": find("convert-ly"),
    musicxml2ly: find("musicxml2ly"),
    abc2ly: find("abc2ly"),
    midi2ly: find("midi2ly"),
  };
}

/** All the files that decide what an engine makes: those that are known by their contents, and the others. */
function filesOf(path: string, found: Survey): [Listing, Listing] {
  const present = (paths: (string | undefined)[]): Listing =>
    listFiles(paths.filter((one) => one !== undefined));
  return [
    present([
      path,
      found.program,
      found.dataFolder,
      ...Object.values(scriptsOf(path, found)),
      ...found.fontSettings,
    ]),
    present([
      ...found.libraries.filter((library) => library !== found.program),
      ...found.modules,
      ...found.fontFolders,
      findGhostscript(),
    ]),
  ];
}

function identify(path: string, cacheFolder: string | undefined): Known {
  const key = digest(path, variables(drawingVariable), variables(placingVariable));
  const entry = cacheFolder && entryPath(join(cacheFolder, engineSection), key);
  const last = entry ? readEntry<Known>(entry)?.head : undefined;
  if (last && last.stamp === stampOf(filesOf(path, last.survey).flat())) return last;
  const found = survey(path);
  const [own, others] = filesOf(path, found);
  const fingerprint = digest(contentsOf(own), editionsOf(others), variables(drawingVariable));
  const known = { survey: found, stamp: stampOf([...own, ...others]), fingerprint };
  if (entry) writeEntry(entry, known);
  return known;
}

/** Throws a SetupError that says how to get LilyPond if there is none. */
export function findLilyPond(settings: EngineSettings = {}): Installation {
  const { path: name = "lilypond", options = [], root = resolve(), sandbox, cacheFolder } = settings;
  const path = findProgram(name);
  if (!path) {
    throw new SetupError(
      `cannot find the program "${name}". Install LilyPond (on Debian: apt-get install lilypond), ` +
        "name it with --lilypond, or build with --no-music",
    );
  }
  const { survey: found, stamp, fingerprint } = identify(path, cacheFolder);
  const { version, env, dataFolder } = found;
  const { flags, folders } = splitFlags(options);
  const scripts = scriptsOf(path, found);
  return {
    path,
    version,
    flags,
    root,
    foldersBefore: (home) => folders.flatMap((folder) => [resolve(home, folder), resolve(root, folder)]),
    searchedFirst: ["ly", "ps", "scm", "fonts/otf"].map((folder) => join(dataFolder, folder)),
    ownFolders: [dataFolder, ...found.modules, ...found.fontFolders],
    scripts,
    env,
    seconds: limit("PARTBOOK_TIMEOUT", "seconds", settings.timeout ?? 120, 86_400),
    megabytes: limit("PARTBOOK_MEMORY", "megabytes", 4096, 1_000_000),
    sandbox: sandbox?.showing(partsOf(found, Object.values(scripts))),
    // What a stranger's examples leave in the cache must never reach a trusted build.
    id: `${version}-${digest(fingerprint, ...options).slice(0, 12)}${sandbox ? "-sandbox" : ""}`,
    isCurrent: () => stamp === stampOf(filesOf(path, found).flat()),
  };
}
