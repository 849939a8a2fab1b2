import { repeatedCopying } from "../document/copying.js";
import type { Document } from "../document/Document.js";
import type { Block, ContainerName, Inline } from "../document/tree.js";
import { plainText, visit } from "../document/visit.js";
import { unseenLinks } from "./places.js";
import type { State } from "./State.js";
import { call, content } from "./syntax.js";

function line({ root: { position } }: Document, name: ContainerName, children: Inline[]): Block {
  return { type: "container", name, children: [{ type: "paragraph", children, position }], position };
}

function plainPages(document: Document): Block[] {
  const { settings, top, root } = document;
  const { position } = root;
  const title = settings.title ?? top.title;
  // The top's own form may have a picture or a footnote too.
  const own =
    top.section && plainText(top.section.children) === plainText(title) ? top.section.children : title;
  const back: Block[] = [
    { type: "pageBreak", position },
    { type: "space", points: Infinity, position },
    ...repeatedCopying(root),
  ];
  return [line(document, "title", own), ...(settings.copying.length ? back : [])];
}

function lettersOf(blocks: readonly (Block | Inline)[]): string {
  let text = "";
  visit(blocks, (node) => {
    if (node.type === "text") text += node.value;
  });
  return text.replace(/[^\p{L}\p{N}]/gu, "").toLowerCase();
}

/** The title page stands for the top's heading. If that has other words, they follow the title. */
function withTopHeading({ document, shown }: State, front: Block[]): Block[] {
  const heading = document.top.section?.children ?? [];
  if (lettersOf(front).includes(lettersOf(heading))) {
    visit(heading, (node) => node.type === "text" && shown.add(node));
    return front;
  }
  const last = front.findLastIndex((block) => block.type === "container" && /title$/.test(block.name));
  return front.toSpliced(last < 0 ? front.length : last + 1, 0, line(document, "subtitle", heading));
}

/** What follows `@page`, or a space that fills the page, belongs on the back of the title page. */
export function titlePages(state: State): string {
  const { titlePage } = state.document.settings;
  const all = titlePage.length ? titlePage : plainPages(state.document);
  const turn = all.findIndex(
    (block) => block.type === "pageBreak" || (block.type === "space" && block.points === Infinity),
  );
  const [front, back] =
    turn < 0
      ? [all, []]
      : [
          all.slice(0, turn),
          all.slice(turn).filter((block, index) => index > 0 || block.type !== "pageBreak"),
        ];
  return `${call("title-pages", content(unseenLinks + state.blocks(withTopHeading(state, front))), back.length ? content(state.blocks(back)) : "none")}\n`;
}
