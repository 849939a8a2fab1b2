import type { Document } from "../document/Document.js";
import type { Destination, Links } from "../document/links.js";
import { type Division, isUntranslated, originalName } from "../document/outline.js";
import { closest, didYouMean } from "../document/suggestions.js";
import type { Reference } from "../document/tree.js";
import { bigPagePath, pagePath, pdfPath } from "./addresses.js";
import type { Catalog, Spot } from "./Catalog.js";
import { ExternalManuals } from "./externalManuals.js";
import { type Edition, editionOf, encodePath, type Medium, type Project } from "./Project.js";
import type { Sources } from "./Sources.js";

/** Undefined for an edition that cannot be generated. */
export type CatalogLoader = (edition: Edition) => Promise<Catalog | undefined>;

export type SiteDestination = Destination & { kind: "site" };

export function siteDestination(
  edition: Edition,
  { name = "", page, id, opensPage }: Spot & { name?: string },
  title?: string,
): SiteDestination {
  const isTop = page === "index" && opensPage;
  const place = isTop ? "" : `#${id}`;
  return {
    kind: "site",
    edition: { manual: edition.manual, suffix: edition.suffix, infoName: edition.infoName },
    node: isTop ? "Top" : name,
    split: encodePath(pagePath(edition, page)) + (opensPage ? "" : `#${id}`),
    big: encodePath(bigPagePath(edition)) + place,
    pdf: encodePath(pdfPath(edition)) + place,
    title,
  };
}

/** Resolves one document's references: within it, to other manuals and languages, and beyond the project. */
export class Linker implements Links {
  private readonly catalogs = new Map<Edition, Catalog | undefined>();
  private readonly destinations = new Map<Reference, Destination | undefined>();
  private readonly external: ExternalManuals;
  private readonly reportedManuals = new Set<string>();
  /** The references without a target, and the one name that each can only have meant. */
  readonly corrections = new Map<Reference, string>();

  private constructor(
    private readonly project: Project,
    private readonly edition: Edition,
    private readonly document: Document,
    private readonly sources: Sources,
    /** Info and plain text need only the name of a manual outside the project. */
    private readonly needsUrls: boolean,
  ) {
    this.external = new ExternalManuals(project, edition, sources);
  }

  /** Loads the catalogs of the manuals that the document names, and reports what it cannot find. */
  static async create(
    project: Project,
    edition: Edition,
    document: Document,
    sources: Sources,
    load: CatalogLoader,
    { conditions }: Medium,
  ): Promise<Linker> {
    const linker = new Linker(
      project,
      edition,
      document,
      sources,
      conditions === "html" || conditions === "tex",
    );
    const references = [...document.references, ...(conditions === "tex" ? [] : document.menuReferences)];
    const manuals = new Set([edition.manual, ...references.map((reference) => linker.manualOf(reference))]);
    const others = [...manuals]
      .flatMap((manual) => linker.editionsOf(manual))
      .filter((other) => other !== edition);
    await Promise.all(others.map(async (other) => linker.catalogs.set(other, await load(other))));
    for (const reference of references) linker.resolve(reference);
    return linker;
  }

  resolve(reference: Reference): Destination | undefined {
    if (!this.destinations.has(reference)) {
      const { fallback } = reference;
      const found = this.search(reference) ?? this.explain(reference);
      this.destinations.set(
        reference,
        found ?? (fallback ? this.search({ ...reference, node: fallback }) : undefined),
      );
    }
    return this.destinations.get(reference);
  }

  /** The division in the source language, or the nearest one above it that exists there. */
  original(division: Division): SiteDestination | undefined {
    const edition = editionOf(this.project, this.edition.manual, this.project.sourceLanguage);
    const listing = edition && this.catalogs.get(edition)?.find(originalName(division) ?? "");
    return listing ? siteDestination(edition, listing) : division.parent && this.original(division.parent);
  }

  leavesProject(reference: Reference): boolean {
    return this.editionsOf(this.manualOf(reference)).length === 0;
  }

  private manualOf({ manual }: Reference): string {
    if (manual === undefined) return this.edition.manual;
    const { editions, preset } = this.project;
    const named =
      editions.find((one) => one.manual === manual) ?? editions.find((one) => one.infoName === manual);
    return named?.manual ?? preset?.manualName(manual) ?? manual;
  }

  /** The reader's language first. */
  private editionsOf(manual: string): Edition[] {
    const { project, edition } = this;
    const preferred = [...new Set([edition.language, project.sourceLanguage])].flatMap(
      (language) => editionOf(project, manual, language) ?? [],
    );
    return preferred.length
      ? preferred
      : project.editions.filter((other) => other.manual === manual).slice(0, 1);
  }

  private search(reference: Reference): Destination | undefined {
    const manual = this.manualOf(reference);
    const editions = this.editionsOf(manual);
    if (editions.length === 0) return this.external.locate(manual, reference.node);
    let name = reference.node;
    let blank: Destination | undefined;
    for (const edition of editions) {
      const target = edition === this.edition ? this.document.find(name) : undefined;
      const listing = this.catalogs.get(edition)?.find(name);
      // A name in the source language shows as the translated title.
      const title =
        listing && listing.name !== name && listing.name !== listing.originalName ? listing.title : undefined;
      const found: Destination | undefined = target
        ? { kind: "here", target }
        : listing && siteDestination(edition, listing, title);
      if (found && !(target ? isUntranslated(target.division) : listing?.untranslated)) return found;
      blank ??= found;
      name = (target ?? listing)?.originalName ?? name;
    }
    return blank;
  }

  private explain(reference: Reference): undefined {
    const manual = this.manualOf(reference);
    const editions = this.editionsOf(manual);
    const warn = (message: string): void => this.sources.report("warning", reference.position.start, message);
    if (editions.every((edition) => edition !== this.edition && !this.catalogs.get(edition))) {
      if (editions.length === 0) {
        const hint = didYouMean(
          manual,
          this.project.editions.map((edition) => edition.manual),
        );
        if (hint || this.needsUrls)
          warn(
            `there is no manual "${manual}"${hint || '; give its URL under "externalManuals" in partbook.json'}`,
          );
      } else if (!this.reportedManuals.has(manual)) {
        warn(`references to the manual "${manual}" stay plain text, because it cannot be generated`);
      }
      this.reportedManuals.add(manual);
      return undefined;
    }
    const names = editions.flatMap((edition) =>
      edition === this.edition
        ? [...this.document.targets.keys()]
        : (this.catalogs.get(edition)?.data.listings.map(({ name }) => name) ?? []),
    );
    const [only, second] = closest(reference.node, names);
    if (only && !second) this.corrections.set(reference, only);
    warn(
      `there is no node or anchor "${reference.node}"${manual === this.edition.manual ? "" : ` in the manual "${manual}"`}${didYouMean(reference.node, names)}`,
    );
    return undefined;
  }
}
