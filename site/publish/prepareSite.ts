import { encodePath, type Project } from "../../builder/project/Project.js";
import { buildParts } from "../build.js";
import type { OwnOptions } from "../context/Build.js";
import type { BuildResult } from "../options.js";
import type { Parts } from "../output/manifest.js";
import type { Survey } from "../output/ownership.js";
import { losses } from "./losses.js";
import { inFolder, type Published } from "./manifest.js";
import { entranceOf, isSelected, lastingParts, partsOf, reachableParts } from "./parts.js";
import type { Site } from "./stage.js";
import type { Target } from "./Target.js";

/** The target before this run, and where the run's version goes there. */
export interface Live {
  target: Target;
  survey: Survey;
  before: Published;
  baseUrl?: string;
  version?: string;
  /** The version's folder, and then those of its aliases. */
  folders: readonly string[];
}

export interface Prepared {
  result: BuildResult;
  site: Site;
  /** What readers would lose. */
  lost: string[];
}

function only(parts: Parts, isWanted: (key: string) => boolean): Parts {
  return Object.fromEntries(Object.entries(parts).filter(([key]) => isWanted(key)));
}

/** Builds what is selected of the site that stands in `folders`, beside its live parts that stay. */
export async function prepareSite(
  project: Project,
  options: OwnOptions & { out: string },
  { target, survey, before, baseUrl, version }: Live,
  folders: readonly string[],
): Promise<Prepared> {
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
  const standing = reachableParts(others, own, entrances.length ? await target.survey(entrances) : survey);
  const deployment =
    baseUrl || version
      ? { version, baseUrl: baseUrl && baseUrl + encodePath(inFolder(own, "")), ...options.deployment }
      : undefined;
  const { result, made, parts } = await buildParts(project, { ...options, deployment, standing });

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
  const redirects = project.config.publish?.redirects;
  return { result, site: { folder: options.out, made, kept, folders, redirects }, lost };
}
