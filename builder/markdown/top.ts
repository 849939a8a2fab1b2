/** The top page, and what a book says of itself. */
import { join } from "node:path";
import type { Heading } from "mdast";
import type { Block, Item, Span } from "../document/tree.js";
import { asLabel } from "../document/visit.js";
import type { Facts } from "./Book.js";
import { headingOf } from "./blocks.js";
import { link } from "./links.js";
import type { Outline } from "./Outline.js";
import { type Page, repeats } from "./Page.js";
import { spanAt, spanOf, textAt } from "./State.js";
import { byline, titlePage } from "./titlePage.js";

/** Beside a title in the front matter, another heading is a chapter's, as it is to pandoc. */
function titleHeading({ book }: Outline, { soleHeading, metadata }: Page): Heading | undefined {
  if (!soleHeading) return undefined;
  const isTitle =
    metadata.title && !book.isByFile ? repeats(soleHeading, metadata.title) : soleHeading.depth === 1;
  return isTitle ? soleHeading : undefined;
}

/** The contents have only the book's own pages, so its links to elsewhere stand here. */
function outsideLinks({ book, options }: Outline, position: Span): Block[] {
  const from = { ...options, path: join(options.source, "index.md") };
  const children = (book.links ?? []).map(({ label, url, place }): Item => {
    const position = spanAt(place);
    const children = link(from, url, [textAt(label, position)], position);
    return { type: "item", children: [{ type: "paragraph", children, position }], position };
  });
  return children.length ? [{ type: "list", mark: "•", children, position }] : [];
}

/** In a book of files, the index's other headings are no chapters. */
function indexText(outline: Outline, page: Page, heading: Heading | undefined, position: Span): Block[] {
  const { state, metadata } = page;
  const children = state.blocks(state.parse(metadata.abstract ?? "", 1));
  const abstract: Block[] = children.length
    ? [{ type: "container", name: "quotation", children, position }]
    : [];
  return abstract.concat(
    outline.book.isByFile
      ? page.convert(heading ? [heading] : [], () => [])
      : outline.body(page, heading, { level: 1, kind: "numbered" }),
  );
}

/** The book's settings count before the index's front matter, and that before its heading. */
export function top(outline: Outline, position: Span): Block[] {
  const { book, options, settings } = outline;
  const page = book.index === undefined ? undefined : outline.open(book.index);
  const facts: Facts = {
    ...page?.metadata,
    ...Object.fromEntries(Object.entries(book).filter(([, value]) => value)),
  };
  const heading = page && titleHeading(outline, page);
  const own = page && heading && { ...headingOf(page.state, heading), position: spanOf(page.state, heading) };
  settings.title = own && !facts.title ? asLabel(own.title) : [textAt(facts.title ?? options.name, position)];
  settings.description = facts.description;
  settings.titlePage = titlePage(settings.title, facts, position);
  const aliases = page ? [page.name, ...page.aliases(own?.fragments ?? [])] : [];
  const start: Block[] = [{ type: "node", name: "Top", aliases, id: own?.id, children: [], position }];
  if (own)
    start.push({ type: "section", level: 0, kind: "top", children: own.title, position: own.position });
  return start.concat(
    options.showsTitlePage ? [] : byline(facts, position),
    page ? indexText(outline, page, heading, position) : [],
    outsideLinks(outline, position),
  );
}
