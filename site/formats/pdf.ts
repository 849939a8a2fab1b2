import { resolve } from "node:path";
import { startOf } from "../../builder/document/diagnostics.js";
import type { Image, Music } from "../../builder/document/tree.js";
import { findPieces } from "../../builder/pdf/findPieces.js";
import { joinSyllables } from "../../builder/pdf/joinSyllables.js";
import { pictureRoom, renderBook } from "../../builder/pdf/renderBook.js";
import type { PdfExample, PdfSurroundings } from "../../builder/pdf/State.js";
import { typeset } from "../../builder/pdf/typeset.js";
import { pdfPath } from "../../builder/project/addresses.js";
import { findImage } from "../../builder/project/assets.js";
import { configName } from "../../builder/project/config.js";
import { standaloneSource } from "../../builder/project/Examples.js";
import type { SourceFile } from "../../builder/texinfo/options.js";
import { digest } from "../../engine/cache/files.js";
import { drawPages, drawUnbroken, drawWhole } from "../../engine/drawing/picture.js";
import type { Engraving } from "../../engine/Engraver.js";
import { errorMessage } from "../../engine/errors.js";
import { hyphenatedWords } from "../../engine/source/lyrics.js";
import type { Draft } from "../plan/Draft.js";
import { assetBytes, previewDrawing } from "./pictures.js";
import { type Manual, resolved } from "./readManual.js";
import { typstMegabytes } from "./typesetTask.js";

type Files = Map<string, string | Uint8Array>;
type Placed = ReturnType<PdfSurroundings["image"]>;

function drawingsOf(
  { id, load }: Engraving,
  music: Music,
  tallest: number,
  files: Files,
): PdfExample["drawings"] {
  const picture = load?.().picture;
  const [first] = picture?.systems ?? [];
  if (!picture || !first) return [];
  const drawings = music.isInline
    ? [drawWhole(picture)]
    : music.options.pages
      ? drawPages(picture)
      : drawUnbroken(picture, tallest);
  return drawings.map(({ svg, ...rest }, index) => {
    const path = `/music/${id}-${music.isInline ? "whole" : index}.svg`;
    files.set(path, svg);
    return { path, ...rest, gap: 2 * first.unit };
  });
}

/** A picture in a form that Typst reads, with its size in points. Throws if it is damaged. */
async function measured(
  bytes: Buffer,
): Promise<{ bytes: Buffer; format: string; width: number; height: number }> {
  if (bytes.toString("latin1", 0, 5) === "%PDF-") {
    // Only the page's proportions depend on this; a compressed file may not show them.
    const [left = 0, bottom = 0, right = 0, top = 0] =
      /\/MediaBox\s*\[([^\]]+)\]/.exec(bytes.toString("latin1"))?.[1]?.trim().split(/\s+/).map(Number) ?? [];
    return { bytes, format: "pdf", width: right - left, height: top - bottom };
  }
  const { default: sharp } = await import("sharp");
  const { format, width, height, density = 72 } = await sharp(bytes).metadata();
  const size = { width: (width * 72) / Math.max(density, 50), height: (height * 72) / Math.max(density, 50) };
  if (format === "svg") return { bytes, format, ...size };
  // A file may be cut short after its header, and that must not cost the whole book.
  await sharp(bytes).resize(1, 1).toBuffer();
  return format === "png" || format === "jpeg"
    ? { bytes, format, ...size }
    : { bytes: await sharp(bytes).png().toBuffer(), format: "png", ...size };
}

async function placeImage(draft: Draft, manual: Manual, image: Image, files: Files): Promise<Placed> {
  const asset = findImage(image, "pdf", draft.build.project, manual.edition, draft.sources);
  if (asset?.make === "preview" || asset?.make === "thumbnail") {
    const drawing = await previewDrawing(draft, asset.source);
    if (!drawing) return undefined;
    const { svg, ...size } = drawing;
    const path = `/pictures/${digest(svg)}.svg`;
    files.set(path, svg);
    return { path, ...size };
  }
  const given = asset && (await assetBytes(draft, asset));
  if (!given) return undefined;
  try {
    let found = await measured(given);
    if (!(found.width > 0 && found.height > 0)) {
      const bitmap = await assetBytes(draft, { ...asset, make: "bitmap" });
      if (!bitmap) return undefined;
      found = { ...(await measured(bitmap)), bytes: given, format: "pdf" };
    }
    const path = `/pictures/${digest(found.bytes)}.${found.format}`;
    files.set(path, found.bytes);
    return { path, width: found.width, height: found.height };
  } catch (error) {
    draft.sources.report(
      "warning",
      image.position.start,
      `cannot read the image ${asset.path}: ${errorMessage(error).split("\n")[0]}`,
    );
    return undefined;
  }
}

/** A template is a program that can load packages from this machine and the network, and Typst runs outside the sandbox. */
function projectTemplate({ build, sources }: Draft): SourceFile | undefined {
  const { root, config } = build.project;
  const { pdfTemplate: name } = config;
  if (name === undefined) return undefined;
  const template = sources.open(name, [root]);
  if (!template)
    sources.report("error", startOf(resolve(root, configName)), `cannot find the template "${name}"`);
  if (!template || !build.options.sandbox) return template;
  sources.report(
    "warning",
    startOf(template.path),
    "--sandbox runs no template of the tree's, so the PDF has the standard design",
  );
  return undefined;
}

export async function write(draft: Draft, manual: Manual): Promise<void> {
  const { sources } = draft;
  const { document, edition } = manual;
  const files: Files = new Map();
  const [images, examples] = await Promise.all([
    Promise.all(
      document.images.map(async (image) => [image, await placeImage(draft, manual, image, files)] as const),
    ).then((pairs) => new Map(pairs)),
    manual.examples.settle(document.music, sources),
  ]);
  const drawn = new Map<Music, PdfExample>();
  for (const [music, example] of examples) {
    const { engraving } = example;
    const { pages, chosen } = music.options;
    const drawings = drawingsOf(engraving, music, pictureRoom(document), files);
    draft.examples.set(engraving.id, engraving.status);
    const source =
      pages || drawings.some(({ words }) => words.length > 1) ? standaloneSource(example, sources) : "";
    const known = new Set(hyphenatedWords(source));
    drawn.set(music, {
      drawings: drawings.map((drawing) => ({ ...drawing, words: joinSyllables(drawing.words, known) })),
      pieces: pages ? findPieces(source, drawings, !chosen) : [],
      isMissing: !engraving.load,
      isSkipped: engraving.status === "skipped",
    });
    await draft.task.pause();
  }
  const book = renderBook({
    ...resolved(draft, manual),
    example: (music) => drawn.get(music) as PdfExample,
    image: (image) => images.get(image),
  });

  const template = projectTemplate(draft);
  const path = pdfPath(edition);
  // An edit may change only what the book leaves out, such as a comment or a menu.
  const version = digest(
    book.source,
    template?.text ?? "",
    ...[...files].sort(([a], [b]) => (a < b ? -1 : 1)).flat(),
  );
  if (draft.keep(path, version)) return;
  const { pdf, lacksGlyphs } = await typeset({
    book,
    files,
    template,
    path: edition.path,
    report: sources.report,
    run: (order) => draft.task.run("typeset", order, { staysOnMain: true, megabytes: typstMegabytes(order) }),
  });
  draft.isProvisional ||= lacksGlyphs;
  if (pdf) draft.write(path, pdf, lacksGlyphs ? undefined : version);
}
