/** A page once more, with the place in the sources before each piece of it. Built pages have no places, since every edit moves some. */
import { relative } from "node:path";
import type { ElementContent } from "hast";
import type { Music, Place } from "../../builder/document/tree.js";
import { h } from "../../builder/html/element.js";
import { renderContent } from "../../builder/html/renderContent.js";
import type { Surroundings } from "../../builder/html/State.js";
import { toHtml } from "../../builder/html/toHtml.js";
import { bigPagePath, pagePath } from "../../builder/project/addresses.js";
import type { Edition } from "../../builder/project/Project.js";
import { NodeMemory } from "../../builder/texinfo/NodeMemory.js";
import { frameFor } from "../formats/html/frame.js";
import { HtmlEdition } from "../formats/html/HtmlEdition.js";
import { shownOn } from "../formats/html/split.js";
import { readManual } from "../formats/readManual.js";
import { formats } from "../formats/table.js";
import { Draft } from "../plan/Draft.js";
import type { Task } from "../plan/tasks.js";

/** The file is named from the project's root. */
type ShortPlace = [file: string, line: number, column: number];

export interface PlacedPage {
  /** An element with `data-place` stands before each text and image. */
  html: string;
  /** For each example, its own place, and the parts of its picture. */
  examples: { place: ShortPlace; spots: { area: number[]; place: ShortPlace }[] }[];
  /** All that the places name. */
  files: string[];
}

/** Undefined if the edition has no such page. */
export async function placedPage(
  [index, path]: [edition: number, path: string],
  task: Task,
): Promise<PlacedPage | undefined> {
  const { project } = task.build;
  const edition = project.editions[index] as Edition;
  const isBig = path === bigPagePath(edition);
  const draft = new Draft(task, { key: "", signature: "", notePath: "" });
  // With a memory, only the examples that are asked for are engraved.
  const manual = await readManual(draft, edition, formats[isBig ? "big" : "split"].medium, new NodeMemory());
  const page = isBig
    ? undefined
    : manual?.document.pages.find(({ name }) => pagePath(edition, name) === path);
  if (!manual || !(isBig || page)) return undefined;

  const files = new Set<string>();
  const short = ({ file, line, column }: Place): ShortPlace => {
    const name = relative(project.root, file);
    files.add(name);
    return [name, line, column];
  };
  const music: Music[] = [];
  const site = new HtmlEdition(draft, manual, isBig, {});
  site.page = page;
  const surroundings: Surroundings = {
    ...site.surroundings,
    example(node) {
      music.push(node);
      return { source: "", isSkipped: true };
    },
    before: ({ type, position }): ElementContent | undefined =>
      type === "text" || type === "image"
        ? h("span", { dataPlace: JSON.stringify(short(position.start)) })
        : undefined,
  };
  let content = "";
  for (const { render } of renderContent(surroundings, page ? shownOn(page, site) : site.document.divisions))
    content += toHtml(render());
  const examples = music.map(async (node) => ({
    place: short(node.position.start),
    spots: (await manual.examples.spotsOf(node)).map(({ area, place }) => ({ area, place: short(place) })),
  }));
  return {
    html: (await frameFor(site, { siblings: [], outdated: {} })).page(page).join(content),
    examples: await Promise.all(examples),
    files: [...files],
  };
}
