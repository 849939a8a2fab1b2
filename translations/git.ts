import { SetupError } from "../engine/errors.js";
import { runProgram } from "../engine/programs.js";

/** Runs git. Names from users' files travel on standard input or after `--`, never where an option could stand. */
export async function git(
  folder: string,
  flags: readonly string[],
  input?: string | Uint8Array,
  env: Record<string, string> = {},
): Promise<Buffer> {
  const run = await runProgram("git", flags, {
    folder,
    seconds: 3600,
    input,
    env: { GIT_OPTIONAL_LOCKS: "0", ...env },
  });
  if (run.failure)
    throw new SetupError(
      `git ${run.failure}${
        run.log &&
        `: ${run.log
          .trim()
          .split("\n")[0]
          ?.replace(/^fatal: /, "")}`
      }`,
    );
  return run.output;
}
