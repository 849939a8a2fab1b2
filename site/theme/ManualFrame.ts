import { randomUUID } from "node:crypto";
import type { ElementContent } from "hast";
import { type Division, lineage } from "../../builder/document/outline.js";
import type { Page } from "../../builder/document/pages.js";
import { plainText } from "../../builder/document/visit.js";
import { languageTag, wordsFor } from "../../builder/document/words.js";
import { type Child, h } from "../../builder/html/element.js";
import { bigPagePath, pagePath } from "../../builder/project/addresses.js";
import { type Edition, encodePath } from "../../builder/project/Project.js";
import type { HtmlEdition } from "../formats/html/HtmlEdition.js";
import type { Sibling } from "../formats/Writer.js";
import { movedAnchors } from "./movedAnchors.js";
import { type PageParts, themedPage } from "./page.js";
import { Sidebar } from "./Sidebar.js";
import { topMenu } from "./topMenu.js";

/** The manual in another language, and the split pages that it has. */
export interface Translation {
  edition: Edition;
  pages?: ReadonlySet<string>;
}

/** No manual has this in it. */
const contentMark = `\0${randomUUID()}`;

function opener({ divisions }: Page): Division {
  return divisions.find(({ section }) => section?.kind !== "part") ?? (divisions[0] as Division);
}

/** All that stands around the content of a manual's pages. */
export class ManualFrame {
  private readonly sidebar: Sidebar;

  constructor(
    private readonly site: HtmlEdition,
    private readonly translations: readonly Translation[],
    /** The manual's other formats in its language. */
    private readonly formats: readonly Sibling[],
    private readonly styleSheets: string[],
  ) {
    this.sidebar = new Sidebar(site);
  }

  /** What stands before and after the content. Without a page, that of the big page. */
  page(page: Page | undefined): [before: string, after: string] {
    const { isFront } = this.site.manual.edition;
    const division = page && opener(page);
    const own = division?.parent && plainText(division.title);
    const html = this.around(page?.name, division, {
      title: own ? `${own} (${this.site.draft.title})` : this.site.draft.title,
      before: !isFront && division?.parent && this.breadcrumbs(division),
      main: { type: "raw", value: contentMark },
      after: page && [movedAnchors(this.site, page.name), !isFront && this.steps(page)],
    });
    return html.split(contentMark) as [string, string];
  }

  contentsPage(name: string): string {
    const { words, draft } = this.site;
    return this.around(name, undefined, {
      title: `${words.contents} (${draft.title})`,
      main: [h("h1", {}, words.contents), h("div", { className: "whole-contents" }, this.sidebar.whole())],
    });
  }

  private around(
    name: string | undefined,
    division: Division | undefined,
    parts: Pick<PageParts, "title" | "before" | "main" | "after">,
  ): string {
    const { manual, draft, document, language, isBig } = this.site;
    const pathIn = (edition: Edition, page = name): string =>
      isBig ? bigPagePath(edition) : pagePath(edition, page);
    const having = this.translations.filter(({ pages }) => name === undefined || pages?.has(name));
    const alternates = [manual.edition, ...having.map(({ edition }) => edition)].map((edition) => ({
      language: edition.language,
      path: pathIn(edition),
    }));
    // Where a language lacks this page, the switch leads to the nearest one above it.
    const nearest = ({ edition, pages }: Translation): string =>
      pathIn(
        edition,
        (division ? lineage(division) : [])
          .map((one) => document.pageOf(one).name)
          .findLast((one) => pages?.has(one)) ?? "index",
      );
    return themedPage(draft.build, {
      ...parts,
      path: pathIn(manual.edition),
      language,
      description: document.settings.description,
      manual: manual.edition.manual,
      alternates: alternates.sort((a, b) => a.language.localeCompare(b.language, "en")),
      styleSheets: this.styleSheets,
      tools: this.languageSwitch(nearest),
      ...this.navigation(division),
    });
  }

  private navigation(
    division: Division | undefined,
  ): Pick<PageParts, "home" | "heading" | "menu" | "sidebar"> {
    const { site, sidebar } = this;
    const href = site.hrefFromAnywhere(site.document.locate(site.document.top));
    if (site.manual.edition.isFront) return { home: href, menu: topMenu(site, sidebar, division) };
    return {
      heading: h("a", { className: "manual", href }, site.draft.title),
      sidebar: [sidebar.list(division), this.formatLinks(division)],
    };
  }

  private languageSwitch(pathOf: (translation: Translation) => string): Child {
    const { words, root } = this.site;
    const links = this.translations.map((translation) => {
      const tag = languageTag(translation.edition.language);
      return h(
        "li",
        {},
        h(
          "a",
          { href: root + encodePath(pathOf(translation)), lang: tag, hrefLang: tag },
          wordsFor(translation.edition.language).name,
        ),
      );
    });
    return (
      links.length > 0 &&
      h(
        "nav",
        { className: "languages", ariaLabel: words.language },
        h("details", {}, h("summary", {}, words.name), h("ul", {}, links)),
      )
    );
  }

  private formatLinks(division: Division | undefined): Child {
    const { root, document } = this.site;
    const links = this.formats.map(({ format, path, label }) => {
      const fragment =
        format === "big" && division?.parent && division.node ? `#${document.idOf(division)}` : "";
      return h("a", { href: root + encodePath(path) + fragment }, label);
    });
    return links.length > 0 && h("p", { className: "formats" }, links);
  }

  private breadcrumbs(division: Division): ElementContent {
    const items = lineage(division)
      .slice(0, -1)
      .map((one) => h("li", {}, one.title.length ? this.sidebar.link(one) : undefined));
    return h("nav", { className: "breadcrumbs", ariaLabel: this.site.words.up }, h("ol", {}, items));
  }

  private steps(page: Page): Child {
    const { document, words } = this.site;
    const place = document.pages.indexOf(page);
    const [previous, next] = [document.pages[place - 1], document.pages[place + 1]].map(
      (one) => one && opener(one),
    );
    const steps = [
      [previous, "prev", words.previous],
      [opener(page).parent, "up", words.up],
      [next, "next", words.next],
    ] as const;
    const links = steps.map(
      ([division, rel, word]) =>
        division &&
        h(
          "a",
          {
            href: this.site.hrefFromAnywhere(document.locate(division)),
            rel: rel === "up" ? undefined : rel,
            className: rel,
          },
          h("small", {}, word),
          " ",
          this.sidebar.label(division),
        ),
    );
    return (
      (previous || next) &&
      h("nav", { className: "steps", ariaLabel: `${words.previous}, ${words.next}` }, links)
    );
  }
}
