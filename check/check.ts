import { Document } from "../builder/document/Document.js";
import type { Report } from "../builder/document/diagnostics.js";
import { findImage } from "../builder/project/assets.js";
import { schemeOf, selectEditions } from "../builder/project/findProject.js";
import { type CatalogLoader, Linker } from "../builder/project/Linker.js";
import { loadTree } from "../builder/project/loadTree.js";
import type { Edition, Project } from "../builder/project/Project.js";
import { Sources } from "../builder/project/Sources.js";
import { Build } from "../site/context/Build.js";
import { Machine } from "../site/context/Machine.js";
import { openProject } from "../site/context/openProject.js";
import type { BuildOptions, Diagnostic } from "../site/options.js";
import { reviseSources } from "../site/output/reviseSources.js";
import { Catalogs } from "../site/plan/Catalogs.js";
import { parseCatalog, readCatalog } from "../site/plan/readCatalog.js";
import { type Findings, Fixer, type Note } from "./Fixer.js";
import { checkLevels, checkMenus } from "./structure.js";

export interface CheckResult {
  diagnostics: Diagnostic[];
  /** The number of edits, by file. */
  fixed: Map<string, number>;
  unfixed: Note[];
}

/** Reads the edition as HTML and as print, since each has its own conditionals. */
async function checkEdition(build: Build, edition: Edition, load: CatalogLoader): Promise<Findings> {
  const { project, machine, diagnostics } = build;
  const findings: Findings = {
    edition,
    isReadWhole: true,
    references: [],
    corrections: new Map(),
    wrongMenus: () => [],
  };
  // A build goes on past a broken reference or a missing picture, but they are what a check is run for.
  const asError: Report = (severity, place, message) => {
    findings.isReadWhole &&= severity !== "error" && !message.startsWith("leaving out");
    diagnostics.report(
      /^(?:there is no|cannot find the image)/.test(message) ? "error" : severity,
      place,
      message,
    );
  };
  const sources = new Sources(build.disk, asError);
  for (const conditions of ["html", "tex"] as const) {
    const medium = { conditions };
    const root = await loadTree(project, edition, {
      medium,
      sources,
      scripts: () => machine.scripts(),
      lilypondVersion: () => "",
      skipsMusicXml: true,
    });
    if (!root) break;
    const document = new Document(root, schemeOf(project, edition), sources.report);
    const { corrections } = await Linker.create(project, edition, document, sources, load, medium);
    for (const image of document.images)
      findImage(image, conditions === "tex" ? "pdf" : "html", project, edition, sources);
    findings.references = findings.references.concat(document.references, document.menuReferences);
    for (const [reference, name] of corrections) findings.corrections.set(reference, name);
    if (conditions === "html") {
      checkLevels(document, sources.report);
      checkMenus(document, ({ reference }) => corrections.get(reference), sources.report);
      findings.wrongMenus = (corrected) => checkMenus(document, corrected, () => {});
    }
  }
  return findings;
}

async function checkOnce(
  project: Project,
  options: BuildOptions,
  fix: boolean,
): Promise<{ build: Build; fixer: Fixer }> {
  const own = { ...options, music: false };
  const build = new Build(project, own, new Machine(project, own));
  const fixer = new Fixer(build);
  const catalogs = new Catalogs(build, (edition, kind) =>
    readCatalog(build, edition, kind, () => build.machine.scripts()),
  );
  const load: CatalogLoader = async (edition) => {
    const { digest, json } = await catalogs.get(edition, "names");
    return parseCatalog(project, edition, digest, json());
  };
  for (const edition of selectEditions(project, options.manuals, options.languages)) {
    const findings = await checkEdition(build, edition, load);
    if (fix) fixer.consider(findings);
  }
  return { build, fixer };
}

/** With `fix`, the diagnostics are those that remain. */
export async function check(options: BuildOptions, fix: boolean): Promise<CheckResult> {
  const project = await openProject(options);
  const { build, fixer } = await checkOnce(project, options, fix);
  const { revisions, notes: unfixed } = fixer.conclude();
  const refusals = reviseSources(project.root, revisions);
  for (const refusal of refusals) build.diagnostics.add(refusal);
  if (revisions.length === 0 || refusals.length > 0)
    return { diagnostics: build.diagnostics.all, fixed: new Map(), unfixed };
  // The lines have moved, so what is left is found anew.
  const after = await checkOnce(project, options, true);
  const fixed = new Map(revisions.map(({ path, edits }) => [path, edits.length]));
  return { diagnostics: after.build.diagnostics.all, fixed, unfixed: after.fixer.conclude().notes };
}
