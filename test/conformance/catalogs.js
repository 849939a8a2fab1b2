// A manual that is only linked to is skimmed. Its catalog must be that of a whole reading.
import { Document } from "../../dist/builder/document/Document.js";
import { catalogData } from "../../dist/builder/project/Catalog.js";
import { findProject, schemeOf } from "../../dist/builder/project/findProject.js";
import { loadTree } from "../../dist/builder/project/loadTree.js";
import { Disk, Sources } from "../../dist/builder/project/Sources.js";
import { Machine } from "../../dist/site/context/Machine.js";
import { tree } from "./corpus.js";

export async function checkCatalogs() {
  const faults = [];
  for (const path of [tree, ...(process.env.PARTBOOK_MANUALS?.split(":") ?? [])]) {
    const project = await findProject(path);
    const machine = new Machine(project, {});
    const seconds = [0, 0];
    const read = async (edition, wantsOnlyNames) => {
      const [sources, start] = [new Sources(new Disk(), () => {}), performance.now()];
      const reading = {
        sources,
        scripts: () => machine.scripts(),
        lilypondVersion: () => "",
        skipsMusicXml: true,
      };
      const root = await loadTree(project, edition, {
        ...reading,
        medium: { conditions: "html" },
        wantsOnlyNames,
      });
      const data = root && catalogData(new Document(root, schemeOf(project, edition), () => {}));
      seconds[Number(wantsOnlyNames)] += (performance.now() - start) / 1000;
      return JSON.stringify(data);
    };
    for (const edition of project.editions)
      if ((await read(edition, false)) !== (await read(edition, true)))
        faults.push(`skimming changes the catalog of ${edition.path}`);
    const [whole, skimmed] = seconds.map((one) => one.toFixed(1));
    console.log(
      `${path}: ${project.editions.length} editions, read in ${whole} s and skimmed in ${skimmed} s`,
    );
  }
  return faults;
}
