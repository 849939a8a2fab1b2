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
  notationHasParts: "2.25.27",
};

/** Up to 2.25.2. The other manuals start a page at each numbered section. */
const earlySplits: Record<string, SplitLevel> = { changes: "none", web: "node" };

/** A `configured` level wins over the release's. */
export function releaseScheme(
  version: string,
  { splits }: Makefile,
  { language, manual }: Pick<Edition, "language" | "manual">,
  configured?: SplitLevel,
): UrlScheme {
  const has = (rule: keyof typeof since): boolean =>
    version.localeCompare(since[rule], "en", { numeric: true }) >= 0;
  const early = lilypondScheme(configured ?? earlySplits[manual]);
  if (!has("splitsByNode")) return early;
  const edition = `${language}/${manual}`;
  const usual = edition === "en/notation" && has("notationHasParts") ? "section" : "node";
  const scheme = lilypondScheme(configured ?? splits[edition] ?? splits["*"] ?? usual);
  return {
    ...(has("hasRedirects") ? withTexinfoNames(scheme) : scheme),
    contentsPage: has("usesTexi2any") ? `${manual}_toc` : early.contentsPage,
    former: early,
  };
}
