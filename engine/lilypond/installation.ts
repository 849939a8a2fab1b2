import { spawnSync } from "node:child_process";
import { digest } from "../cache/files.js";
import { SetupError } from "../errors.js";
import { findProgram } from "../programs.js";

export interface EngineSettings {
  /** The program's name or path; `PARTBOOK_LILYPOND` overrides it. */
  path?: string;
  /** Further command-line arguments. */
  options?: string[];
  /** The longest that one example may take, in seconds; `PARTBOOK_TIMEOUT` overrides it. */
  timeout?: number;
}

export interface Installation {
  path: string;
  version: string;
  flags: string[];
  seconds: number;
  /** Engines with the same id draw the same pictures. It starts with the version. */
  id: string;
}

const defaultSeconds = 120;

function timeLimit(settings: EngineSettings): number {
  const given = process.env.PARTBOOK_TIMEOUT;
  const seconds = given ? Number(given) : (settings.timeout ?? defaultSeconds);
  if (seconds > 0 && seconds <= 86400) return seconds;
  throw new SetupError(`PARTBOOK_TIMEOUT must be a number of seconds up to 86400, not "${given}"`);
}

/** Throws a SetupError that says how to get LilyPond if there is none. */
export function findLilyPond(settings: EngineSettings = {}): Installation {
  const name = process.env.PARTBOOK_LILYPOND || settings.path || "lilypond";
  const path = findProgram(name);
  if (!path) {
    throw new SetupError(
      `cannot find the program "${name}". Install LilyPond (on Debian: apt-get install lilypond), ` +
        "set PARTBOOK_LILYPOND to its path, or build with --no-music",
    );
  }
  const answer = spawnSync(path, ["--version"], { encoding: "utf8", timeout: 30_000 });
  const version = /LilyPond (\d+\.\d+\.\d+)/.exec(answer.stdout ?? "")?.[1];
  if (!version) throw new SetupError(`${path} does not answer --version as LilyPond does`);
  const flags = settings.options ?? [];
  const id = flags.length ? `${version}-${digest(...flags).slice(0, 12)}` : version;
  return { path, version, flags, seconds: timeLimit(settings), id };
}

/** Whether `version` belongs to an earlier series (2.24, 2.25, ...) than `wanted`. */
export function isOlderSeries(version: string, wanted: string): boolean {
  const series = (text: string): string => text.split(".").slice(0, 2).join(".");
  return series(version).localeCompare(series(wanted), "en", { numeric: true }) < 0;
}
