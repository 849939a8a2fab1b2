import { readFileSync } from "node:fs";
import { join } from "node:path";
import { encodePath, type Project } from "../../builder/project/Project.js";
import { inScratchFolder } from "../../engine/cleanUp.js";
import { SetupError } from "../../engine/errors.js";
import { buildParts } from "../build.js";
import { openProject } from "../context/openProject.js";
import type { BuildOptions, BuildResult } from "../options.js";
import { guardOutput } from "../output/guard.js";
import { filesOf, type Parts } from "../output/manifest.js";
import { versionsFile } from "../theme/page.js";
import { archiveName, claimArchive, folderIn, writeArchive } from "./archive.js";
import { type BrokenLink, brokenLinks } from "./checkLinks.js";
import { losses } from "./losses.js";
import { inFolder, publishedName, readPublished } from "./manifest.js";
import { openTarget } from "./openTarget.js";
import { entranceOf, isSelected, lastingParts, partsOf, reachableParts, renderedPages } from "./parts.js";
import { releaseFolders, type Site } from "./stage.js";
import { Transfer } from "./Transfer.js";

export interface PublishOptions extends BuildOptions {
  to: string;
  version?: string;
  aliases?: readonly string[];
  baseUrl?: string;
  dryRun?: boolean;
  strict?: boolean;
  /** Publish although the live site has something that this build lacks. */
  allowIncomplete?: boolean;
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

function hasFaults({ diagnostics }: BuildResult, { strict }: PublishOptions): boolean {
  return diagnostics.some(({ severity }) => strict || severity === "error");
}

function only(parts: Parts, isWanted: (key: string) => boolean): Parts {
  return Object.fromEntries(Object.entries(parts).filter(([key]) => isWanted(key)));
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
  const { version, out } = options;
  const baseUrl = (options.baseUrl ?? project.config.publish?.baseUrl)?.replace(/\/?$/, "/");
  const target = await openTarget(options.to, project, options, scratch);
  const first = await target.survey([publishedName]);
  const before = readPublished(first);
  const folders = releaseFolders(before, version, options.aliases);
  const [own = ""] = folders;

  const lasting = lastingParts(partsOf(before.releases[own], project), project, options);
  const isAskedFor = (key: string): boolean => {
    const publication = lasting[key]?.publication;
    return publication !== undefined && isSelected(publication, project, options);
  };
  const others = only(lasting, (key) => !isAskedFor(key));
  const entrances = Object.values(others).flatMap(({ publication }) =>
    publication ? inFolder(own, entranceOf(publication)) : [],
  );
  const standing = reachableParts(others, own, entrances.length ? await target.survey(entrances) : first);
  const deployment =
    baseUrl || version ? { version, baseUrl: baseUrl && baseUrl + encodePath(inFolder(own, "")) } : undefined;
  const { result: build, made, parts } = await buildParts(project, { ...options, deployment, standing });
  if (hasFaults(build, options)) return { build };

  // The dashboard stays only if the build let it stand.
  const kept = only(
    { ...lasting, ...standing },
    (key) => !made[key] && (key !== "translations" || key in parts),
  );
  const next = { ...only(kept, (key) => !isAskedFor(key)), ...made };
  const lost = folders.flatMap((folder) =>
    losses(partsOf(before.releases[folder], project), next, project, options.music).map((line) =>
      inFolder(folder, line),
    ),
  );
  if (lost.length && !options.allowIncomplete) return { build, lost };

  const site: Site = { project, folder: out, made, kept, baseUrl, version, folders };
  const transfer = await Transfer.prepare(target, site, before, scratch, options.force);
  const built = new Set(filesOf(made));
  const broken = (await transfer.brokenLinks()).map((link) => {
    const page = link.page.slice(inFolder(own, "").length);
    return built.has(page) ? { ...link, page, isLive: false } : { ...link, isLive: true };
  });
  if (broken.length) return { build, broken };
  if (!options.dryRun) await transfer.carryOut();
  const { write, clear, remove, notes } = transfer.plan;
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
