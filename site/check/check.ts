import { Document } from "../../builder/document/Document.js";
import type { Report } from "../../builder/document/diagnostics.js";
import type { MenuEntry } from "../../builder/document/tree.js";
import { findImage } from "../../builder/project/assets.js";
import { findProject, schemeOf, selectEditions } from "../../builder/project/findProject.js";
import { Linker } from "../../builder/project/Linker.js";
import { loadTree } from "../../builder/project/loadTree.js";
import type { Edition, Project } from "../../builder/project/Project.js";
import { Sources } from "../../builder/project/Sources.js";
import { type Edit, editFile } from "../../engine/source/edit.js";
import type { BuildOptions, Diagnostic } from "../options.js";
import { Run } from "../Run.js";
import { Tools } from "../Tools.js";
import { menuFix, referenceFix } from "./fixes.js";
import { checkLevels, checkMenus } from "./structure.js";

type Fixes = Map<string, Edit[]>;

function addFix(
  fixes: Fixes,
  { disk }: Run,
  sources: Sources,
  file: string,
  make: (text: string) => Edit | undefined,
): void {
  const edit = disk.generated.has(file) || file.endsWith(".ly") ? undefined : make(sources.read(file).text);
  const known = fixes.get(file) ?? [];
  if (edit && !known.some(({ from, to }) => from < edit.to && edit.from < to))
    fixes.set(file, [...known, edit]);
}

/** Reads the edition as HTML and as print, since each has its own conditionals. */
async function checkEdition(run: Run, edition: Edition, fixes: Fixes): Promise<void> {
  const { project, tools, diagnostics } = run;
  // A build goes on past a broken reference or a missing picture, but they are what a check is run for.
  const asError: Report = (severity, place, message) =>
    diagnostics.report(
      /^(?:there is no|cannot find the image)/.test(message) ? "error" : severity,
      place,
      message,
    );
  const sources = new Sources(run.disk, asError);
  for (const format of ["split", "pdf"] as const) {
    const root = await loadTree(project, edition, {
      format,
      sources,
      scripts: () => tools.scripts(),
      lilypondVersion: () => "",
      skipsMusicXml: true,
    });
    if (!root) return;
    const document = new Document(root, schemeOf(project, edition), sources.report);
    const { corrections } = await Linker.create(
      project,
      edition,
      document,
      sources,
      async (other) => (await run.catalogs.get(other)).catalog(),
      format,
    );
    for (const image of document.images)
      findImage(image, format === "pdf" ? "pdf" : "html", project, edition, sources);
    const corrected = ({ reference }: MenuEntry): string | undefined => corrections.get(reference);
    if (format === "split") {
      checkLevels(document, sources.report);
      for (const wrong of checkMenus(document, corrected, sources.report))
        addFix(fixes, run, sources, wrong.menu.position.start.file, (text) =>
          menuFix(text, wrong, corrected),
        );
    }
    for (const [reference, name] of corrections)
      addFix(fixes, run, sources, reference.position.start.file, (text) =>
        referenceFix(text, reference, name),
      );
  }
}

async function checkOnce(
  project: Project,
  options: BuildOptions,
): Promise<{ diagnostics: Diagnostic[]; fixes: Fixes }> {
  const own = { ...options, music: false };
  const run = new Run(project, own, new Tools(project, own));
  const fixes: Fixes = new Map();
  for (const edition of selectEditions(project, options.manuals, options.languages))
    await checkEdition(run, edition, fixes);
  return { diagnostics: run.diagnostics.all, fixes };
}

/** With `fix`, the diagnostics are those that remain, and `fixed` counts the edits by file. */
export async function check(
  options: BuildOptions,
  fix: boolean,
): Promise<{ diagnostics: Diagnostic[]; fixed: Map<string, number> }> {
  const project = await findProject(options.path ?? ".");
  const { diagnostics, fixes } = await checkOnce(project, options);
  if (!fix || fixes.size === 0) return { diagnostics, fixed: new Map() };
  for (const [file, edits] of fixes) editFile(file, edits);
  return {
    diagnostics: (await checkOnce(project, options)).diagnostics,
    fixed: new Map([...fixes].map(([file, edits]) => [file, edits.length])),
  };
}
