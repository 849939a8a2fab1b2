import { basename, join, relative, sep } from "node:path";
import { isFolder, languageFolders } from "../builder/project/findProject.js";
import type { Project } from "../builder/project/Project.js";
import { isFile, namesIn } from "../engine/source/searchPath.js";

/** A translated file and its original. Either may not exist. */
export interface Pair {
  language: string;
  manual: string;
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

/** Every translated file of a language, and every original that could have one. */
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
    if (!pairs.has(path))
      pairs.set(path, {
        language,
        manual: collection ?? (manuals.has(first) ? first : sharedFiles),
        path,
        original,
      });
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
