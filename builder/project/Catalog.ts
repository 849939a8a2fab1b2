import type { Document, Location } from "../document/Document.js";
import { explanationsOf } from "../document/explanations.js";
import { type Named, NameTable } from "../document/NameTable.js";
import { isUntranslated } from "../document/outline.js";
import type { UrlScheme } from "../document/urlScheme.js";
import { plainText } from "../document/visit.js";

/** A place in an edition's pages. */
export interface Spot {
  page: string;
  id: string;
  opensPage: boolean;
}

export interface Listing extends Named, Spot {
  title: string;
  untranslated: boolean;
}

export interface CatalogData {
  listings: Listing[];
  /** The pages with text in the edition's language. */
  pages: string[];
  explanations: [key: string, Spot & { score: number }][];
}

function spotOf(document: Document, location: Location): Spot {
  const { division, id } = location;
  return { page: document.pageOf(division).name, id, opensPage: document.opensPage(location) };
}

export function catalogData(document: Document): CatalogData {
  const pages = document.pages
    .filter(({ divisions }) => !divisions.every(isUntranslated))
    .map(({ name }) => name);
  const listings = [...document.targets.values()].map((target): Listing => {
    const { name, originalName, aliases, division, title = [] } = target;
    return {
      name,
      originalName,
      aliases,
      ...spotOf(document, target),
      title: plainText(title),
      untranslated: isUntranslated(division),
    };
  });
  const explanations = [...explanationsOf(document)].map(
    ([key, one]): CatalogData["explanations"][number] => [
      key,
      { ...spotOf(document, one), score: one.score },
    ],
  );
  return { listings, pages, explanations };
}

/** All that other manuals need to know of an edition to link to it. */
export class Catalog extends NameTable<Listing> {
  readonly pages: Set<string>;
  readonly explanations: Map<string, Spot & { score: number }>;

  constructor(
    readonly data: CatalogData,
    scheme: UrlScheme,
  ) {
    super(data.listings, scheme);
    this.pages = new Set(data.pages);
    this.explanations = new Map(data.explanations);
  }
}
