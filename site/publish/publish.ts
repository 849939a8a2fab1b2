import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import type { Project } from "../../builder/project/Project.js";
import { inScratchFolder } from "../../engine/cleanUp.js";
import { SetupError } from "../../engine/errors.js";
import { buildParts } from "../build.js";
import { openProject } from "../context/openProject.js";
import type { BuildOptions, BuildResult } from "../options.js";
import { guardOutput } from "../output/guard.js";
import { filesOf } from "../output/manifest.js";
import { versionsFile } from "../theme/page.js";
import { archiveName, claimArchive, folderIn, writeArchive } from "./archive.js";
import { type BrokenLink, brokenLinks } from "./checkLinks.js";
import { losses } from "./losses.js";
import { inFolder, publishedName, readPublished } from "./manifest.js";
import { openTarget } from "./openTarget.js";
import { partsOf, renderedPages } from "./parts.js";
import { prepareSite } from "./prepareSite.js";
import { releaseFolders } from "./stage.js";
import { Transfer } from "./Transfer.js";
import { prepareWebsite, serverRulesOf, wholeSiteOf } from "./website.js";

export interface PublishOptions extends BuildOptions {
  to: string;
  version?: string;
  aliases?: readonly string[];
  baseUrl?: string;
  dryRun?: boolean;
  strict?: boolean;
  /** Publish although the live site has something that this build lacks. */
  allowIncomplete?: boolean;
  /** Publish all that the project's own website has, in its layout. */
  website?: boolean;
}

/** Without `changes`, the site was refused: for its broken links, for what would be lost, or else for the build's faults. */
export interface PublishResult {
  build: BuildResult;
  /** A live page is named from the target's root, and any other from the output folder. */
  broken?: (BrokenLink & { isLive: boolean })[];
  lost?: string[];
  changes?: { sent: string[]; removed: string[]; unchanged: number; notes: string[] };
}

type Checked = PublishOptions & { out: string };

function checkNames({ to, version, aliases = [], baseUrl, website }: PublishOptions): void {
  const wrong = [...(version === undefined ? [] : [version]), ...aliases].find(
    (name) => !/^\w[\w.+-]*$/.test(name) || name === versionsFile,
  );
  if (wrong !== undefined)
    throw new SetupError(`"${wrong}" cannot name a version's folder: use letters, digits, dots and hyphens`);
  if (aliases.length > 0 && !version && !website) throw new SetupError("--alias needs --site-version");
  if (website && archiveName.test(to))
    throw new SetupError("--website needs a server, so it makes no archive");
  if (baseUrl !== undefined && !(/^https?:\/\//.test(baseUrl) && URL.canParse(baseUrl)))
    throw new SetupError(`--base-url needs an address such as https://example.org/, not "${baseUrl}"`);
}

function hasFaults({ diagnostics }: BuildResult, { strict }: PublishOptions): boolean {
  return diagnostics.some(({ severity }) => strict || severity === "error");
}

function combined(results: readonly BuildResult[]): BuildResult {
  const sum = <Counts extends Record<string, number>>(all: Counts[]): Counts =>
    all.reduce(
      (total, one) =>
        Object.fromEntries(
          Object.entries(total).map(([key, count]) => [key, count + (one[key] ?? 0)]),
        ) as Counts,
    );
  const diagnostics = results.flatMap((result) =>
    result.diagnostics.map((one) => [JSON.stringify(one), one] as const),
  );
  return {
    examples: sum(results.map(({ examples }) => examples)),
    diagnostics: [...new Map(diagnostics).values()],
    files: sum(results.map(({ files }) => files)),
  };
}

/** An archive is replaced as a whole. */
async function pack(project: Project, options: Checked): Promise<PublishResult> {
  const { to, out } = options;
  const packed = partsOf(await claimArchive(to, project, options), project);
  const { result: build, made } = await buildParts(project, { ...options, standing: {} });
  if (hasFaults(build, options)) return { build };
  const files = filesOf(made).sort();
  const broken = brokenLinks(renderedPages(made), files, (page) => readFileSync(join(out, page)));
  if (broken.length) return { build, broken: broken.map((link) => ({ ...link, isLive: false })) };
  const lost = options.allowIncomplete ? [] : losses(packed, made, project, options.music);
  if (lost.length) return { build, lost };
  if (!options.dryRun) await writeArchive(to, out, files);
  const sent = files.map((path) => inFolder(folderIn(to), path));
  return { build, changes: { sent, removed: [], unchanged: 0, notes: [] } };
}

async function update(project: Project, options: Checked, scratch: string): Promise<PublishResult> {
  const whole = options.website ? wholeSiteOf(project) : undefined;
  const { version = whole?.version } = options;
  const baseUrl = (options.baseUrl ?? project.config.publish?.baseUrl)?.replace(/\/?$/, "/");
  const target = await openTarget(options.to, project, options, scratch);
  const survey = await target.survey([publishedName]);
  const before = readPublished(survey);
  const live = {
    target,
    survey,
    before,
    version,
    baseUrl,
    folders: releaseFolders(before, version, options.aliases),
  };
  const prepared = whole
    ? await prepareWebsite(project, whole, options, live)
    : [await prepareSite(project, options, live, live.folders)];
  const build = combined(prepared.map(({ result }) => result));
  if (hasFaults(build, options)) return { build };
  const lost = prepared.flatMap((one) => one.lost);
  if (lost.length && !options.allowIncomplete) return { build, lost };

  const sites = prepared.map(({ site }) => site);
  const rules = whole && serverRulesOf(project, whole, options, live);
  const publishing = { project, sites, baseUrl, version, serverRules: rules?.lines };
  const transfer = await Transfer.prepare(target, publishing, before, scratch, options.force);
  const built = new Map(
    sites.flatMap(({ made, folder, folders: [own = ""] }) =>
      filesOf(made).map((path) => [inFolder(own, path), relative(options.out, join(folder, path))]),
    ),
  );
  const broken = (await transfer.brokenLinks()).map((link) => ({
    ...link,
    page: built.get(link.page) ?? link.page,
    isLive: !built.has(link.page),
  }));
  if (broken.length) return { build, broken };
  if (!options.dryRun) await transfer.carryOut();
  const { write, clear, remove } = transfer.plan;
  const notes = [...transfer.plan.notes, ...(rules?.notes ?? [])];
  return {
    build,
    changes: { sent: write, removed: [...clear, ...remove], unchanged: transfer.unchanged, notes },
  };
}

/** Builds what is selected, checks the site as it will then stand, and sends what the target lacks. */
export async function publish(given: PublishOptions): Promise<PublishResult> {
  checkNames(given);
  const project = await openProject(given);
  const options = { ...given, out: guardOutput(given.out ?? "out", project, given) };
  if (archiveName.test(options.to)) return pack(project, options);
  return inScratchFolder((scratch) => update(project, options, scratch));
}
