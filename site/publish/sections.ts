/** A project's whole website as several sites, each with a folder of its own at the target. */
import { basename, join } from "node:path";
import { startOf } from "../../builder/document/diagnostics.js";
import { suiteProject } from "../../builder/project/findProject.js";
import type { Edition, Project, WholeSite } from "../../builder/project/Project.js";
import { Disk } from "../../builder/project/Sources.js";
import type { OwnOptions } from "../context/Build.js";
import { chosenFormats } from "../formats/table.js";
import type { Diagnostic } from "../options.js";
import { redirectPage } from "../theme/page.js";

/** Files that are no part of a build, by path, and why others are not among them. */
interface Copies {
  extras: Map<string, string | Buffer>;
  warnings: Diagnostic[];
}

/** One build among those that make a website. */
export interface Section extends Partial<Copies> {
  project: Project;
  /** Where it stands within its version's folder; undefined for the target's root. */
  inner?: string;
  /** In place of the user's. */
  options: Partial<OwnOptions>;
}

/** A file that leads out of a sandboxed tree counts as missing. */
export function treeFile({ root }: Project, path: string, { sandbox }: OwnOptions): Buffer | Error {
  return new Disk(sandbox ? root : undefined).bytes(path);
}

function copies(project: Project, paths: readonly string[], options: OwnOptions): Copies {
  const { extras, warnings }: Copies = { extras: new Map(), warnings: [] };
  for (const path of paths) {
    // A browser would run a stranger's XML, and a server might.
    const isAllowed = !options.sandbox || /^[^.]+(?:\.(?:ico|txt|md|FDL))?$/.test(basename(path));
    const bytes = isAllowed
      ? treeFile(project, path, options)
      : new Error("--sandbox publishes no such file");
    if (bytes instanceof Error)
      warnings.push({
        severity: "warning",
        ...startOf(path),
        message: `this is not published: ${bytes.message}`,
      });
    else extras.set(basename(path), bytes);
  }
  return { extras, warnings };
}

/** The plain texts and licences at the top of a version's folder. */
function topSection(project: Project, whole: WholeSite, options: OwnOptions): Section {
  const { sourceLanguage: language, editions: manuals } = project;
  const folders = manuals.find((edition) => edition.language === language)?.folders ?? [];
  const texts = whole.texts.map(
    ([manual, path]): Edition => ({ manual, path, language, suffix: "", folders }),
  );
  const { extras, warnings } = copies(project, whole.releaseFiles, options);
  extras.set("index.html", redirectPage(`${whole.manualsFolder}/index.html`, whole.title, language));
  return {
    project: { ...project, editions: [...texts, ...manuals] },
    inner: "",
    options: { manuals: texts.map(({ manual }) => manual), languages: [language], formats: ["text"] },
    extras,
    warnings,
  };
}

function frontSection(project: Project, whole: WholeSite, options: OwnOptions, folder: string): Section {
  const { manual, flags } = whole.front;
  const editions = project.editions.map((edition) =>
    edition.manual === manual ? { ...edition, isFront: true } : { ...edition, folder },
  );
  const config = { title: whole.title, ...project.config, flags: { ...flags, ...project.config.flags } };
  return {
    project: { ...project, editions, config, home: "index.html" },
    options: { manuals: [manual], formats: ["split"] },
    ...copies(project, whole.rootFiles, options),
  };
}

/** In the order to build them: each links only to those before it. `release` is the version's folder. */
export function sectionsOf(
  project: Project,
  whole: WholeSite,
  options: OwnOptions,
  release: string,
): Section[] {
  const { manuals, languages } = options;
  const isWhole = !manuals && (languages?.includes(project.sourceLanguage) ?? true);
  const suites = whole.suites.map(({ path, title, importer }) => ({
    project: suiteProject(join(project.root, path), project.config, title, importer, project.root),
    inner: path,
    options: { languages: undefined },
  }));
  const hasFront = project.editions.some(
    ({ manual, language }) =>
      manual === whole.front.manual &&
      (manuals?.includes(manual) ?? true) &&
      (languages?.includes(language) ?? true),
  );
  return [
    ...(isWhole ? suites : []),
    { project, inner: whole.manualsFolder, options: {} },
    ...(isWhole && whole.texts.length > 0 ? [topSection(project, whole, options)] : []),
    ...(hasFront && chosenFormats(options.formats).includes("split")
      ? [frontSection(project, whole, options, `${release}/${whole.manualsFolder}/`)]
      : []),
  ];
}
