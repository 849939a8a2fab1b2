/** How each release of LilyPond splits and names the pages of its manuals. */
import { lilypondScheme, withTexinfoNames } from "../../document/lilypondScheme.js";
import type { SplitLevel, UrlScheme } from "../../document/urlScheme.js";
import type { Edition } from "../Project.js";
import type { Makefile } from "./Makefile.js";

/** The first release with each rule. */
const since = {
  splitsByNode: "2.25.3",
  hasRedirects: "2.25.6",
  usesTexi2any: "2.25.9",
  namesSnippetNodes: "2.25.25",
  notationHasParts: "2.25.27",
};

/** Up to 2.25.2. The other manuals start a page at each numbered section. */
const earlySplits: Record<string, SplitLevel> = { changes: "none", web: "node" };

function follows(version: string, rule: keyof typeof since): boolean {
  return version.localeCompare(since[rule], "en", { numeric: true }) >= 0;
}

/** Whether a snippet's page starts only at its title, which then makes its node. */
export function titleStartsSnippetPage(version: string): boolean {
  return follows(version, "splitsByNode") && !follows(version, "namesSnippetNodes");
}

/** A `configured` level wins over the release's. */
export function releaseScheme(
  version: string,
  { splits }: Makefile,
  { language, manual }: Pick<Edition, "language" | "manual">,
  configured?: SplitLevel,
): UrlScheme {
  const early = lilypondScheme(configured ?? earlySplits[manual]);
  if (!follows(version, "splitsByNode")) return early;
  const edition = `${language}/${manual}`;
  const usual = edition === "en/notation" && follows(version, "notationHasParts") ? "section" : "node";
  const scheme = lilypondScheme(configured ?? splits[edition] ?? splits["*"] ?? usual);
  return {
    ...(follows(version, "hasRedirects") ? withTexinfoNames(scheme) : scheme),
    contentsPage: follows(version, "usesTexi2any") ? `${manual}_toc` : early.contentsPage,
    former: early,
  };
}
