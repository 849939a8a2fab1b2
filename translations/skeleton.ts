import { basename, join, relative, sep } from "node:path";
import { isMarkdown, languageFolders } from "../builder/project/findProject.js";
import { markdownFiles } from "../builder/project/markdownManual.js";
import type { Edition, Project } from "../builder/project/Project.js";
import type { Sources } from "../builder/project/Sources.js";
import { applyEdits, declaredEncoding, type Edit, newFile, type Revision } from "../engine/source/edit.js";
import { isWithin } from "../engine/source/searchPath.js";
import { filesOf } from "./includes.js";
import { stampEdit } from "./marker.js";
import { readNodeNames } from "./nodeNames.js";
import type { Section } from "./source/Cutter.js";
import { sectionsOf } from "./source/sections.js";

const includeLine = /^(@include[ \t]+)(\S+)/gm;

/** Licences stay in their own language, and these macros have no text. */
export function isLeftAlone(path: string): boolean {
  return /^(?:fdl|gpl|common-macros|cyrillic)\./.test(basename(path));
}

/** The manual's own files in the source language's folder. */
export function originalsOf(project: Project, edition: Edition, sources: Sources): string[] {
  if (isMarkdown(edition)) return markdownFiles(edition.path, sources);
  const source = languageFolders(project).get(project.sourceLanguage) as string;
  sources.encoding = declaredEncoding(sources.read(edition.path).text);
  return filesOf(edition, sources, (path) => isWithin(path, source) && !isLeftAlone(path));
}

/** The lines below a title that tie it to its original, and say that it is still to do. */
export function skeletonLines({ syntax }: Section, name: string | undefined): string {
  if (syntax === "markdown") return `<!-- translationof: ${name} -->\n<!-- untranslated -->\n`;
  return `${name === undefined ? "" : `@translationof ${name}\n`}@untranslated\n`;
}

/** The original's text, with each node marked as untranslated and tied to its original. */
function skeletonText(
  path: string,
  sections: readonly Section[],
  nameOf: (section: Section) => string,
  commit: string,
): string {
  const { text } = sections[0] as Section;
  // A node's name within a macro is not known here.
  const marks = sections
    .filter(({ name }) => name && !name.includes("\\"))
    .map(
      (section): Edit => ({
        from: section.bodyStart,
        to: section.bodyStart,
        text: skeletonLines(section, nameOf(section)),
      }),
    );
  return applyEdits(text, [...marks, stampEdit(path, text, commit)]);
}

/** The files of a translation to start from. */
export async function skeletonOf(
  project: Project,
  edition: Edition,
  language: string,
  commit: string,
  sources: Sources,
): Promise<Revision[]> {
  const source = languageFolders(project).get(project.sourceLanguage) as string;
  const originals = originalsOf(project, edition, sources);
  const names = await readNodeNames(project, [edition], sources);
  return originals.map((original) => {
    const sections = sectionsOf(sources.read(original).text.replace(/(?<!\n)$/, "\n"), original);
    const path = join(project.folder, language, relative(source, original));
    const text = skeletonText(path, sections, (section) => names(original, section), commit)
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
