import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { SetupError } from "../engine/errors.js";
import { runProgram } from "../engine/programs.js";
import { isWithin } from "../engine/source/searchPath.js";

type Environment = Record<string, string | undefined>;

export interface GitCall {
  input?: string | Uint8Array;
  env?: Environment;
}

/** These change what a command means, and git does not count them among a repository's own. */
const otherInherited = [
  "GIT_NAMESPACE",
  "GIT_QUARANTINE_PATH",
  ...["LITERAL", "GLOB", "NOGLOB", "ICASE"].map((kind) => `GIT_${kind}_PATHSPECS`),
];

/** The settings that CI jobs and `git -c` give. Git itself passes them on to another repository. */
const passedOn = ["GIT_CONFIG_PARAMETERS", "GIT_CONFIG_COUNT"];

let inherited: Promise<string[]> | undefined;

/** A hook's environment names the index, objects and folder of the repository that runs it. None of that may reach our calls. */
async function cleanEnvironment(): Promise<Environment> {
  inherited ??= runProgram("git", ["rev-parse", "--local-env-vars"], { seconds: 60 }).then(({ output }) =>
    [...String(output).split(/\s+/), ...otherInherited].filter((name) => !passedOn.includes(name)),
  );
  return Object.fromEntries((await inherited).map((name) => [name, undefined]));
}

/** A work tree without a `.git`, such as a server's hook checks out, is known only from the environment. */
function detachedWorkTree(folder: string): Environment {
  const { GIT_DIR: repository, GIT_WORK_TREE: tree } = process.env;
  if (!repository || !tree || !isWithin(folder, tree) || existsSync(join(tree, ".git"))) return {};
  return { GIT_DIR: resolve(repository), GIT_WORK_TREE: resolve(tree) };
}

/** Git's first line is often a warning or an address, and the cause comes later. */
function causeIn(log: string): string {
  const lines = log.split("\n").map((line) => line.replace(/\s+/g, " ").trim());
  const last = Math.max(
    0,
    lines.findIndex((line) => /^(?:fatal:|error:|! )/.test(line)),
  );
  return lines
    .slice(0, last + 1)
    .filter((line) => line && !/^(?:To|hint:|warning:) /.test(line))
    .map((line) => line.replace(/^(?:fatal:|error:|!) /, ""))
    .join("; ");
}

/**
 * Runs git for the repository that `folder` lies in. Names from users' files travel on standard input or
 * after `--`, never where an option could stand.
 */
export async function git(
  folder: string,
  flags: readonly string[],
  { input, env }: GitCall = {},
): Promise<Buffer> {
  // Merely reading the index would start the program that a repository names as its monitor.
  const run = await runProgram("git", ["-c", "core.fsmonitor=", ...flags], {
    folder,
    seconds: 3600,
    input,
    env: { ...(await cleanEnvironment()), ...detachedWorkTree(folder), GIT_OPTIONAL_LOCKS: "0", ...env },
  });
  if (run.failure) throw new SetupError(`git ${run.failure}${run.log && `: ${causeIn(run.log)}`}`);
  return run.output;
}

/** The contents of those objects that exist, by their ids. */
export async function readBlobs(
  run: (flags: readonly string[], input: string) => Promise<Buffer>,
  ids: readonly string[],
): Promise<Map<string, Buffer>> {
  const distinct = [...new Set(ids)];
  const output = distinct.length ? await run(["cat-file", "--batch"], lined(distinct)) : Buffer.alloc(0);
  const blobs = new Map<string, Buffer>();
  let at = 0;
  for (const id of distinct) {
    const start = output.indexOf("\n", at) + 1;
    const size = Number(output.toString("latin1", at, start).split(" ")[2]);
    if (size >= 0) blobs.set(id, output.subarray(start, start + size));
    at = size >= 0 ? start + size + 1 : start;
  }
  return blobs;
}

export function lined(names: readonly string[]): string {
  return names.map((name) => `${name.replaceAll("\n", "?")}\n`).join("");
}
