import { dirname, relative, resolve } from "node:path";
import { startOf } from "../../../builder/document/diagnostics.js";
import type { Page } from "../../../builder/document/pages.js";
import type { Music } from "../../../builder/document/tree.js";
import { visit } from "../../../builder/document/visit.js";
import { toHtml } from "../../../builder/html/element.js";
import { renderContent } from "../../../builder/html/renderContent.js";
import { findAsset } from "../../../builder/project/assets.js";
import { configName } from "../../../builder/project/config.js";
import { editionOf, encodePath, outputPath } from "../../../builder/project/Project.js";
import { digest } from "../../../engine/cache/files.js";
import type { Publication } from "../../output/manifest.js";
import type { Draft, Pieces } from "../../plan/Draft.js";
import { writeSearchIndex } from "../../search/writeIndex.js";
import { ManualFrame, type Translation } from "../../theme/ManualFrame.js";
import { movedAnchors } from "../../theme/movedAnchors.js";
import { redirectPage } from "../../theme/page.js";
import type { Manual } from "../readManual.js";
import { publishExamples } from "./exampleFiles.js";
import { HtmlEdition, type OutdatedLines } from "./HtmlEdition.js";

/** What the pages of an edition show of the rest of the site. */
export interface Neighbours {
  /** The manual's other languages and formats. */
  publications: Publication[];
  outdated: OutdatedLines;
}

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

async function frameFor(site: HtmlEdition, { publications }: Neighbours): Promise<ManualFrame> {
  const { draft, manual, isBig } = site;
  const others = publications.filter(
    ({ format, language }) => format === (isBig ? "big" : "split") && language !== manual.edition.language,
  );
  const translations: Translation[] = [];
  for (const { language } of others) {
    const edition = editionOf(draft.build.project, manual.edition.manual, language);
    if (edition)
      translations.push({ edition, pages: isBig ? undefined : (await draft.catalog(edition))?.pages });
  }
  const formats = publications
    .filter(({ language }) => language === manual.edition.language)
    .map(({ format }) => format);
  return new ManualFrame(site, translations, formats, styleSheets(site));
}

async function content(site: HtmlEdition, page: Page): Promise<string> {
  site.page = page;
  let html = "";
  for (const { render } of renderContent(site, page.divisions)) {
    html += toHtml(render());
    await site.draft.build.pause();
  }
  return html;
}

/** The big page's content, with the divisions that have not changed taken from the last one. */
async function bigContent(site: HtmlEdition, path: string): Promise<{ html: string; pieces: Pieces }> {
  const last = site.draft.lastPieces(path);
  const pieces: Pieces = {};
  let html = "";
  for (const { division, render } of renderContent(site, site.document.divisions)) {
    const { lookups } = site;
    const version = division && site.versionOf([division]);
    const own = (version && last(version)) || toHtml(render()).toWellFormed();
    if (version && site.lookups === lookups) pieces[version] = [html.length, html.length + own.length];
    html += own;
    await site.draft.build.pause();
  }
  return { html, pieces };
}

async function finish(site: HtmlEdition): Promise<void> {
  const { draft, manual } = site;
  for (const asset of draft.build.project.preset?.extras(manual.edition.manual, draft.sources) ?? [])
    site.use(asset);
  await site.writeAssets();
}

function writeRedirects(site: HtmlEdition): void {
  const { draft, manual } = site;
  for (const [name, { page, id, title }] of site.signposts.redirects) {
    const url = encodePath(site.fileName(page)) + (id ? `#${id}` : "");
    const html = redirectPage(url, title, site.language, movedAnchors(site, name));
    draft.write(outputPath(manual.edition, "split", name), html);
  }
}

/** No warning, since the sources are right and a strict build must pass on any disk. */
function noteDeniedNames(site: HtmlEdition): void {
  const { options, project } = site.draft.build;
  for (const { name, deniedName, divisions } of site.document.pages) {
    const place = divisions.map(({ node, section }) => node ?? section).find(Boolean)?.position.start;
    if (!deniedName || !place) continue;
    const cause = project.config.portableNames ? "some disks" : "this disk";
    options.onEvent?.({
      kind: "notice",
      message: `${relative(".", place.file)}:${place.line}: this page is called ${site.fileName(name)}, since ${cause} cannot hold ${site.fileName(deniedName)} beside the others`,
    });
  }
}

/** `meanwhile` runs once the pages are written, while the search index may still be in the making. */
export async function writeSplitPages(
  draft: Draft,
  manual: Manual,
  neighbours: Neighbours,
  meanwhile?: () => Promise<unknown>,
): Promise<void> {
  const { document, edition } = manual;
  const site = new HtmlEdition(draft, manual, false, neighbours.outdated);
  const pages = async (): Promise<void> => {
    site.views = await publishExamples(draft, manual, document.music);
    const frame = await frameFor(site, neighbours);
    for (const page of document.pages) {
      const { lookups } = site;
      const path = outputPath(edition, "split", page.name);
      const own = site.versionOf(page.divisions);
      const moved = site.signposts.moves.get(page.name)?.map(({ anchors }) => anchors) ?? [];
      const version = own && digest(own, JSON.stringify(moved), ...frame.styleSheets);
      if (version && draft.keep(path, version)) continue;
      const html = frame.page(page, await content(site, page));
      draft.write(path, html, site.lookups === lookups ? version : undefined);
    }
    if (document.scheme.contentsPage)
      draft.write(
        outputPath(edition, "split", document.scheme.contentsPage),
        frame.contentsPage(document.scheme.contentsPage),
      );
    writeRedirects(site);
    noteDeniedNames(site);
    await finish(site);
    await meanwhile?.();
  };
  await Promise.all([
    draft.build.project.config.search === false ? undefined : writeSearchIndex(site),
    pages(),
  ]);
}

/** Writes the one split page at `path` with no more work than it needs. Returns whether the manual has it. */
export async function writeOnePage(
  draft: Draft,
  manual: Manual,
  neighbours: Neighbours,
  path: string,
): Promise<boolean> {
  const { document, edition } = manual;
  const page = document.pages.find(({ name }) => relative(outputPath(edition, "split", name), path) === "");
  if (!page) return false;
  const music: Music[] = [];
  const shown = page.divisions.flatMap(({ section, blocks }) => [...(section?.children ?? []), ...blocks]);
  visit([...shown, ...document.settings.copying], (node) => node.type === "music" && music.push(node));
  const site = new HtmlEdition(draft, manual, false, neighbours.outdated);
  site.views = await publishExamples(draft, manual, music);
  const html = (await frameFor(site, neighbours)).page(page, await content(site, page));
  await site.writeAssets();
  draft.write(path, html);
  return true;
}

export async function writeBigPage(draft: Draft, manual: Manual, neighbours: Neighbours): Promise<void> {
  const site = new HtmlEdition(draft, manual, true, neighbours.outdated);
  site.views = await publishExamples(draft, manual, manual.document.music);
  const frame = await frameFor(site, neighbours);
  const path = outputPath(manual.edition, "big");
  const { html, pieces } = await bigContent(site, path);
  const page = frame.page(undefined, html).toWellFormed();
  const start = page.indexOf(html);
  draft.pieces = Object.fromEntries(
    Object.entries(pieces).map(([version, [from, to]]) => [version, [start + from, start + to]]),
  );
  draft.write(path, page);
  await finish(site);
}
