import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { SetupError } from "../../engine/errors.js";
import { git, lined, readBlobs } from "../../translations/git.js";
import type { Kind } from "../output/ownership.js";
import { openCourier } from "./gitRemote.js";
import type { Target } from "./Target.js";

/** So many files are in memory at once. */
const batchSize = 500;

async function isBranchName(branch: string, scratch: string): Promise<boolean> {
  const asking = git(scratch, ["check-ref-format", "--normalize", `refs/heads/${branch}`]);
  return !branch.startsWith("-") && (await asking.then(String, () => "")).trim() === `refs/heads/${branch}`;
}

/** A submodule leads elsewhere, as a link does. */
function kindOf(mode: string): Kind {
  return mode.startsWith("10") ? "file" : mode.startsWith("04") ? "folder" : "link";
}

/**
 * A branch, written through a repository of our own in `scratch`: the user's work tree is never touched,
 * and the site changes with one push. `remote` is a URL, a path, or the name of one of the project's remotes.
 */
export async function gitTarget(
  remote: string,
  branch: string,
  project: { root: string; isSandboxed: boolean },
  scratch: string,
): Promise<Target> {
  if (remote.startsWith("-") || !(await isBranchName(branch, scratch)))
    throw new SetupError(
      `cannot publish to the branch "${branch}" of "${remote}": that is no name for either`,
    );
  const [name, reference] = [`${remote}#${branch}`, `refs/heads/${branch}`];
  const courier = await openCourier(remote, reference, project, scratch);
  const run = async (flags: readonly string[], input?: string): Promise<string> =>
    String(await courier.run(flags, input)).trim();
  const entries = new Map<string, { kind: Kind; id: string }>();
  let parent: string | undefined;
  if (courier.hasBranch) {
    await run(["fetch", "--quiet", "--depth=1", "--no-tags", "--", courier.from, reference]);
    parent = await run(["rev-parse", "FETCH_HEAD"]);
    await run(["read-tree", parent]);
    const listing = await run(["ls-tree", "-r", "-t", "-z", parent]);
    for (const [, mode = "", id = "", path = ""] of listing.matchAll(/(\d+) \w+ (\w+)\t([^\0]+)/g))
      entries.set(path, { kind: kindOf(mode), id });
  }
  const updateIndex = async (lines: readonly string[]): Promise<void> =>
    void (await run(["update-index", "-z", "--index-info"], lines.map((line) => `${line}\0`).join("")));
  return {
    name,
    async survey(paths) {
      const ids = paths
        .map((path) => entries.get(path))
        .flatMap((entry) => (entry?.kind === "file" ? entry.id : []));
      for (let start = 0; start < ids.length; start += batchSize)
        for (const [id, bytes] of await readBlobs(courier.run, ids.slice(start, start + batchSize)))
          writeFileSync(join(scratch, id), bytes);
      return {
        name,
        ignoresCase: false,
        kindOf: (path) => entries.get(path)?.kind,
        read: (path) => readFileSync(join(scratch, entries.get(path)?.id ?? "")),
      };
    },
    async send(files) {
      if (files.size === 0) return;
      const flags = ["hash-object", "-w", "--no-filters", "--stdin-paths"];
      const ids = (await run(flags, lined([...files.values()]))).split("\n");
      await updateIndex([...files.keys()].map((path, index) => `100644 ${ids[index]}\t${path}`));
    },
    async remove(paths) {
      if (parent && paths.length) await updateIndex(paths.map((path) => `0 ${parent}\t${path}`));
    },
    async commit(message) {
      const tree = await run(["write-tree"]);
      if (parent && tree === (await run(["rev-parse", `${parent}^{tree}`]))) return;
      const commit = await run(["commit-tree", ...(parent ? ["-p", parent] : []), tree], message);
      await run(["push", "--quiet", "--", courier.to, `${commit}:${reference}`]);
    },
  };
}
