import { listedExamples } from "../../../builder/document/exampleNames.js";
import type { Music } from "../../../builder/document/tree.js";
import type { Surroundings } from "../../../builder/html/State.js";
import type { Use } from "../../../builder/project/exampleUses.js";
import { Lexicon } from "../../../builder/project/Lexicon.js";
import { siteDestination } from "../../../builder/project/Linker.js";
import { type Edition, editionOf } from "../../../builder/project/Project.js";
import type { HtmlEdition } from "./HtmlEdition.js";

/** The links between shown music and the places that explain its names, in both directions. */
export class SourceLinks {
  private lexicon: Lexicon | undefined;
  private readonly anchors = new Map<Music, string>();
  private readonly users: { edition: Edition; title: string; byEntry: Map<string, Use[]> }[] = [];

  constructor(private readonly site: HtmlEdition) {}

  /** For the page that is set, or else for all. It asks for nothing that the edition has no use for. */
  async load(): Promise<void> {
    const { draft, document, manual } = this.site;
    const { project } = draft.build;
    const { edition } = manual;
    const { reference, examples = [] } = project.preset?.lexicon ?? {};
    if (edition.manual === reference) return this.loadUses(examples);
    if (edition.isTestSuite || !document.music.some(({ options }) => options.verbatim)) return;
    if (examples.includes(edition.manual) && edition.language === project.sourceLanguage)
      for (const division of this.site.page?.divisions ?? document.divisions)
        for (const [music, id] of listedExamples(division, document.locate(division).id))
          this.anchors.set(music, id);
    this.lexicon = await Lexicon.load(project, edition, document, draft.catalog);
  }

  anchorOf(music: Music): string | undefined {
    return this.anchors.get(music);
  }

  get questions(): Pick<Surroundings, "explained" | "uses"> {
    const { site, lexicon, users } = this;
    const explained: Surroundings["explained"] = (kind, name) => {
      const place = lexicon?.find(kind, name);
      return place && ("division" in place ? site.href(place) : site.hrefOutside(place));
    };
    const uses: Surroundings["uses"] = (entry) =>
      users.flatMap(({ edition, title, byEntry }) => {
        const links = byEntry.get(entry)?.map((use) => ({
          title: use.title,
          href: site.hrefOutside(siteDestination(edition, { ...use, opensPage: false })),
        }));
        return links ? [{ title, links }] : [];
      });
    return { explained: lexicon && explained, uses: users.length > 0 ? uses : undefined };
  }

  private async loadUses(manuals: readonly string[]): Promise<void> {
    const { draft } = this.site;
    const { project } = draft.build;
    const editions = manuals.flatMap((manual) => editionOf(project, manual, project.sourceLanguage) ?? []);
    const all = await Promise.all(editions.map((edition) => draft.exampleUses(edition)));
    for (const [index, edition] of editions.entries()) {
      const uses = all[index];
      if (uses) this.users.push({ edition, title: uses.title, byEntry: new Map(uses.byEntry) });
    }
  }
}
