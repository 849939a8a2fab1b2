import { basename, join, relative, sep } from "node:path";
import { isFolder, isMarkdown, languageFolders } from "../builder/project/findProject.js";
import type { Project } from "../builder/project/Project.js";
import type { Sources } from "../builder/project/Sources.js";
import { declaredEncoding } from "../engine/source/edit.js";
import { isFile, namesIn } from "../engine/source/searchPath.js";
import { filesOf } from "./includes.js";

/** A translated file and its original. Either may not exist. */
export interface Pair {
  language: string;
  /** The manuals that include it; `manual` is the one that it is listed under. */
  manuals: string[];
  manual: string;
  /** That of the translation's manual, unless that is Unicode. */
  encoding?: string;
  path: string;
  original: string;
}

const prose = /\.(?:i?tely|i?texi|texinfo|md|i?html)$/;
const translatable = /\.(?:i?tely|i?texi|texinfo|md|i?html|texidoc|i?ly)$/;

/** The manual of files that belong to none, such as macros. */
const sharedFiles = "(shared)";

function filesBelow(folder: string, skipped: ReadonlySet<string>, depth = 6): string[] {
  return namesIn(folder)
    .filter((name) => !/^[.#]|^out(?:-|$)|^README\b/.test(name))
    .map((name) => join(folder, name))
    .flatMap((path) =>
      isFile(path) ? [path] : depth > 0 && !skipped.has(path) ? filesBelow(path, skipped, depth - 1) : [],
    );
}

export function translatedLanguages(project: Project): string[] {
  return project.isTree
    ? [...languageFolders(project).keys()].filter((language) => language !== project.sourceLanguage)
    : [];
}

/** Every translated file of a language, and every original that could have one. Their manuals go by their names, so far. */
export function findPairs(project: Project, language: string): Pair[] {
  const folders = languageFolders(project);
  const [own, source] = [join(project.folder, language), folders.get(project.sourceLanguage) as string];
  const fallback = { name: "snippets", folder: join(project.folder, "snippets") };
  const collections =
    project.collections.length || !isFolder(fallback.folder) ? project.collections : [fallback];
  const manuals = new Set(project.editions.map(({ manual }) => manual));
  const pairs = new Map<string, Pair>();
  const add = (name: string, original: string, collection?: string): void => {
    const first = name.split(sep)[0]?.replace(/\.\w+$/, "") ?? "";
    const path = join(own, name);
    const manual = collection ?? (manuals.has(first) ? first : sharedFiles);
    if (!pairs.has(path)) pairs.set(path, { language, manual, manuals: [manual], path, original });
  };
  const notOriginals = new Set([
    ...folders.values(),
    ...collections.map(({ folder }) => folder),
    join(project.folder, "misc"),
  ]);
  for (const path of filesBelow(source, notOriginals))
    if (prose.test(path)) add(relative(source, path), path);
  for (const { name, folder } of collections) {
    for (const file of namesIn(folder))
      if (/^[^.].*\.ly$/.test(file))
        add(join("texidocs", `${basename(file, ".ly")}.texidoc`), join(folder, file), name);
  }
  for (const path of filesBelow(own, new Set()).filter((one) => translatable.test(one))) {
    const name = relative(own, path);
    const { name: collection, folder } = collections[0] ?? fallback;
    if (path.endsWith(".texidoc")) add(name, join(folder, `${basename(path, ".texidoc")}.ly`), collection);
    else add(name, [join(source, name), join(project.folder, name)].find(isFile) ?? join(source, name));
  }
  return [...pairs.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
}

/** A file belongs to the manuals that include its original, or else to those that include the translation. */
export function assignManuals(pairs: readonly Pair[], project: Project, sources: Sources): Pair[] {
  const editions = project.editions
    .filter(({ language }) => language === project.sourceLanguage || language === pairs[0]?.language)
    .filter((edition) => !edition.generated && !isMarkdown(edition))
    .map((edition) => ({
      ...edition,
      files: new Set(filesOf(edition, sources)),
      encoding: declaredEncoding(sources.bytes(edition.path).toString("latin1")),
    }));
  return pairs.map((pair) => {
    const [ofOriginal = [], ofOwn = []] = [pair.original, pair.path].map((path) =>
      editions.filter(({ files }) => files.has(path)),
    );
    const including = [...new Set((ofOriginal.length ? ofOriginal : ofOwn).map(({ manual }) => manual))];
    const manuals = including.length ? including : pair.manuals;
    const manual = manuals.includes(pair.manual)
      ? pair.manual
      : manuals.length > 1
        ? sharedFiles
        : (manuals[0] as string);
    // A file that several manuals share must suit the narrowest of them.
    const mains = editions.filter(
      (edition) =>
        edition.language === pair.language &&
        (manual === sharedFiles || edition.manual === manual || pair.path.endsWith(".texidoc")),
    );
    const declared = /\.(?:md|i?html)$/.test(pair.path) ? [] : ofOwn.length ? ofOwn : mains;
    return {
      ...pair,
      manual,
      manuals,
      encoding: declared.find(({ encoding }) => encoding && !/^utf/i.test(encoding))?.encoding,
    };
  });
}

export function shareManual(one: Pair, other: Pair): boolean {
  return one.manuals.some((manual) => other.manuals.includes(manual));
}
