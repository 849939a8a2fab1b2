import { realpathSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { SetupError } from "./errors.js";
import { findProgram, runProgramSync } from "./programs.js";
import { isWithin } from "./source/searchPath.js";

const systemFolders = [
  "/usr",
  "/bin",
  "/lib",
  "/lib64",
  "/etc/alternatives",
  "/etc/fonts",
  "/etc/ld.so.cache",
  "/var/cache/fontconfig",
  "/var/lib/ghostscript",
];

function readOnly(paths: readonly string[]): string[] {
  return paths.flatMap((path) => ["--ro-bind-try", path, path]);
}

/** Runs programs under bubblewrap: no network, and no files but the system's programs and one tree. */
export class Sandbox {
  private readonly program: string;
  private readonly flags: string[];

  /** Throws a SetupError unless bubblewrap is installed and allowed to work. */
  constructor(
    readonly tree: string,
    /** What an engine needs beyond the system's folders. */
    private readonly parts: readonly string[] = [],
  ) {
    const program = findProgram("bwrap");
    if (!program) throw new SetupError("--sandbox needs bubblewrap (on Debian: apt-get install bubblewrap)");
    this.program = program;
    // A CI job keeps its access token in the repository's configuration.
    const repository = join(tree, ".git");
    const hidden = statSync(repository, { throwIfNoEntry: false })?.isDirectory()
      ? ["--tmpfs", repository]
      : [];
    this.flags = [
      ...["--unshare-all", "--die-with-parent", "--new-session", "--cap-drop", "ALL"],
      ...["--proc", "/proc", "--dev", "/dev", "--tmpfs", "/tmp"],
      ...readOnly([...systemFolders, tree]),
      ...hidden,
    ];
    const trial = runProgramSync(program, [...this.flags, "--", "true"]);
    if (trial.failure) {
      throw new SetupError(`--sandbox cannot be honoured: bubblewrap ${trial.failure}: ${trial.log.trim()}`);
    }
  }

  /** The same sandbox, which shows these files and folders too. */
  showing(parts: readonly string[]): Sandbox {
    return new Sandbox(this.tree, parts);
  }

  /** Whether a file that exists is one of the tree's that confined programs can read. */
  readonly shows = (path: string): boolean => {
    const [real, tree] = [realpathSync(path), realpathSync(this.tree)];
    return isWithin(real, tree) && !isWithin(real, join(tree, ".git"));
  };

  /** The command that runs `program` in `folder`, which may write below `writable` only. */
  wrap(program: string, flags: readonly string[], folder: string, writable: string): [string, string[]] {
    const real = realpathSync(findProgram(program) ?? program);
    const own = [real, ...this.parts].filter(
      (path) => ![...systemFolders, this.tree].some((one) => isWithin(path, one)),
    );
    const place = ["--bind", writable, writable, "--chdir", resolve(folder)];
    return [this.program, [...this.flags, ...readOnly(own), ...place, "--", real, ...flags]];
  }
}
