import { existsSync, readdirSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { digest } from "../cache/files.js";
import { SetupError } from "../errors.js";
import { findProgram, runProgramSync } from "../programs.js";
import type { Sandbox } from "../sandbox.js";
import { fingerprint } from "./fingerprint.js";

export interface EngineSettings {
  /** The program's name or path; by default `lilypond`. */
  path?: string;
  /** Further command-line arguments. */
  options?: string[];
  /** The longest that one example may take, in seconds; `PARTBOOK_TIMEOUT` overrides it. */
  timeout?: number;
  sandbox?: Sandbox;
}

export interface Installation {
  path: string;
  version: string;
  flags: string[];
  /** What to add to its environment. */
  env: Record<string, string>;
  /** The limits for one example. */
  seconds: number;
  megabytes: number;
  sandbox?: Sandbox;
  /** Engines with the same id draw the same pictures. It starts with the version. */
  id: string;
}

function limit(variable: string, unit: string, fallback: number, most: number): number {
  const given = process.env[variable];
  const value = given ? Number(given) : fallback;
  if (value > 0 && value <= most) return value;
  throw new SetupError(`${variable} must be a number of ${unit} up to ${most}, not "${given}"`);
}

/**
 * Debian's LilyPond comes with its Scheme files compiled, but looks for them under a path that was never expanded,
 * and so interprets the sources. Guile passes over a compiled file that is older than its source.
 */
function bytecodeEnvironment(path: string, version: string): Record<string, string> {
  const { GUILE_LOAD_COMPILED_PATH, LILYPOND_DATADIR } = process.env;
  const libraries = join(realpathSync(path), "../../lib");
  if (GUILE_LOAD_COMPILED_PATH || LILYPOND_DATADIR || !existsSync(libraries)) return {};
  const folder = readdirSync(libraries)
    .filter((name) => name.includes("-linux-"))
    .map((name) => join(libraries, name, "lilypond", version, "ccache"))
    .find(existsSync);
  return folder ? { GUILE_LOAD_COMPILED_PATH: folder } : {};
}

/** Throws a SetupError that says how to get LilyPond if there is none. */
export function findLilyPond(settings: EngineSettings = {}): Installation {
  const { path: name = "lilypond", options: flags = [], sandbox } = settings;
  const path = findProgram(name);
  if (!path) {
    throw new SetupError(
      `cannot find the program "${name}". Install LilyPond (on Debian: apt-get install lilypond), ` +
        "name it with --lilypond, or build with --no-music",
    );
  }
  const version = /LilyPond (\d+\.\d+\.\d+)/.exec(runProgramSync(path, ["--version"]).output.toString())?.[1];
  if (!version) throw new SetupError(`${path} does not answer --version as LilyPond does`);
  return {
    path,
    version,
    flags,
    env: bytecodeEnvironment(path, version),
    seconds: limit("PARTBOOK_TIMEOUT", "seconds", settings.timeout ?? 120, 86_400),
    megabytes: limit("PARTBOOK_MEMORY", "megabytes", 4096, 1_000_000),
    sandbox,
    // What a stranger's examples leave in the cache must never reach a trusted build.
    id: `${version}-${digest(fingerprint(path, version), ...flags).slice(0, 12)}${sandbox ? "-sandbox" : ""}`,
  };
}

/** Whether `version` belongs to an earlier series (2.24, 2.25, ...) than `wanted`. */
export function isOlderSeries(version: string, wanted: string): boolean {
  const series = (text: string): string => text.split(".").slice(0, 2).join(".");
  return series(version).localeCompare(series(wanted), "en", { numeric: true }) < 0;
}
