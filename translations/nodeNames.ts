import { isMarkdown } from "../builder/project/findProject.js";
import { readMarkdownManual } from "../builder/project/markdownManual.js";
import type { Edition, Project } from "../builder/project/Project.js";
import { Sources } from "../builder/project/Sources.js";
import type { Section } from "./source/Cutter.js";

/** What `translationof` must say for a section of an original file. */
export type NodeNames = (original: string, section: Section) => string;

/** A Markdown manual numbers the headings that it has twice, in an order that only its reader knows. */
export async function readNodeNames(
  project: Project,
  editions: readonly Edition[],
  { disk }: Sources,
): Promise<NodeNames> {
  const names = new Map<string, string>();
  const options = { files: { include: () => undefined, music: () => undefined }, showsTitlePage: false };
  for (const edition of editions.filter(
    (one) => one.language === project.sourceLanguage && isMarkdown(one),
  )) {
    // Faults are for a build to report.
    const { children } = await readMarkdownManual(project, edition, new Sources(disk, () => {}), options);
    for (const block of children) {
      const { file, line } = block.position.start;
      if (block.type === "node" && block.name !== "Top") names.set(`${line} ${file}`, block.name);
    }
  }
  return (original, { line, name }) => (name && names.get(`${line} ${original}`)) ?? name;
}
