/** The entries of a book's contents. */

import { basename, dirname, extname } from "node:path";
import type { Heading } from "mdast";
import { startOf } from "../document/diagnostics.js";
import { titleFromName } from "../document/fileNames.js";
import type { Block } from "../document/tree.js";
import { plainText } from "../document/visit.js";
import { type Chapter, isIndex } from "./Book.js";
import type { Outline, Standing, Start } from "./Outline.js";
import { type Page, repeats } from "./Page.js";
import { spanAt, textAt } from "./State.js";
import { byline } from "./titlePage.js";

/** The heading that is the title of a whole file, if one is. */
function titleHeading(page: Page, label: string | undefined): Heading | undefined {
  const { headings, soleHeading, metadata } = page;
  const [first] = headings;
  if (!first || repeats(first, label) || repeats(first, metadata.title)) return first;
  const [isSole, isUppermost] = [first === soleHeading, first.depth === 1];
  const isTitle = metadata.title ? isSole && isUppermost : isUppermost || (isSole && page.opensWithHeading);
  return isTitle ? first : undefined;
}

/** For a file in which no heading is the title. Unless its contents are the author's, its URL is made of its name. */
function madeUpStart(outline: Outline, page: Page, label: string | undefined, standing: Standing): Start {
  const { path } = page.state;
  const { isByFile } = outline.book;
  const position = spanAt(startOf(path));
  const base = basename(path, extname(path));
  const stem = isIndex(path) ? basename(dirname(path)) : base;
  const title = page.metadata.title ?? label ?? (isByFile || stem !== base ? titleFromName(stem) : stem);
  const node = { name: isByFile ? title : label ? stem : base, position };
  return outline.start(node, [textAt(title, position)], standing, page.headings.length ? undefined : path);
}

/** A file with a title is one chapter. In any other, each of the uppermost headings starts one. */
function file(outline: Outline, page: Page, listed: string | undefined, standing: Standing): Block[] {
  const { metadata } = page;
  const { isByFile } = outline.book;
  const label = listed ?? metadata.label ?? metadata.title;
  const isOne = isByFile || metadata.title !== undefined;
  const opener = isOne ? titleHeading(page, label) : page.headings[0];
  const [node, section] = opener
    ? outline.startAt(opener, page, standing)
    : madeUpStart(outline, page, label, standing);
  node.startsPage = true;
  node.aliases = [...(node.aliases ?? []), page.name];
  if (label && label !== plainText(section.children)) section.label = [textAt(label, node.position)];
  // Where the contents are the author's, only their entries count.
  const below: Standing = {
    level: standing.level + Number(isOne),
    kind: isByFile ? "unnumbered" : standing.kind,
  };
  return [node, section, ...byline(metadata, node.position), ...outline.body(page, opener, below, !isOne)];
}

export function chapters(outline: Outline, all: readonly Chapter[], level = 1): Block[] {
  return all.flatMap(({ path, label, kind, children, place }) => {
    const position = spanAt(place);
    const title = [textAt(label ?? "", position)];
    if (kind === "part") return { type: "section", level: 0, kind, children: title, position };
    const own: Block[] = path
      ? file(outline, outline.open(path), label, { level, kind })
      : outline.start({ name: label || "section", startsPage: true, position }, title, { level, kind });
    return own.concat(chapters(outline, children, level + 1));
  });
}
