import { join } from "node:path";
import { encodePath } from "../../builder/project/Project.js";
import type { Build } from "../context/Build.js";
import { formats } from "../formats/table.js";
import { type Parts, type Publication, partKey, textIfAny } from "../output/manifest.js";
import type { Output } from "../output/Output.js";
import { searchFolder } from "../search/searchFolder.js";
import { landingPage } from "../theme/landing.js";
import { generatorName } from "../theme/page.js";
import { themeContents } from "../theme/themeFiles.js";
import type { TranslationChecks } from "../translations/TranslationChecks.js";
import type { Result } from "./PartRecords.js";

/** A home page that somebody else put there, or changed, is theirs. */
function claimsHomePage({ options }: Build, output: Output): boolean {
  const existing = textIfAny(join(output.folder, "index.html"));
  // The first release's manifest cannot tell our page from one that took its place.
  if (output.isFree("index.html") && (!existing || existing.includes(`content="${generatorName}"`)))
    return true;
  output.disown("index.html");
  options.onEvent?.({
    kind: "notice",
    message: `index.html in ${output.folder} is not Partbook's, so it stays as it is`,
  });
  return false;
}

/** The theme, and the pages that are about the whole site, which has these parts. */
export async function writeSiteFiles(
  build: Build,
  output: Output,
  parts: Parts,
  checks: TranslationChecks,
): Promise<Map<string, Result>> {
  const { project } = build;
  const order = (one: Publication): number =>
    project.editions.findIndex(({ manual, language }) => manual === one.manual && language === one.language);
  const all = Object.values(parts).flatMap(({ publication }) => publication ?? []);
  const publications = all.sort(
    (a, b) =>
      (project.single ? 0 : order(a) - order(b)) ||
      `${a.manual}${a.suffix}`.localeCompare(`${b.manual}${b.suffix}`, "en"),
  );
  const pages = publications.filter(({ format }) => formats[format].isWeb);
  if (pages.length === 0) {
    delete parts.translations;
    if (!build.options.standing) for (const key of ["site", "translations"]) delete output.parts[key];
    return new Map();
  }
  const dashboard = await checks.writeDashboard(output, parts, [
    ...new Set(pages.map(({ language }) => language)),
  ]);

  const indexed = pages.filter(
    (one) =>
      parts[partKey(one, "split")]?.files.includes(`${searchFolder(one)}/terms.js`) && one.format === "split",
  );
  const indexes = indexed.map((one) => ({
    manual: one.manual,
    language: one.language,
    title: one.title,
    isOriginal: one.suffix === "",
    folder: searchFolder(one),
    pages: one.isFront ? "./" : encodePath(`${one.manual}/`),
  }));
  const files = themeContents(indexes);
  if (!project.home && claimsHomePage(build, output))
    files.set(
      "index.html",
      landingPage(build, publications, dashboard !== undefined || "translations" in parts),
    );
  const site = { files: output.writePart("site", files), examples: [], contents: {} };
  return new Map([["site", site], ...(dashboard ? [["translations", dashboard] as const] : [])]);
}
