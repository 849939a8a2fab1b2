/** `publish --website`: all that a project's own website has, at the same addresses. */
import { join, posix, relative } from "node:path";
import type { Project, WholeSite } from "../../builder/project/Project.js";
import { errorMessage, SetupError } from "../../engine/errors.js";
import { isFile } from "../../engine/source/searchPath.js";
import type { OwnOptions } from "../context/Build.js";
import { Machine } from "../context/Machine.js";
import { formats } from "../formats/table.js";
import type { Parts } from "../output/manifest.js";
import { inFolder } from "./manifest.js";
import { entranceOf } from "./parts.js";
import { type Live, type Prepared, prepareSite } from "./prepareSite.js";
import { sectionsOf, treeFile } from "./sections.js";
import { type Adopted, adoptRules } from "./serverRules.js";
import { versionsOf } from "./stage.js";

export function wholeSiteOf({ preset, single, root }: Project): WholeSite {
  if (preset && !single) return preset.wholeSite();
  throw new SetupError(`--website needs a whole checkout of LilyPond, and ${root} is none`);
}

/**
 * By its address on the project's own website, the way from `folder` to the entrance of each manual that the target
 * has. `standing` are the parts in the version's inner folders. A language that lacks a manual gets the original.
 */
function localCopies(
  project: Project,
  standing: ReadonlyMap<string, Parts>,
  release: string,
  folder: string,
): Record<string, string> {
  const suffixes = [...new Set(project.editions.map(({ suffix }) => suffix))];
  const pairs = [...standing].flatMap(([inner, parts]) =>
    Object.values(parts)
      .flatMap(({ publication }) => publication ?? [])
      .sort((a, b) => a.suffix.length - b.suffix.length)
      .flatMap((publication) =>
        (publication.suffix ? [publication.suffix] : suffixes).map((suffix) => [
          new URL(
            `../${inner}/${formats[publication.format].path({ ...publication, suffix })}`,
            project.preset?.website,
          ).href,
          posix.relative(`/${folder}`, `/${release}/${inFolder(inner, entranceOf(publication))}`),
        ]),
      ),
  );
  return Object.fromEntries(pairs.sort(([a = ""], [b = ""]) => (a < b ? -1 : Number(a > b))));
}

export async function prepareWebsite(
  project: Project,
  whole: WholeSite,
  options: OwnOptions & { out: string },
  live: Live,
): Promise<Prepared[]> {
  const [release = ""] = live.folders;
  const { releases } = live.before;
  const plain = [...live.folders, ""].find((folder) =>
    Object.values(releases[folder]?.parts ?? {}).some(
      ({ publication }) => publication && !publication.isFront && formats[publication.format].isWeb,
    ),
  );
  if (plain !== undefined)
    throw new SetupError(
      `${live.target.name} has manuals in ${plain || "its root"} that were published without --website; choose another target or --site-version`,
    );
  new Machine(project, options).requireNewEnough();
  const standing = new Map(
    Object.entries(releases).flatMap(([folder, { parts = {} }]) =>
      folder.startsWith(`${release}/`) ? [[folder.slice(release.length + 1), parts]] : [],
    ),
  );
  const all: Prepared[] = [];
  for (const { project: own, inner, extras, warnings = [], ...section } of sectionsOf(
    project,
    whole,
    options,
    release,
  )) {
    const folders = inner === undefined ? [""] : live.folders.map((folder) => posix.join(folder, inner));
    const isManuals = own === project;
    const others = new Map([...standing].filter(([name]) => name !== inner));
    const deployment = {
      ...(isManuals ? { inner } : { version: undefined }),
      localCopies: own.preset && localCopies(project, others, release, folders[0] ?? ""),
      icon: extras?.has("favicon.ico") ? "favicon.ico" : undefined,
    };
    const out = join(options.out, inner === undefined ? "website" : inner || "top");
    const prepared = await prepareSite(
      own,
      { ...options, ...section.options, out, deployment },
      live,
      folders,
    );
    const { site, result } = prepared;
    for (const diagnostic of warnings) options.onEvent?.({ kind: "diagnostic", diagnostic });
    result.diagnostics.push(...warnings);
    if (inner) standing.set(inner, { ...site.kept, ...site.made });
    all.push({ ...prepared, site: { ...site, extras, redirects: isManuals ? site.redirects : undefined } });
  }
  return all;
}

export function serverRulesOf(project: Project, whole: WholeSite, options: OwnOptions, live: Live): Adopted {
  const name = relative(project.root, whole.serverRules).replaceAll("\\", "/");
  const bytes = treeFile(project, whole.serverRules, options);
  const obstacle = options.sandbox
    ? "--sandbox takes no rules from the tree"
    : live.baseUrl && new URL(live.baseUrl).pathname !== "/" && "they need the website at the server's root";
  if (!isFile(whole.serverRules)) return { lines: [], notes: [] };
  if (obstacle || bytes instanceof Error)
    return {
      lines: [],
      notes: [`.htaccess lacks the redirects of ${name}: ${obstacle || errorMessage(bytes)}`],
    };
  const version = live.version ?? whole.version;
  const entrance = `/${live.folders[0]}/${whole.manualsFolder}/index.html`;
  return adoptRules(bytes.toString(), name, {
    versions: [version, ...versionsOf(live.before)],
    version,
    entrance,
  });
}
