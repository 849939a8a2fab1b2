import { type Division, originalName } from "./outline.js";
import { PageNames } from "./PageNames.js";
import type { UrlScheme } from "./urlScheme.js";
import { plainText } from "./visit.js";

export interface Page {
  /** Without a language suffix and `.html`. */
  name: string;
  divisions: Division[];
  /** The name that it would have on a disk without limits. */
  deniedName?: string;
}

/** The longest page name that leaves room for a suffix on any file system. */
export const longestPageName = 230;

function nameOf(division: Division, scheme: UrlScheme): string {
  const isByTitle = division.isParted && !scheme.startsPage({ ...division, section: undefined });
  return (isByTitle ? undefined : originalName(division)) ?? plainText(division.title);
}

/** Shares the divisions out among the pages of split HTML. */
export function paginate(divisions: readonly Division[], scheme: UrlScheme): Page[] {
  const pages: Page[] = [];
  const names = new PageNames(scheme.limits, [scheme.contentsPage]);
  let page: Page | undefined;
  divisions.forEach((division, index) => {
    // A part has no text of its own, so it opens the page of its first chapter.
    const next = divisions[index + 1];
    const opener = division.section?.kind === "part" && !division.node && next ? next : division;
    if (
      !page ||
      (!page.divisions.every((one) => one.section?.kind === "part" && !one.node) && scheme.startsPage(opener))
    ) {
      const wanted = page ? scheme.pageName(nameOf(opener, scheme)).slice(0, longestPageName) : "index";
      if (wanted !== page?.name) {
        let name = wanted || "section";
        for (let count = 1; !names.claim(name); count++) name = `${wanted}-${count}`;
        const isDisplaced = name !== wanted && wanted !== "" && names.holderOf(wanted) !== wanted;
        page = { name, divisions: [], deniedName: isDisplaced ? wanted : undefined };
        pages.push(page);
      } else if (page.divisions[0]) {
        // A node with its page's own name goes on with that page, as the node "index" of LilyPond's website does.
        page.divisions[0].hasMenu ||= division.hasMenu;
      }
    }
    page?.divisions.push(division);
  });
  return pages;
}
