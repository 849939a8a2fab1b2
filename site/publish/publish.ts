import { existsSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { findProject } from "../../builder/project/findProject.js";
import { encodePath, type Project } from "../../builder/project/Project.js";
import { isWithin } from "../../builder/project/Sources.js";
import { digest } from "../../engine/cache/files.js";
import { inScratchFolder } from "../../engine/cleanUp.js";
import { SetupError } from "../../engine/errors.js";
import { buildProject } from "../Builder.js";
import type { BuildOptions, BuildResult } from "../options.js";
import { guardOutput } from "../output/guard.js";
import type { Manifest } from "../output/manifest.js";
import { Output } from "../output/Output.js";
import { versionsFile } from "../theme/page.js";
import { type BrokenLink, brokenLinks } from "./checkLinks.js";
import { gitTarget } from "./gitTarget.js";
import { allFiles, inFolder, type Published, parsePublished, publishedName } from "./manifest.js";
import { releaseFolder, renderedPages, type Site, Stage } from "./stage.js";
import { folderTarget, rsyncTarget, type Target, writeArchive } from "./targets.js";

export interface PublishOptions extends BuildOptions {
  to: string;
  version?: string;
  aliases?: readonly string[];
  baseUrl?: string;
  dryRun?: boolean;
  strict?: boolean;
}

export interface Transfer {
  sent: string[];
  removed: string[];
  unchanged: number;
  /** Files at the target's root that are somebody else's, and stay. */
  kept: string[];
}

export interface PublishResult {
  build: BuildResult;
  broken: BrokenLink[];
  /** Absent if the site was refused. */
  transfer?: Transfer;
}

const archiveName = /\.(?:tar\.gz|tgz)$/;

/** A server's owner may well have their own. */
const courtesyFiles = ["index.html", "404.html", ".htaccess", "sitemap.xml", ".nojekyll"];

function openTarget(
  to: string,
  project: Project,
  out: string,
  scratch: string,
  isSandboxed = false,
): Promise<Target> | Target {
  const [, remote, branch = "gh-pages"] =
    /^git:(?!\/\/)(.+?)(?:#(.*))?$/.exec(to) ??
    /^(.+\.git\/?)(?:#(.*))?$/.exec(to) ??
    /^(.+)#(.*)$/.exec(to) ??
    [];
  if (remote) return gitTarget(remote, branch, { root: project.root, isSandboxed }, scratch);
  if (/^[^/]{2,}:/.test(to)) return rsyncTarget(to.replace(/^rsync:(?!\/\/)/, ""));
  const folder = resolve(to);
  guardOutput(to, project, { sandbox: isSandboxed });
  if (isWithin(folder, out) || isWithin(out, folder))
    throw new SetupError(`cannot publish to ${to}: the site is built there; choose another --out`);
  return folderTarget(folder);
}

/** While a run is under way, the manifest owns both sites' files, and trusts none that may be changing. */
function meanwhile(before: Published, next: Published, sent: ReadonlySet<string>): Published {
  const releases = { ...before.releases };
  for (const [folder, { files, aliasOf }] of Object.entries(next.releases)) {
    const doubtful = Object.keys(files).filter((path) => sent.has(inFolder(folder, path)));
    releases[folder] = {
      aliasOf,
      ...releases[folder],
      files: { ...releases[folder]?.files, ...Object.fromEntries(doubtful.map((path) => [path, ""])) },
    };
  }
  return { version: 1, releases };
}

/** What pages use goes first, then new pages, then those that may link to them; nothing is removed before the end. */
function inOrder(sent: readonly string[], known: ReadonlyMap<string, string>): string[][] {
  const turn = (path: string): number =>
    /\.html$|(?:pagefind-entry\.json|indexes\.js|terms\.js|versions\.js)$/.test(path)
      ? known.get(path)
        ? 2
        : 1
      : 0;
  return [0, 1, 2].map((own) => sent.filter((path) => turn(path) === own));
}

async function transfer(target: Target, site: Site, staged: string, dryRun: boolean): Promise<Transfer> {
  const found = await target.fetch([publishedName, ...courtesyFiles]);
  const before = parsePublished(found.get(publishedName)?.toString(), target.name);
  const known = allFiles(before);
  const stage = new Stage(staged, site, before);
  stage.addSite();
  const root = stage.next.releases[""]?.files ?? {};
  const kept = courtesyFiles.filter(
    (path) =>
      path in root && found.has(path) && !known.has(path) && digest(found.get(path) as Buffer) !== root[path],
  );
  for (const path of kept) delete root[path];

  const wanted = allFiles(stage.next);
  const ours = [...wanted].filter(([path]) => existsSync(join(staged, path)));
  const sent = ours
    .filter(([path, own]) => known.get(path) !== own || (target.digestOf?.(path) ?? own) !== own)
    .map(([path]) => path);
  const removed = [...known.keys()].filter((path) => !wanted.has(path));
  const sendManifest = (published: Published): Promise<void> => {
    writeFileSync(join(staged, publishedName), `${JSON.stringify(published)}\n`);
    return target.send(staged, [publishedName]);
  };
  if (
    !dryRun &&
    (sent.length > 0 || removed.length > 0 || JSON.stringify(before) !== JSON.stringify(stage.next))
  ) {
    await sendManifest(meanwhile(before, stage.next, new Set(sent)));
    for (const paths of inOrder(sent, known)) await target.send(staged, paths);
    await target.remove(removed);
    await sendManifest(stage.next);
    await target.commit?.(`Publish ${site.version ?? "the manuals"}\n`);
  }
  return { sent, removed, unchanged: ours.length - sent.length, kept };
}

async function pack(file: string, site: Site, staged: string, dryRun: boolean): Promise<Transfer> {
  const stage = new Stage(staged, site, { version: 1, releases: {} });
  stage.addPlain(basename(file).replace(archiveName, "") || "manuals");
  const sent = [...allFiles(stage.next).keys()];
  if (!dryRun) await writeArchive(file, staged, sent);
  return { sent, removed: [], unchanged: 0, kept: [] };
}

function checkNames({ version, aliases = [], baseUrl }: PublishOptions): void {
  const wrong = [...(version === undefined ? [] : [version]), ...aliases].find(
    (name) => !/^\w[\w.+-]*$/.test(name) || name === versionsFile,
  );
  if (wrong !== undefined)
    throw new SetupError(`"${wrong}" cannot name a version's folder: use letters, digits, dots and hyphens`);
  if (aliases.length > 0 && !version) throw new SetupError("--alias needs --site-version");
  if (baseUrl !== undefined && !(/^https?:\/\//.test(baseUrl) && URL.canParse(baseUrl)))
    throw new SetupError(`--base-url needs an address such as https://example.org/, not "${baseUrl}"`);
}

/** Builds the site, checks its links, and sends what the target lacks. */
export async function publish(options: PublishOptions): Promise<PublishResult> {
  checkNames(options);
  const project = await findProject(options.path ?? ".");
  const isArchive = archiveName.test(options.to);
  const out = resolve(options.out ?? "out");
  const baseUrl = isArchive
    ? undefined
    : (options.baseUrl ?? project.config.publish?.baseUrl)?.replace(/\/?$/, "/");
  const version = isArchive ? undefined : options.version;
  return inScratchFolder(async (scratch) => {
    const target = isArchive
      ? undefined
      : await openTarget(options.to, project, out, scratch, options.sandbox);
    const deployment =
      baseUrl || version
        ? { version, baseUrl: baseUrl && baseUrl + encodePath(inFolder(releaseFolder(version), "")) }
        : undefined;
    const build = await buildProject(project, { ...options, deployment, isExclusive: true });
    const manifest: Manifest = { version: 1, parts: new Output(out, {}).parts };
    const broken = brokenLinks(out, renderedPages(manifest), version ? [`../${versionsFile}`] : []);
    if (broken.length > 0 || build.diagnostics.some(({ severity }) => options.strict || severity === "error"))
      return { build, broken };
    const site: Site = { project, folder: out, manifest, baseUrl, version, aliases: options.aliases ?? [] };
    const [staged, dryRun] = [join(scratch, "site"), options.dryRun ?? false];
    return {
      build,
      broken,
      transfer: await (target
        ? transfer(target, site, staged, dryRun)
        : pack(options.to, site, staged, dryRun)),
    };
  });
}
