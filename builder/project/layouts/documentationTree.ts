/** Manuals in `Documentation/<language>/`. */
import { basename, dirname, extname, join, resolve } from "node:path";
import { SetupError } from "../../../engine/errors.js";
import type { Importer } from "../../../engine/lilypond/importers.js";
import { readText } from "../../../engine/source/decode.js";
import { isFile, namesIn } from "../../../engine/source/searchPath.js";
import { didYouMean } from "../../document/suggestions.js";
import { isRightToLeft } from "../../document/writingDirection.js";
import { configName, readConfig } from "../config.js";
import { nameInfoFiles } from "../infoNames.js";
import { lilypondTree } from "../lilypond/preset.js";
import type { Edition, Project } from "../Project.js";
import { isFolder, type Layout } from "./Layout.js";

const manualFile = /\.(?:tely|texi|texinfo|txi|md)$/i;
const languageName = /^[a-z]{2}(?:[-_][A-Za-z]{2,4})?$/;

/** Names of three letters are mostly those of other folders, such as `img`; but not `ckb` or `syr`. */
function isLanguage(name: string): boolean {
  return (
    (languageName.test(name) && name !== "po") || (/^(?!arc)[a-z]{3}$/.test(name) && isRightToLeft(name))
  );
}

export function isMarkdownName(name: string): boolean {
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
  const others = namesIn(folder).filter((name) => isLanguage(name) && isFolder(join(folder, name)));
  return new Map([
    ...others.map((name) => [name, join(folder, name)] as const),
    [sourceLanguage, isFolder(own) ? own : folder],
  ]);
}

function searchPath(project: Project, language: string): string[] {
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

export function suiteEdition(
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

/** The editions of the manuals that the configuration names, in its order; by default all, by name. */
export function inOrder({ root, folder, config, editions }: Project): Edition[] {
  const names = [...new Set(editions.map(({ manual }) => manual))].sort();
  const order = config.manuals ?? names;
  const named = { manuals: order, "music.manuals": Object.keys(config.music?.manuals ?? {}) };
  for (const [key, some] of Object.entries(named))
    for (const name of some.filter((one) => !names.includes(one))) {
      throw new SetupError(
        `${join(root, configName)}: "${key}" names "${name}", which is not in ${folder}${didYouMean(name, names)}`,
      );
    }
  return order.flatMap((name) => editions.filter(({ manual }) => manual === name));
}

export async function findTree(root: string, folder: string): Promise<Project> {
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
    // As with an include, a file that is there wins over the one that would be generated.
    const internals = lilypond.internals(searchPath(project, project.sourceLanguage));
    if (!project.editions.some(({ path }) => path === internals.path)) project.editions.push(internals);
  }
  project.editions = inOrder(project);
  nameInfoFiles(project);
  return project;
}

export const documentationTree: Layout = {
  holds: "Documentation/<language>/<manual>.tely, .texi or .md",
  async find(path) {
    const folder = [join(path, "Documentation"), ...(basename(path) === "Documentation" ? [path] : [])].find(
      isFolder,
    );
    const project = folder ? await findTree(dirname(folder), folder) : undefined;
    return project?.editions.length || project?.collections.length ? project : undefined;
  },
};
