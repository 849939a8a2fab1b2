import { posix } from "node:path";
import { bigPagePath, pagePath, pdfPath } from "./addresses.js";
import { type Edition, editionOf, encodePath, type Project } from "./Project.js";

/**
 * Where a relative URL leads that an author wrote on a page in `folder` of the site: to a manual's entrance in
 * the reader's language, or to the preset's own website for what only that has. Undefined if it is right as it is.
 */
export function redirectAuthored(
  url: string,
  folder: string,
  project: Project,
  { language }: Edition,
): string | undefined {
  const [, written = "", rest = ""] = /^([^?#]*)(.*)$/s.exec(url) ?? [];
  if (!written || /^(?:[a-z][\w+.-]*:|\/)/i.test(url)) return undefined;
  const path = posix.join(folder, written);
  const manual = /^[^./]+?(?=(?:-big-page)?(?:\.\w+)?\.(?:html|pdf)$|\/[^/]+\.html$)/.exec(path)?.[0] ?? "";
  if (project.editions.some((edition) => edition.manual === manual)) {
    const own = editionOf(project, manual, language);
    const address = [pagePath, bigPagePath, pdfPath].find((one) => one({ manual, suffix: "" }) === path);
    return own && address ? posix.relative(folder, encodePath(address(own))) + rest : undefined;
  }
  const website = project.preset?.website;
  return website && URL.canParse(path + rest, website) ? new URL(path + rest, website).href : undefined;
}
