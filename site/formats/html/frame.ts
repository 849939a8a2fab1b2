/** What split and big HTML need around their content. */
import { dirname, resolve } from "node:path";
import { startOf } from "../../../builder/document/diagnostics.js";
import { findAsset } from "../../../builder/project/assets.js";
import { configName } from "../../../builder/project/config.js";
import { editionOf } from "../../../builder/project/Project.js";
import { ManualFrame, type Translation } from "../../theme/ManualFrame.js";
import type { Neighbours } from "../Writer.js";
import type { HtmlEdition } from "./HtmlEdition.js";

/** The project's own style sheets, with the fonts and pictures that they name. */
function styleSheets(site: HtmlEdition): string[] {
  const { sources, build } = site.draft;
  const { project } = build;
  const use = (path: string): string | undefined =>
    site.use(findAsset(path, project, site.manual.edition, sources));
  return (project.config.css ?? []).flatMap((name) => {
    const path = resolve(project.root, name);
    const url = use(path);
    if (!url) {
      sources.report(
        "error",
        startOf(resolve(project.root, configName)),
        `cannot find the style sheet "${name}"`,
      );
      return [];
    }
    for (const [, named = ""] of sources.read(path).text.matchAll(/url\(\s*["']?([^"')?#:]+)["'?#)]/g))
      use(resolve(dirname(path), named));
    return [url];
  });
}

export async function frameFor(site: HtmlEdition, { siblings }: Neighbours): Promise<ManualFrame> {
  const { draft, manual, isBig } = site;
  const own = isBig ? "big" : "split";
  const others = siblings.filter(
    ({ format, language }) => format === own && language !== manual.edition.language,
  );
  const translations: Translation[] = [];
  for (const { language } of others) {
    const edition = editionOf(draft.build.project, manual.edition.manual, language);
    if (edition)
      translations.push({ edition, pages: isBig ? undefined : (await draft.catalog(edition))?.pages });
  }
  const formats = siblings.filter(
    ({ format, language }) => format !== own && language === manual.edition.language,
  );
  return new ManualFrame(site, translations, formats, styleSheets(site));
}

export async function finish(site: HtmlEdition): Promise<void> {
  const { draft, manual } = site;
  for (const asset of draft.build.project.preset?.extras(manual.edition.manual, draft.sources) ?? [])
    site.use(asset);
  await site.writeAssets();
}
