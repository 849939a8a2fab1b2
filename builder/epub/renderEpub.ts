import { readFileSync } from "node:fs";
import type { ElementContent } from "hast";
import { repeatedCopying } from "../document/copying.js";
import type { Document, Location } from "../document/Document.js";
import type { Division } from "../document/outline.js";
import type { Block } from "../document/tree.js";
import { plainText, visit } from "../document/visit.js";
import { languageTag } from "../document/words.js";
import { h } from "../html/element.js";
import { titleOf } from "../html/menus.js";
import { renderContent } from "../html/renderContent.js";
import type { Surroundings } from "../html/State.js";
import { authored, outside, reportLostLinks } from "./addresses.js";
import { packed, pageType } from "./container.js";
import { Pictures } from "./Pictures.js";
import type { EpubSurroundings, Item } from "./State.js";
import { elementsOf, forBook, forbiddenInXml, styleSheetPath, xhtmlPage } from "./xhtml.js";

interface BookPage {
  path: string;
  title: string;
  body: ElementContent[];
}

function htmlSurroundings(
  book: EpubSurroundings,
  pictures: Pictures,
  href: (location: Location) => string,
): Surroundings {
  return {
    ...book,
    isBig: false,
    href,
    hrefOutside: (destination) => outside(book, destination) ?? "",
    example: (music) => pictures.view(book.example(music)),
    image(image) {
      const picture = book.image(image);
      return picture && pictures.add(picture);
    },
    authored(url) {
      const place = authored(book, url) ?? "";
      return typeof place === "string" ? place : href(place);
    },
    notice: ({ node, section }) =>
      node?.untranslated || section?.untranslated
        ? h("p", { className: "notice" }, book.words.untranslated)
        : undefined,
  };
}

/** The author's title page, or one with the title and the licence. */
function titleBlocks({ settings, root }: Document, title: string): Block[] {
  const { position } = root;
  const line: Block = { type: "paragraph", children: [{ type: "text", value: title, position }], position };
  return settings.titlePage.length
    ? settings.titlePage
    : [{ type: "container", name: "title", children: [line], position }, ...repeatedCopying(root)];
}

function authorsOf({ settings }: Document): string[] {
  return settings.titlePage
    .flatMap((block) => (block.type === "container" && block.name === "author" ? block.children : []))
    .flatMap((block) => (block.type === "paragraph" && plainText(block.children)) || []);
}

function contents(
  { document, words }: EpubSurroundings,
  title: string,
  href: (location: Location) => string,
): ElementContent {
  const entry = (division: Division, below: readonly Division[]): ElementContent =>
    h(
      "li",
      {},
      h(
        "a",
        { href: href(document.locate(division)) },
        plainText(titleOf(division)) || division.node?.name || title,
      ),
      below.length > 0 &&
        h(
          "ol",
          {},
          below.map((child) => entry(child, child.children)),
        ),
    );
  const { top } = document;
  return h(
    "nav",
    { "epub:type": "toc", className: "contents" },
    h("h1", {}, words.contents),
    h(
      "ol",
      {},
      entry(top, []),
      top.children.map((child) => entry(child, child.children)),
    ),
  );
}

/** What a browser forgives is an error in a book: an id that stands twice, and a link to one that no page has. */
function settleIds(pages: readonly BookPage[]): void {
  const known = new Set<string>();
  for (const { path, body } of pages)
    for (const { properties } of elementsOf(body)) {
      if (properties.id === undefined) continue;
      if (known.has(`${path}#${properties.id}`)) properties.id = undefined;
      else known.add(`${path}#${properties.id}`);
    }
  for (const { path, body } of pages)
    for (const { properties } of elementsOf(body)) {
      const [, own, id] = /^([\w.-]*)#(.*)$/.exec(String(properties.href)) ?? [];
      if (id !== undefined)
        properties.href = known.has(`${own || path}#${id}`)
          ? `${own}#${encodeURIComponent(id)}`
          : own || path;
    }
}

function reportForbidden({ document, report }: EpubSurroundings): void {
  visit([document.root], (node) => {
    const [found] =
      (node.type === "text" ? node.value : node.type === "music" ? node.shown : "").match(forbiddenInXml) ??
      [];
    const code = found?.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
    if (code) report("warning", node.position.start, `the EPUB cannot show the character U+${code}`);
  });
}

/** A manual as an EPUB 3 file, with the pages of its split HTML. The author's own HTML must have been read into the tree. */
export function renderEpub(book: EpubSurroundings): Uint8Array {
  const { document, words, name, modified } = book;
  const title = document.title || name;
  const language = languageTag(book.language);
  const paths = new Map(document.pages.map((page, index) => [page, `page-${index + 1}.xhtml`]));
  const href = ({ division, id }: Location): string => `${paths.get(document.pageOf(division))}#${id}`;
  const pictures = new Pictures((url) => {
    const place = authored(book, url);
    return typeof place === "object" ? href(place) : place;
  });
  const surroundings = htmlSurroundings(book, pictures, href);
  const body = (divisions: readonly Division[]): ElementContent[] => {
    const content: ElementContent[][] = [];
    for (const { render } of renderContent(surroundings, divisions)) content.push(render());
    return forBook(content.flat(), pictures.elementsFor);
  };
  reportLostLinks(book);
  reportForbidden(book);

  const front = body([{ title: [], blocks: titleBlocks(document, title), children: [], depth: 0 }]);
  const pages: BookPage[] = [
    {
      path: "title.xhtml",
      title,
      body: [h("section", { "epub:type": "titlepage", className: "title-page" }, front)],
    },
    {
      path: "contents.xhtml",
      title: words.contents,
      body: forBook([contents(book, title, href)], pictures.elementsFor),
    },
    ...[...paths].map(([{ divisions }, path]) => ({
      path,
      title: plainText(divisions[0]?.title ?? []) || title,
      body: body(divisions),
    })),
  ];
  settleIds(pages);
  const items = pages.map((page): Item => {
    const hasMath = [...elementsOf(page.body)].some(({ tagName }) => tagName === "math");
    return {
      path: page.path,
      type: pageType,
      content: xhtmlPage(page.title, language, page.body),
      properties: [...(page.path === "contents.xhtml" ? ["nav"] : []), ...(hasMath ? ["mathml"] : [])],
    };
  });
  const style = readFileSync(new URL(styleSheetPath, import.meta.url), "utf8");
  const { description } = document.settings;
  return packed(
    {
      identity: [name, title, language].join("\n"),
      title,
      language,
      authors: authorsOf(document),
      description,
      modified,
    },
    [...items, { path: styleSheetPath, type: "text/css", content: style }, ...pictures.items],
  );
}
