import { join } from "node:path";
import { SetupError } from "../../engine/errors.js";
import { git } from "../../translations/git.js";
import { openCourier } from "./gitRemote.js";
import type { Target } from "./targets.js";

async function answerOr(fallback: string, asking: Promise<Buffer>): Promise<string> {
  return (await asking.then(String, () => "")).trim() || fallback;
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
  const reference = `refs/heads/${branch}`;
  if (
    remote.startsWith("-") ||
    branch.startsWith("-") ||
    (await answerOr("", git(scratch, ["check-ref-format", "--normalize", reference]))) !== reference
  ) {
    throw new SetupError(
      `cannot publish to the branch "${branch}" of "${remote}": that is no name for either`,
    );
  }
  const courier = await openCourier(remote, reference, project, scratch);
  const run = async (flags: readonly string[], input?: string): Promise<string> =>
    String(await courier.run(flags, input)).trim();
  const exists = courier.hasBranch;
  if (exists) await run(["fetch", "--quiet", "--depth=1", "--no-tags", "--", courier.from, reference]);
  const parent = exists ? await run(["rev-parse", "FETCH_HEAD"]) : undefined;
  if (parent) await run(["read-tree", parent]);
  const present = new Set((await run(["ls-files", "-z"])).split("\0"));
  const updateIndex = (lines: readonly string[]): Promise<string> =>
    run(["update-index", "-z", "--index-info"], lines.map((line) => `${line}\0`).join(""));
  return {
    name: `${remote}#${branch}`,
    fetch: async (paths) =>
      new Map(
        await Promise.all(
          paths
            .filter((path) => present.has(path))
            .map(
              async (path) => [path, await courier.run(["cat-file", "blob", `${parent}:${path}`])] as const,
            ),
        ),
      ),
    async send(staged, paths) {
      const ids = (
        await run(
          ["hash-object", "-w", "--no-filters", "--stdin-paths"],
          paths.map((path) => `${join(staged, path)}\n`).join(""),
        )
      ).split("\n");
      await updateIndex(paths.map((path, index) => `100644 ${ids[index]}\t${path}`));
    },
    remove: async (paths) =>
      void (await updateIndex(paths.map((path) => `0 ${"0".repeat(parent?.length ?? 40)}\t${path}`))),
    async commit(message) {
      const tree = await run(["write-tree"]);
      if (parent && tree === (await run(["rev-parse", `${parent}^{tree}`]))) return;
      const commit = await run(["commit-tree", ...(parent ? ["-p", parent] : []), tree], message);
      await run(["push", "--quiet", "--", courier.to, `${commit}:${reference}`]);
    },
  };
}
