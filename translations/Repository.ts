import { realpathSync } from "node:fs";
import { join, relative } from "node:path";
import { slashedWay } from "../builder/document/paths.js";
import { languageFolders } from "../builder/project/findProject.js";
import type { Project } from "../builder/project/Project.js";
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

export const shallowNotice =
  'this is a shallow clone, so older committishes cannot be checked; run "git fetch --unshallow" for the whole history';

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
  private staged: Promise<Change[]> | undefined;

  private constructor(
    readonly root: string,
    readonly head: string,
    readonly isShallow: boolean,
    /** The folder that was asked about, as given and from the root. */
    private readonly start: { given: string; inside: string },
    private readonly project: string,
    private readonly ask: (flags: readonly string[], input?: string) => Promise<Buffer>,
  ) {}

  /** That of a project's originals, which may be a submodule. Throws a SetupError if they have no history. */
  static async open(project: Project, isSandboxed = false): Promise<Repository> {
    const folder = languageFolders(project).get(project.sourceLanguage) as string;
    // A partial clone fetches what it lacks, from the host and with the program that its configuration names.
    const env = isSandboxed ? { GIT_ALLOW_PROTOCOL: "none" } : {};
    try {
      const [root = "", shallow, head = ""] = String(
        await git(folder, ["rev-parse", "--show-toplevel", "--is-shallow-repository", "HEAD"]),
      ).split("\n");
      const start = { given: folder, inside: relative(root, realpathSync(folder)) };
      return new Repository(root, head, shallow === "true", start, project.root, (flags, input) =>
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

  /** Whether a path as git names it lies in the repository. */
  readonly holds = (path: string): boolean => !/^\.\.(?:\/|$)/.test(path);

  /** A path as the user knows it: from the repository's root, or from the project's if the repository lies within that. */
  shown(path: string): string {
    return this.holds(this.pathOf(this.project)) ? this.pathOf(path) : slashedWay(this.project, path);
  }

  /** The full hash for each name; undefined for one that is missing or ambiguous. */
  async resolve(names: readonly string[]): Promise<(string | undefined)[]> {
    if (names.length === 0) return [];
    // Git gives up on a path that leaves the repository.
    const safe = names.map((name) => (name.includes(":../") ? "missing:" : name));
    const lines = String(await this.ask(["cat-file", "--batch-check=%(objectname)"], lined(safe))).split(
      "\n",
    );
    return names.map((_, index) => /^[\da-f]{40,64}$/.exec(lines[index] ?? "")?.[0]);
  }

  blobs(ids: readonly string[]): Promise<Map<string, Buffer>> {
    return readBlobs(this.ask, ids);
  }

  /** Each commit that the tips reach, and `floor` does not, with its parents; children first. */
  async graph(tips: readonly string[], floor?: string): Promise<string[][]> {
    const names = lined(floor ? [...tips, `^${floor}`] : tips);
    const output = await this.ask(["rev-list", "--parents", "--topo-order", "--stdin"], names);
    return String(output)
      .split("\n")
      .flatMap((line) => (line ? [line.split(" ")] : []));
  }

  async oldest(commits: readonly string[]): Promise<string | undefined> {
    if (commits.length < 2) return commits[0];
    return String(await this.ask(["rev-list", "--no-walk=sorted", "--stdin"], lined(commits)))
      .trimEnd()
      .split("\n")
      .at(-1);
  }

  /** What the commits changed below `pathspecs`. A merge changes nothing. */
  async changes(
    commits: readonly string[],
    pathspecs: readonly string[],
    withRenames = false,
  ): Promise<Change[]> {
    const flags = [
      // Neighbouring commits share few trees, and filling git's usual cache takes a third of the time.
      ...(withRenames ? [] : ["-c", "core.deltaBaseCacheLimit=8m"]),
      "diff-tree",
      "--stdin",
      "-r",
      "-z",
      "--root",
      ...(withRenames ? ["-M40%", "-l5000"] : ["--no-renames"]),
    ];
    return commits.length ? readChanges(await this.ask([...flags, "--", ...pathspecs], lined(commits))) : [];
  }

  /** The changes of these files in the last `most` commits that have any, the newest first; and whether those are all. */
  async lastChanges(paths: readonly string[], most: number): Promise<{ changes: Change[]; areAll: boolean }> {
    const pathspecs = [...new Set(paths)].map((path) => `:(literal)${path}`);
    const flags = ["rev-list", "--no-merges", `--max-count=${most}`, "--stdin"];
    const commits = String(await this.ask(flags, lined([this.head, "--", ...pathspecs]))).match(/\w+/g) ?? [];
    return { changes: await this.changes(commits, pathspecs), areAll: commits.length < most };
  }

  /** Renames that are staged and not committed. */
  stagedRenames(): Promise<Change[]> {
    this.staged ??= this.ask(["diff-index", "--cached", "-z", "-M40%", "--diff-filter=R", "HEAD"]).then(
      readChanges,
    );
    return this.staged;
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

  /** The files that differ from the last commit, or are not in it. */
  async modified(): Promise<Set<string>> {
    const output = await this.ask(["status", "--porcelain", "-z", "--untracked-files=all", "--no-renames"]);
    return new Set(
      String(output)
        .split("\0")
        .map((entry) => entry.slice("XY ".length)),
    );
  }

  async isModified(path: string): Promise<boolean> {
    if (!this.holds(path)) return false;
    return (await this.ask(["status", "--porcelain", "--ignored", "--", `:(literal)${path}`])).length > 0;
  }
}
