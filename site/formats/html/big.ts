import { renderContent } from "../../../builder/html/renderContent.js";
import { toHtml } from "../../../builder/html/toHtml.js";
import { bigPagePath } from "../../../builder/project/addresses.js";
import type { Draft, Pieces } from "../../plan/Draft.js";
import type { Manual } from "../readManual.js";
import type { Neighbours } from "../Writer.js";
import { publishExamples } from "./exampleFiles.js";
import { finish, frameFor } from "./frame.js";
import { HtmlEdition } from "./HtmlEdition.js";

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

export async function write(draft: Draft, manual: Manual, neighbours: Neighbours): Promise<void> {
  const site = new HtmlEdition(draft, manual, true, neighbours.outdated);
  site.views = await publishExamples(draft, manual, manual.document.music);
  const frame = await frameFor(site, neighbours);
  const path = bigPagePath(manual.edition);
  const { html, pieces } = await bigContent(site, path);
  const page = frame.page(undefined, html).toWellFormed();
  const start = page.indexOf(html);
  draft.pieces = Object.fromEntries(
    Object.entries(pieces).map(([version, [from, to]]) => [version, [start + from, start + to]]),
  );
  draft.write(path, page);
  await finish(site);
}
