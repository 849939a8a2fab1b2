/** Which of a published site's files belong to which manual, so that one can be replaced and the rest left. */
import { load } from "cheerio/slim";
import type { Project } from "../../builder/project/Project.js";
import { chosenFormats, formatNames, formats } from "../formats/table.js";
import type { BuildOptions } from "../options.js";
import { isGone, type Part, type Parts, type Publication, partKey, suffixOf } from "../output/manifest.js";
import { hasFile, type Survey } from "../output/ownership.js";
import { searchFolder } from "../search/searchFolder.js";
import { inFolder, type Release, serverFiles } from "./manifest.js";

export type Selection = Pick<BuildOptions, "manuals" | "languages" | "formats">;

export function entranceOf(publication: Publication): string {
  return formats[publication.format].path(publication);
}

/** The pages that Partbook rendered, as opposed to those that it copied. */
export function renderedPages(parts: Parts): string[] {
  const isOwn = (path: string, { isFront, manual }: Publication): boolean =>
    isFront ? !path.includes("/") : path.startsWith(manual);
  const pages = Object.values(parts).flatMap(({ publication, files }) =>
    files.filter((path) => path.endsWith(".html") && (!publication || isOwn(path, publication))),
  );
  return [...new Set(pages)];
}

function isOwnFile(publication: Publication, path: string): boolean {
  if (publication.format !== "split") return path === entranceOf(publication);
  const isPage = path.startsWith(`${publication.manual}/`) && path.endsWith(".html");
  return isPage ? suffixOf(path) === publication.suffix : path.startsWith(`${searchFolder(publication)}/`);
}

/** The first release stored no parts. Pages show by their names whose they are; a picture may be anybody's. */
function inferParts({ files, redirects = {} }: Release, project: Project): Parts {
  const rest = new Set(
    Object.keys(files).filter((path) => !(path in redirects) && !serverFiles.includes(path)),
  );
  const take = (isOwn: (path: string) => boolean): string[] =>
    [...rest].filter((path) => isOwn(path) && rest.delete(path));
  take((path) => path.startsWith("theme/"));
  const parts: Parts = {};
  for (const { manual, language, suffix, isTestSuite } of project.editions) {
    for (const format of formatNames) {
      const publication = {
        manual,
        language,
        suffix,
        isTestSuite,
        format,
        title: "",
        ofTree: project.isTree,
      };
      if (rest.has(entranceOf(publication)))
        parts[partKey(publication, format)] = {
          publication,
          files: take((path) => isOwnFile(publication, path)),
        };
    }
  }
  const dashboard = take((path) => /^translations\.html$|^translation-diffs\//.test(path));
  const shared = [...rest].filter(
    (path) => !path.startsWith("search/") && !/^[^/]+\.(?:html|pdf)$|^(?!misc\/).*\.html$/.test(path),
  );
  for (const part of Object.values(parts))
    if (part.publication && formats[part.publication.format].isWeb) part.files.push(...shared);
  if (dashboard.length) parts.translations = { files: dashboard };
  return { ...parts, others: { files: [...rest] } };
}

export function partsOf(release: Release | undefined, project: Project): Parts {
  return release ? (release.parts ?? inferParts(release, project)) : {};
}

export function isSelected(publication: Publication, { single }: Project, selection: Selection): boolean {
  const { manuals, languages, formats: chosen } = selection;
  const isEdition = single
    ? publication.manual === single.manual && publication.suffix === ""
    : (manuals?.includes(publication.manual) ?? true) && (languages?.includes(publication.language) ?? true);
  return isEdition && chosenFormats(chosen).includes(publication.format);
}

/** The live parts that stay unless the build replaces them. One whose source is gone goes if the selection covers it. */
export function lastingParts(live: Parts, project: Project, selection: Selection): Parts {
  const coversAll = !project.single && !selection.manuals && !selection.languages;
  const lasts = (key: string, { publication }: Part): boolean =>
    publication
      ? !(isGone(publication, project) && isSelected(publication, project, selection))
      : key === "translations" || (key !== "site" && !coversAll);
  return Object.fromEntries(Object.entries(live).filter(([key, part]) => lasts(key, part)));
}

/** The parts that pages may link to: those whose entrance is still there. An inferred part gets its title from it. */
export function reachableParts(parts: Parts, folder: string, survey: Survey): Parts {
  const reachable = Object.entries(parts).flatMap(([key, part]): [string, Part][] => {
    if (part.isUnfinished) return [];
    if (!part.publication) return [[key, part]];
    const entrance = inFolder(folder, entranceOf(part.publication));
    if (!hasFile(survey, entrance)) return [];
    const { title, format, manual } = part.publication;
    const shown =
      title ||
      (!formats[format].isWeb
        ? ""
        : load(String(survey.read(entrance)))("title")
            .first()
            .text());
    return [[key, { ...part, publication: { ...part.publication, title: shown || manual } }]];
  });
  return Object.fromEntries(reachable);
}
