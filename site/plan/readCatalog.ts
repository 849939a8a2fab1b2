import { Document } from "../../builder/document/Document.js";
import { Catalog, catalogData } from "../../builder/project/Catalog.js";
import { schemeOf } from "../../builder/project/findProject.js";
import { loadTree } from "../../builder/project/loadTree.js";
import type { Edition, Project, Workbench } from "../../builder/project/Project.js";
import { type Seen, Sources } from "../../builder/project/Sources.js";
import type { Build } from "../context/Build.js";
import { scriptsFor } from "./scripts.js";
import type { Task } from "./tasks.js";

/** An edition's catalog, and what it was made from. */
export interface ReadCatalog {
  /** Absent if the edition cannot be generated. */
  json?: string;
  seen: Seen;
  /** The engine that generated some of the sources, if any did. */
  engine?: string;
}

export function catalogOf(
  document: Document | undefined,
  { seen }: Sources,
  engine: string | undefined,
): ReadCatalog {
  return { json: document && JSON.stringify(catalogData(document)), seen: { ...seen }, engine };
}

/** Many tasks of a thread link to the same manuals. */
const parsedCatalogs = new WeakMap<Edition, { digest: string; catalog: Catalog }>();

export function parseCatalog(
  project: Project,
  edition: Edition,
  digest: string,
  json: string | undefined,
): Catalog | undefined {
  if (json === undefined) return undefined;
  if (parsedCatalogs.get(edition)?.digest !== digest)
    parsedCatalogs.set(edition, {
      digest,
      catalog: new Catalog(JSON.parse(json), schemeOf(project, edition)),
    });
  return parsedCatalogs.get(edition)?.catalog;
}

export async function readCatalog(
  build: Build,
  edition: Edition,
  scripts: Workbench["scripts"],
): Promise<ReadCatalog> {
  const { project, machine } = build;
  // The edition's faults are reported when it is built itself.
  const sources = new Sources(build.disk, () => {});
  let engine: string | undefined;
  const root = await loadTree(project, edition, {
    sources,
    scripts: () => {
      engine = machine.engineId;
      return scripts();
    },
    medium: { conditions: "html" },
    lilypondVersion: () => "",
    skipsMusicXml: true,
    wantsOnlyNames: true,
  });
  return catalogOf(root && new Document(root, schemeOf(project, edition), sources.report), sources, engine);
}

/** `edition` is its place among the project's. */
export function catalogTask(edition: number, task: Task): Promise<ReadCatalog> {
  const scripts = scriptsFor(task);
  return readCatalog(task.build, task.build.project.editions[edition] as Edition, () => scripts);
}
