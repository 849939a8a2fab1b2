import { renderContent } from "../../../builder/html/renderContent.js";
import { toHtml } from "../../../builder/html/toHtml.js";
import { bigPagePath } from "../../../builder/project/addresses.js";
import { digest } from "../../../engine/cache/files.js";
import type { Draft } from "../../plan/Draft.js";
import type { Manual } from "../readManual.js";
import type { Neighbours } from "../Writer.js";
import { finish, frameFor } from "./frame.js";
import { HtmlEdition } from "./HtmlEdition.js";
import { type Layout, Pieces } from "./Pieces.js";

/** Gives the pieces of the last page by their versions. */
function piecesOf(
  page: Buffer | undefined,
  layout: Layout | undefined,
): (version: string) => Buffer | undefined {
  const places = page && layout?.digest === digest(page) ? layout.places : {};
  return (version) => places[version] && page?.subarray(...places[version]);
}

/** The divisions that have not changed are taken from the last page. */
export async function write(draft: Draft, manual: Manual, neighbours: Neighbours): Promise<void> {
  const site = new HtmlEdition(draft, manual, true, neighbours.outdated);
  await site.prepare(manual.document.music);
  const [before, after] = (await frameFor(site, neighbours)).page(undefined);
  const path = bigPagePath(manual.edition);
  const pieces = new Pieces(site);
  const last = piecesOf(draft.lastBytes(path), pieces.lastLayout);
  const all: Buffer[] = [Buffer.from(before)];
  const places: Layout["places"] = {};
  let offset = Buffer.byteLength(before);
  for (const { render, footnotes, division } of renderContent(
    pieces.recorder.surroundings,
    site.document.divisions,
  )) {
    const key = `${all.length}`;
    let version = division && pieces.recall(key);
    let bytes = version ? last(version) : undefined;
    if (!bytes) {
      const count = footnotes.length;
      const made = pieces.render(key, () => toHtml(render()));
      bytes = Buffer.from(made.html);
      // Footnotes count through all divisions, and are listed after them.
      version = division && footnotes.length === count ? made.version : undefined;
    }
    if (version) places[version] = [offset, offset + bytes.length];
    offset += bytes.length;
    all.push(bytes);
    await draft.task.pause();
  }
  const page = Buffer.concat([...all, Buffer.from(after)]);
  draft.write(path, page);
  pieces.remember({ digest: digest(page), places });
  await finish(site);
}
