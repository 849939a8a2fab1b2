import { Document } from "../../builder/document/Document.js";
import { readRawHtml } from "../../builder/document/rawHtml/readRawHtml.js";
import type { Image, Music } from "../../builder/document/tree.js";
import { renderEpub } from "../../builder/epub/renderEpub.js";
import type { Drawn, Picture } from "../../builder/epub/State.js";
import { scriptlessSvg } from "../../builder/html/scriptless.js";
import { epubPath } from "../../builder/project/addresses.js";
import { findImage } from "../../builder/project/assets.js";
import { Linker } from "../../builder/project/Linker.js";
import { drawUnbroken, drawWhole } from "../../engine/drawing/picture.js";
import type { Engraving } from "../../engine/Engraver.js";
import { errorMessage } from "../../engine/errors.js";
import type { Draft } from "../plan/Draft.js";
import { assetBytes } from "./pictures.js";
import { type Manual, resolved } from "./readManual.js";

/** In points. Taller music comes system by system, so that a reader's page can break within it. */
const tallestWhole = 250;

function drawingsOf({ load, size }: Engraving, { isInline }: Music): Drawn[] {
  if (!load || !size) return [];
  const { picture } = load();
  return isInline || size.height <= tallestWhole
    ? [drawWhole(picture)]
    : drawUnbroken(picture, 2 * tallestWhole);
}

/** Goes by the content, since a book must declare each picture's true kind. */
async function pictureOf(draft: Draft, { edition }: Manual, image: Image): Promise<Picture | undefined> {
  const { sources, build } = draft;
  const asset = findImage(image, "html", build.project, edition, sources);
  const content = asset && (await assetBytes(draft, asset));
  if (!content) return undefined;
  const warn = (message: string): undefined => void sources.report("warning", image.position.start, message);
  const { default: sharp } = await import("sharp");
  try {
    const { format } = await sharp(content).metadata();
    if (format === "png" || format === "jpeg" || format === "gif") return { kind: format, content };
    if (format !== "svg") return { kind: "png", content: await sharp(content).png().toBuffer() };
    const { markup, dropped } = scriptlessSvg(content.toString());
    if (dropped.length) warn(`the EPUB leaves out ${dropped.join(", ")} of the picture ${asset.path}`);
    return { kind: "svg", content: markup };
  } catch (error) {
    return warn(`cannot read the image ${asset.path}: ${errorMessage(error).split("\n")[0]}`);
  }
}

/** A book must give a date. Without one from the user it is always the same, so that equal sources give equal bytes. */
function modified(): Date {
  const epoch = Number(process.env.SOURCE_DATE_EPOCH || Number.NaN);
  return epoch >= 0 ? new Date(epoch * 1000) : new Date(Date.UTC(2000, 0, 1));
}

export async function write(draft: Draft, manual: Manual): Promise<void> {
  const { sources, build } = draft;
  const { project, options } = build;
  const { edition } = manual;
  // What a browser forgives in the author's own HTML would make the whole book invalid.
  const root = readRawHtml(manual.document.root, sources.report, { name: "the EPUB", keepsAllLinks: true });
  const document = new Document(root, manual.document.scheme, sources.report);
  const links = await Linker.create(project, edition, document, sources, draft.catalog, {
    conditions: "html",
  });
  const pictures = new Map<Image, Picture | undefined>();
  for (const image of document.images) pictures.set(image, await pictureOf(draft, manual, image));
  const drawings = new Map<Music, Drawn[]>();
  for (const [music, { engraving }] of await manual.examples.settle(document.music, sources)) {
    draft.examples.set(engraving.id, engraving.status);
    drawings.set(music, drawingsOf(engraving, music));
    await draft.task.pause();
  }
  const site = (
    options.deployment?.baseUrl ??
    project.config.publish?.baseUrl ??
    project.preset?.website
  )?.replace(/\/?$/, "/");
  const book = renderEpub({
    ...resolved(draft, { ...manual, document, linker: links }),
    name: edition.manual,
    modified: modified(),
    example: (music) => drawings.get(music) ?? [],
    image: (image) => pictures.get(image),
    published: (path) => (URL.canParse(path, site) ? new URL(path, site).href : undefined),
  });
  draft.write(epubPath(edition), book);
}
