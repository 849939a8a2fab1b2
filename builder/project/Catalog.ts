import type { Document } from "../document/Document.js";
import { type Named, NameTable } from "../document/NameTable.js";
import { isUntranslated } from "../document/outline.js";
import type { UrlScheme } from "../document/urlScheme.js";
import { plainText } from "../document/visit.js";

export interface Listing extends Named {
  page: string;
  id: string;
  opensPage: boolean;
  title: string;
  untranslated: boolean;
}

export interface CatalogData {
  listings: Listing[];
  /** The pages with text in the edition's language. */
  pages: string[];
}

export function catalogData(document: Document): CatalogData {
  const pages = document.pages
    .filter(({ divisions }) => !divisions.every(isUntranslated))
    .map(({ name }) => name);
  const listings = [...document.targets.values()].map((target): Listing => {
    const { name, originalName, aliases, id, division, title = [] } = target;
    const page = document.pageOf(division).name;
    return {
      name,
      originalName,
      aliases,
      id,
      page,
      opensPage: document.opensPage(target),
      title: plainText(title),
      untranslated: isUntranslated(division),
    };
  });
  return { listings, pages };
}

/** All that other manuals need to know of an edition to link to it. */
export class Catalog extends NameTable<Listing> {
  readonly pages: Set<string>;

  constructor(
    readonly data: CatalogData,
    scheme: UrlScheme,
  ) {
    super(data.listings, scheme);
    this.pages = new Set(data.pages);
  }
}
