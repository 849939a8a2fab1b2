import { basename, dirname, extname, join, resolve } from "node:path";
import { isFile } from "../../../engine/source/searchPath.js";
import { configName, readConfig } from "../config.js";
import type { Config } from "../configSchema.js";
import type { Edition, Project } from "../Project.js";
import { findTree } from "./documentationTree.js";
import { isFolder } from "./Layout.js";

export function projectOfOne(root: string, config: Config, single: Edition): Project {
  return {
    root,
    folder: root,
    config,
    sourceLanguage: single.language,
    editions: [single],
    single,
    isTree: false,
    collections: [],
  };
}

/** One manual, a file or a folder. If it stands in a tree, its references lead to the others there. */
export async function findSingle(path: string): Promise<Project> {
  const own = dirname(path);
  const manual = basename(path, extname(path));
  const folder = [own, dirname(own)].find((one) => basename(one) === "Documentation");
  const tree = folder ? await findTree(dirname(folder), folder) : undefined;
  const listed = tree?.editions.find((edition) => edition.path === path);
  if (tree && listed) {
    const single = { ...listed, suffix: "", infoName: undefined };
    return {
      ...tree,
      single,
      editions: tree.editions
        .map((edition) => (edition === listed ? single : edition))
        .filter((one) => one === single || one.manual !== manual),
    };
  }
  // A folder may hold its configuration, or have it beside itself as a file does.
  const root = isFile(join(path, configName)) ? path : own;
  const config = await readConfig(join(root, configName));
  const sourceLanguage = config.sourceLanguage ?? "en";
  const folders = [
    isFolder(path) ? path : own,
    ...(config.includePaths ?? []).map((one) => resolve(root, one)),
  ];
  const single: Edition = { manual, language: sourceLanguage, path, suffix: "", folders };
  return projectOfOne(root, config, single);
}
