import { existsSync, statSync } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";
import { SetupError } from "../../engine/errors.js";
import type { Importer } from "../../engine/lilypond/importers.js";
import { readText } from "../../engine/source/decode.js";
import { isFile, namesIn } from "../../engine/source/searchPath.js";
import { lilypondScheme } from "../document/lilypondScheme.js";
import { didYouMean } from "../document/suggestions.js";
import { texinfoScheme, type UrlScheme } from "../document/urlScheme.js";
import { configName, readConfig } from "./config.js";
import type { Config } from "./configSchema.js";
import { nameInfoFiles } from "./infoNames.js";
import { lilypondTree } from "./lilypond/preset.js";
import type { Edition, Project } from "./Project.js";

const manualFile = /\.(?:tely|texi|texinfo|txi|md)$/i;
const languageName = /^[a-z]{2}(?:[-_][A-Za-z]{2,4})?$/;

export function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

function isMarkdownName(name: string): boolean {
  return name.endsWith(".md") && !name.startsWith(".");
}

/** Editors' lock files and backups, and a folder's own README, are no manuals. */
function manualsIn(folder: string): Map<string, string> {
  const manuals = new Map<string, string>();
  for (const name of namesIn(folder).filter((one) => !/^[.#_]|^README\b/i.test(one))) {
    const path = join(folder, name);
    if (manualFile.test(name) && isFile(path)) manuals.set(basename(name, extname(name)), path);
    else if (namesIn(path).some((one) => isMarkdownName(one)) && !manuals.has(name)) manuals.set(name, path);
  }
  return manuals;
}

/** GNU manuals keep included files such as `fdl.texi` beside the main file; only that names itself a manual. */
function isPart(path: string): boolean {
  return (
    /\.(?:texi|texinfo|txi)$/.test(path) &&
    !/^(?:\\input|@settitle|@setfilename|@top|@node +top)\b/im.test(readText(path).text)
  );
}

/** Before 2020, LilyPond's English manuals stood in `Documentation` itself. */
export function languageFolders({
  folder,
  sourceLanguage,
}: Pick<Project, "folder" | "sourceLanguage">): Map<string, string> {
  const own = join(folder, sourceLanguage);
  const others = namesIn(folder).filter(
    (name) => languageName.test(name) && name !== "po" && isFolder(join(folder, name)),
  );
  return new Map([
    ...others.map((name) => [name, join(folder, name)] as const),
    [sourceLanguage, isFolder(own) ? own : folder],
  ]);
}

export function searchPath(project: Project, language: string): string[] {
  const folders = languageFolders(project);
  const original = folders.get(project.sourceLanguage) as string;
  const configured = (project.config.includePaths ?? []).map((path) => resolve(project.root, path));
  const own = folders.get(language) ?? original;
  const shared = project.preset
    ? [
        join(own, "included"),
        join(original, "included"),
        join(project.folder, "pictures"),
        join(project.folder, "snippets"),
      ]
    : [];
  return [...new Set([own, ...configured, project.folder, original, ...shared, project.root])].filter(
    isFolder,
  );
}

function findEditions(project: Project): Edition[] {
  const { sourceLanguage, config, root } = project;
  const editions: Edition[] = [];
  const languages = [...languageFolders(project)].sort(
    ([a], [b]) => Number(b === sourceLanguage) - Number(a === sourceLanguage),
  );
  for (const [language, folder] of languages) {
    const base = {
      language,
      suffix: language === sourceLanguage ? "" : `.${language}`,
      folders: searchPath(project, language),
    };
    const manuals = manualsIn(folder);
    for (const [manual, path] of manuals) {
      if (manuals.size === 1 || !isPart(path)) editions.push({ ...base, manual, path });
    }
    for (const collection of config.snippets ?? []) {
      if (language !== sourceLanguage && !isFolder(join(folder, "texidocs"))) continue;
      const path = join(resolve(root, collection.folder), `${collection.name}.tely`);
      editions.push({
        ...base,
        manual: collection.name,
        path,
        generated: { from: "collection", collection: { ...collection, folder: dirname(path) } },
        folders: [dirname(path), ...base.folders],
      });
    }
  }
  for (const { name, folder, title } of config.regressionTests ?? [])
    editions.push(suiteEdition(name, resolve(root, folder), sourceLanguage, title));
  return editions;
}

function suiteEdition(
  manual: string,
  folder: string,
  language: string,
  title?: string,
  importer?: Importer,
): Edition {
  const path = join(folder, `${manual}.tely`);
  return {
    manual,
    language,
    path,
    generated: { from: "suite", title, importer },
    suffix: "",
    folders: [folder],
    isTestSuite: true,
  };
}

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

async function findTree(root: string, folder: string): Promise<Project> {
  const config = await readConfig(join(root, configName));
  const collections = (config.snippets ?? []).map((one) => ({ ...one, folder: resolve(root, one.folder) }));
  const project: Project = {
    root,
    folder,
    config,
    sourceLanguage: config.sourceLanguage ?? "en",
    editions: [],
    isTree: true,
    collections,
  };
  const lilypond = lilypondTree(project);
  project.preset = lilypond?.preset;
  project.editions = findEditions(project);
  if (lilypond) {
    project.collections.push(lilypond.snippets);
    project.editions.push(lilypond.internals(searchPath(project, project.sourceLanguage)));
  }
  const names = [...new Set(project.editions.map(({ manual }) => manual))].sort();
  const order = config.manuals ?? names;
  for (const name of order.filter((one) => !names.includes(one))) {
    throw new SetupError(
      `${join(root, configName)}: "manuals" names "${name}", which is not in ${folder}${didYouMean(name, names)}`,
    );
  }
  project.editions = order.flatMap((name) => project.editions.filter(({ manual }) => manual === name));
  nameInfoFiles(project);
  return project;
}

async function findSingle(path: string): Promise<Project> {
  const own = dirname(path);
  const manual = basename(path, extname(path));
  const folder = [own, dirname(own)].find((one) => basename(one) === "Documentation");
  const tree = folder ? await findTree(dirname(folder), folder) : undefined;
  const listed = tree?.editions.find((edition) => edition.path === path);
  if (tree && listed) {
    const single = { ...listed, suffix: "", infoName: undefined };
    return {
      ...tree,
      single,
      editions: tree.editions
        .map((edition) => (edition === listed ? single : edition))
        .filter((one) => one === single || one.manual !== manual),
    };
  }
  const config = await readConfig(join(own, configName));
  const sourceLanguage = config.sourceLanguage ?? "en";
  const folders = [
    isFolder(path) ? path : own,
    ...(config.includePaths ?? []).map((one) => resolve(own, one)),
  ];
  const single: Edition = { manual, language: sourceLanguage, path, suffix: "", folders };
  return {
    root: own,
    folder: own,
    config,
    sourceLanguage,
    editions: [single],
    single,
    isTree: false,
    collections: [],
  };
}

/** `given` is a tree, its `Documentation` folder, a single manual, or a folder of Markdown files. */
export async function findProject(given: string): Promise<Project> {
  const path = resolve(given);
  if (!existsSync(path)) throw new SetupError(`${given} does not exist`);
  if (!isFolder(path)) {
    if (/\.(?:i?tely|i?texi|texinfo|txi|md|markdown)$/i.test(path)) return findSingle(path);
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
    throw new SetupError(`${given} is no manual: the name of one ends in .tely, .texi, .texinfo or .md`);
  }
  const folder = [join(path, "Documentation"), ...(basename(path) === "Documentation" ? [path] : [])].find(
    isFolder,
  );
  const project = folder ? await findTree(dirname(folder), folder) : undefined;
  if (project?.editions.length || project?.collections.length) return project;
  if (!project && namesIn(path).some((name) => isMarkdownName(name) && !/^README/i.test(name)))
    return findSingle(path);
  throw new SetupError(
    `${given} has no manual: expected Documentation/<language>/<manual>.tely, .texi or .md. Name a single file, or start a project with "partbook init"`,
  );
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

export function isMarkdown({ path, generated }: Edition): boolean {
  return !generated && (/\.(?:md|markdown)$/i.test(path) || isFolder(path));
}

/** In Markdown every heading is a node, and a page for each would be too many. */
function chosenScheme({ config, preset }: Project, edition: Edition): UrlScheme {
  const split = config.split ?? (isMarkdown(edition) ? "chapter" : undefined);
  if (config.urlScheme === "texinfo" || (!preset && !config.urlScheme))
    return isMarkdown(edition) ? { ...texinfoScheme(split), titleAliases: undefined } : texinfoScheme(split);
  return preset ? preset.scheme(edition, split) : lilypondScheme(split);
}

export function schemeOf(project: Project, edition: Edition): UrlScheme {
  const limits = project.config.portableNames
    ? { ignoresCase: true, reservesDevices: true }
    : project.nameLimits;
  return { ...chosenScheme(project, edition), limits };
}
