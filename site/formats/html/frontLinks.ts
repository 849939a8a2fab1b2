import { startOf } from "../../../builder/document/diagnostics.js";
import { decodeUrl } from "../../../builder/document/links.js";
import type { Page } from "../../../builder/document/pages.js";
import { lastingAnchors } from "../../../builder/document/signposts.js";
import { pagePath } from "../../../builder/project/addresses.js";
import { encodePath } from "../../../builder/project/Project.js";
import type { Draft } from "../../plan/Draft.js";
import type { Manual } from "../readManual.js";

function hasAnchor({ document }: Manual, { divisions }: Page, id: string): boolean {
  return divisions.some((division) => lastingAnchors(document, division).includes(id));
}

/**
 * Where a link leads from the front of a website. Its author wrote for the manual's usual folder, and for a server
 * that chooses the language and the ending. What this site does not have, the project's own may.
 */
export function linkFromFront({ build, sources }: Draft, manual: Manual, url: string, from?: string): string {
  const { preset } = build.project;
  const { edition, document } = manual;
  const base = `${preset?.website}${edition.manual}/`;
  if (url.startsWith("#") || !URL.canParse(url, base)) return url;
  const { href, origin, pathname, hash } = new URL(url, base);
  if (origin !== new URL(base).origin) return url;
  const extra = preset
    ?.extras(edition.manual, sources)
    .find(({ path }) => [pathname, `${pathname}.html`].some((one) => one.endsWith(`/${path}`)));
  if (extra) return encodePath(extra.path) + hash;
  const name =
    href.startsWith(base) && href.slice(base.length).replace(/(?:\.[a-z]{2})?(?:\.html)?(?:#.*)?$/, "");
  const page = document.pages.find((one) => one.name === name);
  if (!page) return href;
  const path = pagePath(edition, page.name);
  if (!hash || hasAnchor(manual, page, decodeUrl(hash.slice(1)))) return encodePath(path) + hash;
  const file = from ?? edition.path;
  const line =
    sources
      .read(file)
      .text.split("\n")
      .findIndex((text) => text.includes(url)) + 1 || 1;
  sources.report(
    "warning",
    { ...startOf(file), line },
    `${path} has no anchor "${hash.slice(1)}", so this link leads to its top`,
  );
  return encodePath(path);
}
