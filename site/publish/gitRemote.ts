import { appendFileSync, existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { SetupError } from "../../engine/errors.js";
import { git } from "../../translations/git.js";

/** A repository of our own that reaches a remote as the user's does. */
export interface Courier {
  run(flags: readonly string[], input?: string): Promise<Buffer>;
  /** Where the branch is read, and where it is pushed. */
  from: string;
  to: string;
  hasBranch: boolean;
}

/** The settings that say how to reach a remote and who is asking, as opposed to what a repository holds. */
const reaching =
  /^(?:(?:http|credential|url|ssh|protocol|user|author|committer)\.|core\.(?:sshcommand|askpass|gitproxy)$|push\.pushoption$|remote\..*\.(?:url|pushurl|proxy|proxyauthmethod|receivepack|uploadpack|vcs)$)/;

async function answerOf(asking: Promise<Buffer>): Promise<string> {
  return (await asking.then(String, () => "")).trim();
}

/** Each is a key, and after a line break its value. */
async function settingsOf(run: Courier["run"]): Promise<string[]> {
  return String(await run(["config", "--list", "-z"])).split("\0");
}

function asConfig(setting: string): string {
  const quoted = (text: string): string => `"${text.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`;
  const [, section, subsection, key, value] =
    /^([^.]+)(?:\.([^\n]*))?\.([^.\n]+)(?:\n(.*))?$/s.exec(setting) ?? [];
  return `[${section}${subsection === undefined ? "" : ` ${quoted(subsection)}`}]\n${key}${value === undefined ? "" : ` = ${quoted(value)}`}\n`;
}

/** `settings` are those that the user's repository sees. What ours sees anyway is not repeated: a header would be sent twice. */
async function createRepository(
  path: string,
  format: string,
  folder: string,
  settings: readonly string[],
): Promise<Courier["run"]> {
  const env = { GIT_DIR: path, GIT_WORK_TREE: undefined, GIT_DEFAULT_HASH: format };
  const run: Courier["run"] = (flags, input) => git(folder, flags, { input, env });
  await run(["init", "--bare", "--quiet", "--template="]);
  const seen = await settingsOf(run);
  const own = settings.filter((setting) => {
    const index = seen.indexOf(setting);
    if (index >= 0) seen.splice(index, 1);
    return index < 0 && reaching.test(setting.split("\n")[0] ?? "");
  });
  const fallbacks = ["user.name\nPartbook", "user.email\npartbook@localhost"].filter(
    (fallback) => !settings.some((setting) => setting.split("\n")[0] === fallback.split("\n")[0]),
  );
  // The branch's names count as they are, also where the scratch folder's disk ignores case.
  const lines = [...own, ...fallbacks, "core.ignorecase\nfalse"].map(asConfig);
  appendFileSync(join(path, "config"), lines.join(""));
  return run;
}

/** An empty remote shows its kind of hash only by turning down the other. */
async function refusesSha1(run: Courier["run"], to: string, reference: string): Promise<boolean> {
  const commit = await answerOf(run(["commit-tree", await answerOf(run(["mktree"]))], "Trial\n"));
  return run(["push", "--dry-run", "--no-verify", "--", to, `${commit}:${reference}`]).then(
    () => false,
    (error) => error instanceof SetupError && error.message.includes("hash algorithm"),
  );
}

/** `remote` is the name of one of the project's remotes, a path or a URL. */
export async function openCourier(
  remote: string,
  reference: string,
  project: { root: string; isSandboxed: boolean },
  scratch: string,
): Promise<Courier> {
  const ask = (...flags: string[]): Promise<string> => answerOf(git(project.root, flags));
  const pushUrl = await ask("remote", "get-url", "--push", "--", remote);
  const to = !pushUrl && existsSync(remote) ? resolve(remote) : remote;
  const from = pushUrl === (await ask("remote", "get-url", "--", remote)) ? to : pushUrl;
  // A stranger's tree may come with a repository, whose settings name programs. Naming its remote vouches for it.
  const usesProject = pushUrl !== "" || !project.isSandboxed;
  // Relative paths in the settings start at the top of the work tree.
  const folder = usesProject ? (await ask("rev-parse", "--show-toplevel")) || project.root : scratch;
  const settings = await settingsOf((flags) => git(folder, flags));
  const create = (format: string): Promise<Courier["run"]> =>
    createRepository(join(scratch, format), format, folder, settings);

  const run = await create("sha1");
  const branches = String(await run(["ls-remote", "--heads", "--", from]))
    .split("\n")
    .filter(Boolean)
    .map((line) => line.split("\t"));
  const isSha256 = branches[0] ? branches[0][0]?.length === 64 : await refusesSha1(run, to, reference);
  return {
    run: isSha256 ? await create("sha256") : run,
    from,
    to,
    hasBranch: branches.some(([, name]) => name === reference),
  };
}
