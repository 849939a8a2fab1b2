import { Document } from "../../builder/document/Document.js";
import { Catalog, catalogData } from "../../builder/project/Catalog.js";
import { exampleUses } from "../../builder/project/exampleUses.js";
import { schemeOf } from "../../builder/project/findProject.js";
import { loadTree } from "../../builder/project/loadTree.js";
import type { Edition, Project, Workbench } from "../../builder/project/Project.js";
import { type Seen, Sources } from "../../builder/project/Sources.js";
import type { Build } from "../context/Build.js";
import { scriptsFor } from "./scripts.js";
import type { Task } from "./tasks.js";

/** A catalog lists an edition's names, or the examples that use the entries of a reference manual. */
export type CatalogKind = "names" | "uses";

/** An edition's catalog, and what it was made from. */
export interface ReadCatalog {
  /** Absent if the edition cannot be generated. */
  json?: string;
  seen: Seen;
  /** The engine that generated some of the sources, if any did. */
  engine?: string;
}

export function catalogOf(
  data: object | undefined,
  { seen }: Sources,
  engine: string | undefined,
): ReadCatalog {
  return { json: data && JSON.stringify(data), seen: { ...seen }, engine };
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
  kind: CatalogKind,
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
    wantsOnlyNames: kind === "names",
  });
  if (!root) return catalogOf(undefined, sources, engine);
  const document = new Document(root, schemeOf(project, edition), sources.report);
  const data =
    kind === "names"
      ? catalogData(document)
      : exampleUses(document, project.preset?.lexicon.propertyPrefix ?? "");
  return catalogOf(data, sources, engine);
}

/** `edition` is its place among the project's. */
export function catalogTask([edition, kind]: [number, CatalogKind], task: Task): Promise<ReadCatalog> {
  const scripts = scriptsFor(task);
  return readCatalog(task.build, task.build.project.editions[edition] as Edition, kind, () => scripts);
}
