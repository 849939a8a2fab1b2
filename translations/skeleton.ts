import { basename, dirname, join, relative, sep } from "node:path";
import { isMarkdown, languageFolders } from "../builder/project/findProject.js";
import { markdownFiles } from "../builder/project/markdownManual.js";
import type { Edition, Project } from "../builder/project/Project.js";
import type { Sources } from "../builder/project/Sources.js";
import { applyEdits, declaredEncoding, type Edit, newFile, type Revision } from "../engine/source/edit.js";
import { isWithin } from "../engine/source/searchPath.js";
import { stampEdit } from "./marker.js";
import { sectionsOf } from "./sections.js";

const includeLine = /^(@include[ \t]+)(\S+)/gm;

/** Licences stay in their own language, and these macros have no text. */
const leftAlone = /^(?:fdl|gpl|common-macros|cyrillic)\./;

/** The manual's own files in the source language's folder. */
export function originalsOf(project: Project, edition: Edition, sources: Sources): string[] {
  if (isMarkdown(edition)) return markdownFiles(edition.path, sources);
  const source = languageFolders(project).get(project.sourceLanguage) as string;
  sources.encoding = declaredEncoding(sources.read(edition.path).text);
  const files = new Set([edition.path]);
  for (const file of files) {
    for (const [, , name = ""] of sources.read(file).text.matchAll(includeLine)) {
      const path = sources.find(name, [...edition.folders, dirname(file)]);
      if (path && isWithin(path, source) && !leftAlone.test(basename(path))) files.add(path);
    }
  }
  return [...files];
}

/** The original's text, with each node marked as untranslated and tied to its original. */
function skeletonText(path: string, original: string, commit: string): string {
  const text = original.endsWith("\n") ? original : `${original}\n`;
  // A node's name within a macro is not known here.
  const marks = sectionsOf(text, path)
    .filter(({ name }) => name && !name.includes("\\"))
    .map(({ name, bodyStart }): Edit => {
      const lines = path.endsWith(".md")
        ? `<!-- translationof: ${name} -->\n<!-- untranslated -->\n`
        : `@translationof ${name}\n@untranslated\n`;
      return { from: bodyStart, to: bodyStart, text: lines };
    });
  return applyEdits(text, [...marks, stampEdit(path, text, commit)]);
}

/** The files of a translation to start from. */
export function skeletonOf(
  project: Project,
  edition: Edition,
  language: string,
  commit: string,
  sources: Sources,
): Revision[] {
  const source = languageFolders(project).get(project.sourceLanguage) as string;
  const originals = originalsOf(project, edition, sources);
  return originals.map((original) => {
    const path = join(project.folder, language, relative(source, original));
    const text = skeletonText(path, sources.read(original).text, commit)
      .replace(/^(@documentlanguage[ \t]+)\S+/m, `$1${language}`)
      .replace(/^(@documentencoding[ \t]+)\S+/m, "$1UTF-8")
      .replace(includeLine, (line, command: string, name: string) => {
        const named = join(project.folder, name);
        return originals.includes(named) && source !== project.folder
          ? `${command}${language}/${relative(source, named).replaceAll(sep, "/")}`
          : line;
      });
    return newFile(path, text);
  });
}
