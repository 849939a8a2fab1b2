import { join, relative, resolve, sep } from "node:path";
import { Document } from "../builder/document/Document.js";
import { startOf } from "../builder/document/diagnostics.js";
import type { Music } from "../builder/document/tree.js";
import { configName, readConfig } from "../builder/project/config.js";
import {
  findProject,
  isFolder,
  schemeOf,
  selectEditions,
  suiteProject,
} from "../builder/project/findProject.js";
import { loadTree } from "../builder/project/loadTree.js";
import { fromMusicXml } from "../builder/project/musicXml.js";
import type { Edition, Project, Workbench } from "../builder/project/Project.js";
import { Disk, Sources } from "../builder/project/Sources.js";
import { musicXmlFile, testFiles } from "../builder/project/testSuite.js";
import { a4Paper } from "../builder/texinfo/commands.js";
import { SetupError } from "../engine/errors.js";
import type { Build } from "../site/context/Build.js";

export interface Test {
  /** A file's name, or for an example within a manual its file and number there, such as `guide.tely#2`. */
  name: string;
  edition: Edition;
  /** Converting MusicXML takes a while, and `redo` needs few tests. */
  music(): Promise<Music>;
}

/** `given` is a folder of scores, a documentation tree or a manual. */
export async function findSuite(given: string, title?: string): Promise<Project> {
  const folder = resolve(given);
  if (!isFolder(folder) || isFolder(join(folder, "Documentation"))) return findProject(given);
  if (testFiles(folder, new Sources(new Disk(), () => {})).length === 0)
    throw new SetupError(
      `${given} has no tests: no .ly, .xml, .musicxml or .mxl files, and no Documentation folder`,
    );
  return suiteProject(folder, await readConfig(join(folder, configName)), title);
}

/** The same example as in the collated document, so that the two share their pictures. */
async function fileMusic(path: string, name: string, bench: Workbench): Promise<Music> {
  const found = musicXmlFile.test(name) ? await fromMusicXml(path, [], bench) : bench.sources.read(path);
  const position = { start: startOf(path), end: startOf(path) };
  const own =
    "failure" in found
      ? { source: "", sourceStart: position.start, failure: found.failure }
      : { source: found.text, sourceStart: startOf(found.path) };
  return {
    type: "music",
    ...own,
    shown: "",
    options: {},
    textBlock: a4Paper,
    isInline: false,
    fileName: name,
    position,
  };
}

export async function listTests({ project, options, machine }: Build, sources: Sources): Promise<Test[]> {
  const bench: Workbench = { sources, scripts: () => machine.scripts() };
  const { single } = project;
  if (single?.isTestSuite)
    return testFiles(project.folder, sources).map((name) => ({
      name,
      edition: single,
      music: () => fileMusic(join(project.folder, name), name, bench),
    }));
  const tests = new Map<string, Test>();
  for (const edition of selectEditions(project, options.manuals, options.languages)) {
    const root = await loadTree(project, edition, {
      ...bench,
      medium: { conditions: "html" },
      lilypondVersion: () => "",
    });
    const counts = new Map<string, number>();
    for (const music of root ? new Document(root, schemeOf(project, edition), sources.report).music : []) {
      const file = relative(project.root, music.sourceStart.file).replaceAll(sep, "/");
      counts.set(file, (counts.get(file) ?? 0) + 1);
      const name = music.fileName === undefined ? `${file}#${counts.get(file)}` : file;
      if (!tests.has(name)) tests.set(name, { name, edition, music: async () => music });
    }
  }
  return [...tests.values()];
}
