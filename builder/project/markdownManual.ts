import { basename, dirname, extname, join, resolve } from "node:path";
import { isWithin } from "../../engine/source/searchPath.js";
import { nameWithin, slashedWay } from "../document/paths.js";
import type { Root } from "../document/tree.js";
import { type MarkdownOptions, markdownToTree } from "../markdown/markdownToTree.js";
import { isFolder } from "./findProject.js";
import type { Edition, Project } from "./Project.js";
import type { Sources } from "./Sources.js";

/** The index comes first, then the files in the order that it links to them, then the rest by name. */
export function markdownFiles(path: string, sources: Sources): { index?: string; chapters: string[] } {
  if (!isFolder(path)) return { index: path, chapters: [] };
  const below = (folder: string): string[] =>
    sources
      .list(folder)
      .filter((name) => !/^[.#_]|^node_modules$/.test(name))
      .map((name) => join(folder, name))
      .flatMap((one) =>
        one.endsWith(".md")
          ? [one]
          : isFolder(one) && slashedWay(path, one).split("/").length < 4
            ? below(one)
            : [],
      );
  const all = below(path);
  const index = ["index.md", "README.md"].map((name) => join(path, name)).find((one) => all.includes(one));
  const links = index
    ? [...sources.read(index).text.matchAll(/\]\(<?([^)#>]+\.md)/g)].map(([, url = ""]) =>
        resolve(path, url.replaceAll("%20", " ")),
      )
    : [];
  const linked = links.flatMap((link) => all.find((one) => one.normalize() === link.normalize()) ?? []);
  return { index, chapters: [...new Set([...linked, ...all])].filter((one) => one !== index) };
}

export function readMarkdownManual(
  project: Project,
  edition: Edition,
  sources: Sources,
  options: Pick<MarkdownOptions, "files" | "language" | "onMusic">,
): Root {
  const { index, chapters } = markdownFiles(edition.path, sources);
  const manualAt: MarkdownOptions["manualAt"] = (path) => {
    const owner = [edition, ...project.editions].find((one) => isWithin(path, one.path));
    if (!owner) return undefined;
    return {
      manual: owner.manual === edition.manual ? undefined : owner.manual,
      file: nameWithin(owner.path, path),
    };
  };
  const folder = isFolder(edition.path) ? edition.path : dirname(edition.path);
  return markdownToTree(
    index === undefined ? undefined : sources.read(index),
    chapters.map((path) => sources.read(path)),
    {
      ...options,
      name: basename(edition.path, extname(edition.path)),
      folder,
      lilypondFences: project.config.lilypondFences,
      manualAt,
      report: sources.report,
    },
  );
}
