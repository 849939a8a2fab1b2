import type { NameKind } from "../../engine/source/names.js";
import type { Document, Location } from "../document/Document.js";
import { explanationKey, explanationsOf } from "../document/explanations.js";
import type { Catalog } from "./Catalog.js";
import { type CatalogLoader, type SiteDestination, siteDestination } from "./Linker.js";
import { type Edition, editionOf, type Project } from "./Project.js";

/** One of the document's own places, or one in another edition. */
export type Explained = Location | SiteDestination;

/** A translation's entry wins over the original's, unless that is much the better one. */
const translationBonus = 2;

/** Finds where the site explains a name of music source, for the reader of one edition. */
export class Lexicon {
  private readonly catalogs = new Map<Edition, Catalog | undefined>();
  private readonly found = new Map<string, Explained | undefined>();
  /** The editions of each manual whose index counts: the reader's manual first, and in it the reader's language. */
  private readonly guides: Edition[][];
  private readonly reference: Edition | undefined;

  private constructor(
    private readonly project: Project,
    private readonly edition: Edition,
    private readonly document: Document,
  ) {
    const { preset, editions, sourceLanguage } = project;
    const others = preset?.lexicon.guides ?? editions.map(({ manual }) => manual);
    const languages = [...new Set([edition.language, sourceLanguage])];
    this.guides = [...new Set([edition.manual, ...others])].map((manual) =>
      languages.flatMap((language) => editionOf(project, manual, language) ?? []),
    );
    this.reference = preset && editionOf(project, preset.lexicon.reference, sourceLanguage);
  }

  static async load(
    project: Project,
    edition: Edition,
    document: Document,
    load: CatalogLoader,
  ): Promise<Lexicon> {
    const lexicon = new Lexicon(project, edition, document);
    const others = [...lexicon.guides.flat(), lexicon.reference ?? edition].filter((one) => one !== edition);
    await Promise.all(others.map(async (other) => lexicon.catalogs.set(other, await load(other))));
    return lexicon;
  }

  find(kind: NameKind, name: string): Explained | undefined {
    const key = `${kind} ${name}`;
    if (!this.found.has(key)) this.found.set(key, this.search(kind, name));
    return this.found.get(key);
  }

  private search(kind: NameKind, name: string): Explained | undefined {
    switch (kind) {
      case "markup":
        return this.inGuides(explanationKey(name, true)) ?? this.inGuides(name);
      // `\Staff` in a context's definition.
      case "command":
        return (
          this.inGuides(name) ?? (/^\\[A-Z]/.test(name) ? this.find("object", name.slice(1)) : undefined)
        );
      case "object":
        return this.inReference(name) ?? this.inGuides(name);
      case "property":
        return (
          this.inReference(`${this.project.preset?.lexicon.propertyPrefix}${name}`) ?? this.inGuides(name)
        );
      case "setting":
        return this.inGuides(name);
    }
  }

  private inReference(name: string): Explained | undefined {
    const { reference } = this;
    const listing = reference && this.catalogs.get(reference)?.find(name);
    return listing?.name === name ? siteDestination(reference as Edition, listing) : undefined;
  }

  private inGuides(key: string): Explained | undefined {
    for (const editions of this.guides) {
      const [best] = editions
        .flatMap((edition) => {
          const found = this.inEdition(edition, key);
          const bonus = edition.language === this.project.sourceLanguage ? 0 : translationBonus;
          return found ? [{ ...found, score: found.score + bonus }] : [];
        })
        .sort((a, b) => b.score - a.score);
      if (best) return best.place;
    }
    return undefined;
  }

  private inEdition(edition: Edition, key: string): { place: Explained; score: number } | undefined {
    if (edition !== this.edition) {
      const found = this.catalogs.get(edition)?.explanations.get(key);
      return found && { place: siteDestination(edition, found), score: found.score };
    }
    const found = explanationsOf(this.document).get(key);
    return found && { place: found, score: found.score };
  }
}
