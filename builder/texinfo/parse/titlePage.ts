import type { Block, Settings, Span } from "../../document/tree.js";

const order = ["title", "subtitle", "author"];

function rankOf(block: Block): number {
  const rank = block.type === "container" ? order.indexOf(block.name) : -1;
  return rank < 0 ? order.length : rank;
}

/**
 * Makes the title and copyright pages of `@documentinfo`, `@publication` and `@copying`, once all are read. A book
 * always has a title page, so `@maketitle` matters only where the author has also written one.
 */
export function makeTitlePage(settings: Settings, position: Span): void {
  const { documentInfo = [], publication = [], makesTitle, titlePage } = settings;
  const [first] = documentInfo.flatMap((block) =>
    rankOf(block) === 0 && block.type === "container" ? block.children : [],
  );
  if (first?.type === "paragraph") settings.title ??= first.children;
  if (documentInfo.length + publication.length === 0 || (titlePage.length > 0 && !makesTitle)) return;
  const line: Block = { type: "paragraph", children: settings.title ?? [], position };
  const title: Block[] = first ? [] : [{ type: "container", name: "title", children: [line], position }];
  const back: Block[] = [
    { type: "pageBreak", position },
    { type: "space", points: Infinity, position },
    ...publication,
    { type: "insertCopying", children: [], position },
  ];
  titlePage.push(
    ...(titlePage.length ? [{ type: "pageBreak" as const, position }] : []),
    ...title,
    ...documentInfo.toSorted((a, b) => rankOf(a) - rankOf(b)),
    ...(publication.length + settings.copying.length ? back : []),
  );
}
