import { realpathSync } from "node:fs";
import { join, relative } from "node:path";
import { SetupError } from "../engine/errors.js";
import { git, lined, readBlobs } from "./git.js";

/** One file's change in one commit. */
export interface Change {
  commit: string;
  /** `A`, `D`, `M`, or `R` with `from`. */
  status: string;
  path: string;
  from?: string;
  before: string;
  after: string;
}

export interface Commit {
  hash: string;
  date: string;
  author: string;
  subject: string;
}

function readChanges(output: Buffer): Change[] {
  const fields = output.toString().split("\0");
  const changes: Change[] = [];
  let commit = "";
  for (let index = 0; index < fields.length; index++) {
    const field = (fields[index] ?? "").trim();
    if (!field.startsWith(":")) {
      commit = field;
      continue;
    }
    const [, , before = "", after = "", [status = ""] = ""] = field.split(" ");
    const from = status === "R" ? fields[++index] : undefined;
    changes.push({ commit, status, from, path: fields[++index] ?? "", before, after });
  }
  return changes;
}

/** A git repository, read with one process per question however many files the question is about. */
export class Repository {
  private constructor(
    readonly root: string,
    readonly head: string,
    readonly isShallow: boolean,
    /** The folder that was asked about, as given and from the root. */
    private readonly start: { given: string; inside: string },
    private readonly ask: (flags: readonly string[], input?: string) => Promise<Buffer>,
  ) {}

  /** Throws a SetupError if the folder has no history. */
  static async open(folder: string, isSandboxed = false): Promise<Repository> {
    // A partial clone fetches what it lacks, from the host and with the program that its configuration names.
    const env = isSandboxed ? { GIT_ALLOW_PROTOCOL: "none" } : {};
    try {
      const [root = "", shallow, head = ""] = String(
        await git(folder, ["rev-parse", "--show-toplevel", "--is-shallow-repository", "HEAD"]),
      ).split("\n");
      const start = { given: folder, inside: relative(root, realpathSync(folder)) };
      return new Repository(root, head, shallow === "true", start, (flags, input) =>
        git(root, flags, { input, env }),
      );
    } catch (error) {
      if (!(error instanceof SetupError)) throw error;
      throw new SetupError(
        `translations cannot be checked without the git history of ${folder} (${error.message})`,
      );
    }
  }

  /** A path as git names it. */
  pathOf(path: string): string {
    return join(this.start.inside, relative(this.start.given, path)).replaceAll("\\", "/");
  }

  /** The full hash for each name; undefined for one that is missing or ambiguous. */
  async resolve(names: readonly string[]): Promise<(string | undefined)[]> {
    if (names.length === 0) return [];
    const lines = String(await this.ask(["cat-file", "--batch-check=%(objectname)"], lined(names))).split(
      "\n",
    );
    return names.map((_, index) => /^[\da-f]{40,64}$/.exec(lines[index] ?? "")?.[0]);
  }

  blobs(ids: readonly string[]): Promise<Map<string, Buffer>> {
    return readBlobs(this.ask, ids);
  }

  /** Each commit that the tips reach with its parents, children first. */
  async graph(tips: readonly string[]): Promise<string[][]> {
    const output = await this.ask(["rev-list", "--parents", "--topo-order", "--stdin"], lined(tips));
    return String(output)
      .trimEnd()
      .split("\n")
      .map((line) => line.split(" "));
  }

  /** What the commits changed below `pathspecs`. A merge changes nothing. */
  async changes(
    commits: readonly string[],
    pathspecs: readonly string[],
    withRenames = false,
  ): Promise<Change[]> {
    const flags = [
      "diff-tree",
      "--stdin",
      "-r",
      "-z",
      "--root",
      ...(withRenames ? ["-M40%", "-l5000"] : ["--no-renames"]),
    ];
    return commits.length ? readChanges(await this.ask([...flags, "--", ...pathspecs], lined(commits))) : [];
  }

  /** Renames that are staged and not committed. */
  async stagedRenames(): Promise<Change[]> {
    return readChanges(await this.ask(["diff-index", "--cached", "-z", "-M40%", "--diff-filter=R", "HEAD"]));
  }

  async describe(hashes: readonly string[]): Promise<Map<string, Commit>> {
    if (hashes.length === 0) return new Map();
    const output = await this.ask(
      ["rev-list", "--no-walk", "--stdin", "--format=%H%x00%as%x00%an%x00%s"],
      lined(hashes),
    );
    const commits = String(output)
      .split("\n")
      .filter((line) => line.includes("\0"))
      .map((line) => line.split("\0"));
    return new Map(
      commits.map(([hash = "", date = "", author = "", subject = ""]) => [
        hash,
        { hash, date, author, subject },
      ]),
    );
  }

  async isModified(path: string): Promise<boolean> {
    return (await this.ask(["status", "--porcelain", "--ignored", "--", `:(literal)${path}`])).length > 0;
  }
}
