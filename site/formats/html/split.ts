import { relative } from "node:path";
import type { Division } from "../../../builder/document/outline.js";
import type { Page } from "../../../builder/document/pages.js";
import type { Music } from "../../../builder/document/tree.js";
import { visit } from "../../../builder/document/visit.js";
import { renderContent } from "../../../builder/html/renderContent.js";
import type { Surroundings } from "../../../builder/html/State.js";
import { toHtml } from "../../../builder/html/toHtml.js";
import { pagePath } from "../../../builder/project/addresses.js";
import { encodePath } from "../../../builder/project/Project.js";
import { digest } from "../../../engine/cache/files.js";
import type { Draft } from "../../plan/Draft.js";
import { writeSearchIndex } from "../../search/writeIndex.js";
import type { ManualFrame } from "../../theme/ManualFrame.js";
import { movedAnchors } from "../../theme/movedAnchors.js";
import { redirectPage } from "../../theme/page.js";
import type { Manual } from "../readManual.js";
import type { Neighbours } from "../Writer.js";
import { finish, frameFor } from "./frame.js";
import { HtmlEdition } from "./HtmlEdition.js";
import { Pieces } from "./Pieces.js";

/** A home page has a title of its own, which the manual's would only double. */
export function shownOn({ divisions }: Page, { manual, document }: HtmlEdition): Division[] {
  const isDoubled = manual.edition.isFront && divisions.length > 1 && document.top.blocks.length === 0;
  return divisions.filter((division) => !(isDoubled && division === document.top));
}

function content(surroundings: Surroundings, divisions: readonly Division[]): string {
  let html = "";
  for (const { render } of renderContent(surroundings, divisions)) html += toHtml(render());
  return html;
}

async function writePages(site: HtmlEdition, frame: ManualFrame): Promise<void> {
  const { draft, document, manual } = site;
  const pieces = new Pieces(site);
  for (const page of document.pages) {
    await draft.task.pause();
    site.page = page;
    const path = pagePath(manual.edition, page.name);
    const divisions = shownOn(page, site);
    const key = `${divisions.length} from ${document.idOf(divisions[0] as Division)}`;
    // The frame is cheap, so it is always rendered.
    const [before, after] = frame.page(page);
    const known = pieces.recall(key);
    if (known && draft.keep(path, digest(before, known, after))) continue;
    const { html, version } = pieces.render(key, () => content(pieces.recorder.surroundings, divisions));
    draft.write(path, before + html + after, version && digest(before, version, after));
  }
  pieces.remember();
}

function writeRedirects(site: HtmlEdition): void {
  const { draft, manual } = site;
  for (const [name, { page, id, title }] of site.signposts.redirects) {
    const url = encodePath(site.fileName(page)) + (id ? `#${id}` : "");
    const html = redirectPage(url, title, site.language, movedAnchors(site, name));
    draft.write(pagePath(manual.edition, name), html);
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

export async function write(draft: Draft, manual: Manual, neighbours: Neighbours): Promise<void> {
  const { document, edition } = manual;
  const site = new HtmlEdition(draft, manual, false, neighbours.outdated);
  // While the examples are being engraved.
  if (draft.build.project.config.search !== false) writeSearchIndex(site);
  await site.prepare(document.music);
  const frame = await frameFor(site, neighbours);
  await writePages(site, frame);
  if (document.scheme.contentsPage)
    draft.write(
      pagePath(edition, document.scheme.contentsPage),
      frame.contentsPage(document.scheme.contentsPage),
    );
  writeRedirects(site);
  noteDeniedNames(site);
  await finish(site);
}

export async function writePage(
  draft: Draft,
  manual: Manual,
  neighbours: Neighbours,
  path: string,
): Promise<boolean> {
  const { document, edition } = manual;
  const page = document.pages.find(({ name }) => relative(pagePath(edition, name), path) === "");
  if (!page) return false;
  const music: Music[] = [];
  const shown = page.divisions.flatMap(({ section, blocks }) => [...(section?.children ?? []), ...blocks]);
  visit([...shown, ...document.settings.copying], (node) => node.type === "music" && music.push(node));
  const site = new HtmlEdition(draft, manual, false, neighbours.outdated);
  site.page = page;
  await site.prepare(music);
  const html = (await frameFor(site, neighbours))
    .page(page)
    .join(content(site.surroundings, shownOn(page, site)));
  await site.writeAssets();
  draft.write(path, html);
  return true;
}
