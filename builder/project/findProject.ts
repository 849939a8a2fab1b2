import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { SetupError } from "../../engine/errors.js";
import type { Importer } from "../../engine/lilypond/importers.js";
import { namesIn } from "../../engine/source/searchPath.js";
import { isPage } from "../document/fileNames.js";
import { lilypondScheme } from "../document/lilypondScheme.js";
import { markdownScheme } from "../document/markdownScheme.js";
import { didYouMean } from "../document/suggestions.js";
import { texinfoScheme, type UrlScheme } from "../document/urlScheme.js";
import type { Config } from "./configSchema.js";
import { suiteEdition } from "./layouts/documentationTree.js";
import { isFolder } from "./layouts/Layout.js";
import { findSingle } from "./layouts/single.js";
import { findSong } from "./layouts/songbook.js";
import { layouts } from "./layouts/table.js";
import { toolsAt } from "./markdown/tools.js";
import type { Edition, Project } from "./Project.js";

export { languageFolders } from "./layouts/documentationTree.js";
export { isFolder };

const manualName = /\.(?:i?tely|i?texi|texinfo|txi|md|markdown)$/i;

/** A folder of tests by itself. Paths in the configuration start at `root`. */
export function suiteProject(
  folder: string,
  config: Config,
  title?: string,
  importer?: Importer,
  root = folder,
): Project {
  const single = suiteEdition("collated-files", folder, "en", title, importer);
  return {
    root,
    folder,
    config: { title: "Regression tests", ...config },
    sourceLanguage: "en",
    editions: [single],
    single,
    isTree: false,
    collections: [],
    home: `${single.manual}.html`,
  };
}

function noManual(folder: string): string {
  const file = namesIn(folder).find((name) => manualName.test(name) && !name.startsWith("."));
  return [
    `${folder} has no manual. A folder is built if it holds one of these:`,
    ...layouts.map(({ holds }) => `  - ${holds}`),
    `You can also name one file${file ? `, as in "partbook build ${join(folder, file)}"` : ""}, or start a project with "partbook init"`,
  ].join("\n");
}

/** `given` is a single manual, or a folder in one of the `layouts`. */
export async function findProject(given: string): Promise<Project> {
  const path = resolve(given);
  if (!existsSync(path)) throw new SetupError(`${given} does not exist`);
  if (!isFolder(path)) {
    if (manualName.test(path)) return findSingle(path);
    if (toolsAt(dirname(path)).some(({ file }) => file === path)) return findProject(dirname(given));
    if (/\.ly$/i.test(path)) return findSong(path);
    const tool = /\.(?:ly|la)?tex$/i.test(path)
      ? "pdflatex"
      : /\.(?:ly)?xml$|\.dbk$/i.test(path) && "dblatex";
    if (tool || /\.html?y?$/i.test(path)) {
      const flags = tool === "dblatex" ? "--format=docbook " : tool ? "--pdf " : "";
      const then = tool ? `, and then ${tool} in that folder` : "";
      throw new SetupError(
        `${given} is no manual, but its music can be engraved: run "partbook book ${flags}--output=out ${given}"${then}`,
      );
    }
    throw new SetupError(`${given} is no manual: the name of one ends in .tely, .texi, .texinfo, .md or .ly`);
  }
  for (const layout of layouts) {
    const project = await layout.find(path);
    if (project) return project;
  }
  throw new SetupError(noManual(given));
}

/** The editions that `--manual` and `--lang` choose. */
export function selectEditions(
  project: Project,
  manuals?: readonly string[],
  languages?: readonly string[],
): Edition[] {
  const all = project.single ? [project.single] : project.editions;
  const choices = [
    ["manual", manuals],
    ["language", project.isTree ? languages : undefined],
  ] as const;
  for (const [key, wanted] of choices) {
    const known = [...new Set(all.map((edition) => edition[key]))];
    const wrong = wanted?.find((name) => !known.includes(name));
    if (wrong !== undefined)
      throw new SetupError(
        `there is no ${key} "${wrong}"${didYouMean(wrong, known) || `; there are ${known.join(", ")}`}`,
      );
  }
  const chosen = all.filter((edition) =>
    choices.every(([key, wanted]) => !wanted || wanted.includes(edition[key])),
  );
  if (chosen.length === 0)
    throw new SetupError(`${manuals?.join(", ")} does not exist in ${languages?.join(", ")}`);
  return chosen;
}

export function isMarkdown({ path, generated, book }: Edition): boolean {
  return !generated && (book !== undefined || isPage(path) || isFolder(path));
}

function chosenScheme({ config, preset }: Project, edition: Edition): UrlScheme {
  const at = (split: Config["split"]): UrlScheme => {
    if (config.urlScheme === "texinfo" || (!preset && !config.urlScheme))
      return isMarkdown(edition)
        ? { ...texinfoScheme(split), titleAliases: undefined }
        : texinfoScheme(split);
    return preset ? preset.scheme(edition, split) : lilypondScheme(split);
  };
  return isMarkdown(edition) ? markdownScheme(at, config.split) : at(config.split);
}

export function schemeOf(project: Project, edition: Edition): UrlScheme {
  const limits = project.config.portableNames
    ? { ignoresCase: true, reservesDevices: true }
    : project.nameLimits;
  return { ...chosenScheme(project, edition), limits };
}
