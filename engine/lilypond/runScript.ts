import { dirname, join } from "node:path";
import { SetupError } from "../errors.js";
import { findProgram, type Run, runProgram } from "../programs.js";
import type { Installation, ScriptName } from "./installation.js";
import { readLeftover } from "./leftovers.js";

/** What a script made, or why it made nothing. */
export type Result<Value> = { value: Value; failure?: undefined } | { value?: undefined; failure: string };

export function lastLine(log: string): string {
  return log.trim().split("\n").at(-1) ?? "";
}

/** LilyPond's packages for Windows bring a Python of their own, and no way to start a script but through it. */
export function runScript(
  lilypond: Installation,
  name: ScriptName,
  flags: string[],
  folder: string,
  seconds: number,
): Promise<Run> {
  const path = lilypond.scripts[name];
  if (!path) throw new SetupError(`cannot find the program "${name}", which comes with LilyPond`);
  const start = { folder, seconds, sandbox: lilypond.sandbox };
  if (!path.endsWith(".py")) return runProgram(path, flags, start);
  return runProgram(findProgram(join(dirname(path), "python")) ?? "python3", [path, ...flags], start);
}

/** Runs a script whose `words` tell it to write `music.ly`, and gives that file. */
export async function runConverter(
  lilypond: Installation,
  name: ScriptName,
  words: string[],
  folder: string,
): Promise<Result<string>> {
  const run = await runScript(lilypond, name, words, folder, lilypond.seconds);
  const value = readLeftover(join(folder, "music.ly")).toString();
  return run.failure || !value
    ? { failure: `${name} ${run.failure ?? "wrote nothing"}: ${lastLine(run.log)}` }
    : { value };
}
