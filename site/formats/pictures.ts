/** Makes the pictures that LilyPond's makefile would: from EPS and PDF files, and from whole scores. */
import { dirname, join } from "node:path";
import { startOf } from "../../builder/document/diagnostics.js";
import { noteReads } from "../../builder/project/Examples.js";
import type { Asset } from "../../builder/project/Project.js";
import { digest, entryPath, readEntry, writeEntry } from "../../engine/cache/files.js";
import { composePreview } from "../../engine/compose.js";
import { rasterize } from "../../engine/drawing/ghostscript.js";
import { type Drawing, drawWhole } from "../../engine/drawing/picture.js";
import { errorMessage } from "../../engine/errors.js";
import { editionsOf, listFiles } from "../../engine/lilypond/fingerprint.js";
import { findGhostscript } from "../../engine/programs.js";
import type { Draft } from "../plan/Draft.js";
import { copiedBytes } from "./copiedBytes.js";

export const bitmapSection = "bitmaps-1";

/** Dots per inch. A drawing is shown pixel for pixel, so its resolution sets its size. */
const resolutions = { drawing: 110, preview: 150 };
const thumbnailWidth = 600;

async function cached(
  draft: Draft,
  inputs: (string | Uint8Array)[],
  make: () => Promise<Buffer>,
): Promise<Buffer> {
  const path = entryPath(
    join(draft.build.machine.cacheFolder, bitmapSection),
    digest(String(Boolean(draft.build.machine.sandbox)), ...inputs),
  );
  const known = readEntry<string>(path)?.head;
  if (known !== undefined) return Buffer.from(known, "base64");
  const made = await make();
  writeEntry(path, made.toString("base64"));
  return made;
}

/** The titles and first system of a score. Undefined if it failed, which has then been reported. */
export async function previewDrawing(draft: Draft, source: string): Promise<Drawing | undefined> {
  const { sources, build } = draft;
  const { text, linesBefore } = composePreview(sources.read(source).text);
  const folders = [dirname(source)];
  const { id, status, messages, load, ...engraving } = await draft.engraver.engrave({
    text,
    folders,
    home: dirname(source),
    rank: -1,
  });
  draft.examples.set(id, status);
  draft.usesEngine ||= build.options.music !== false;
  noteReads(engraving, sources);
  for (const { severity, text: message, file, line = 1, column = 1 } of status === "failed" ? messages : []) {
    const included = file && sources.find(file, folders);
    sources.report(
      severity,
      { file: included || source, line: included ? line : Math.max(1, line - linesBefore), column },
      message,
    );
  }
  return load && drawWhole(load().picture);
}

async function preview(draft: Draft, { source, make }: Asset): Promise<Buffer | undefined> {
  const drawing = await previewDrawing(draft, source);
  if (!drawing) return undefined;
  return bitmap(
    draft,
    drawing.svg,
    make === "thumbnail" ? thumbnailWidth : (drawing.width * resolutions.preview) / 72,
  );
}

/** An example for a reader that shows no vector graphics. */
export function musicBitmap(draft: Draft, { svg, width }: Drawing): Promise<Buffer> {
  return bitmap(draft, svg, (width * resolutions.drawing) / 72);
}

function bitmap(draft: Draft, svg: string, width: number): Promise<Buffer> {
  const pixels = Math.max(1, Math.round(width));
  return cached(draft, [svg, String(pixels)], async () => {
    const { default: sharp } = await import("sharp");
    return sharp(Buffer.from(svg), { unlimited: true })
      .resize(pixels)
      .flatten({ background: "#fff" })
      .png({ palette: true, effort: 1 })
      .toBuffer();
  });
}

/** Undefined if it cannot be made, which has then been reported. */
export async function assetBytes(draft: Draft, asset: Asset): Promise<Buffer | undefined> {
  const { sources, build } = draft;
  if (asset.make === "preview" || asset.make === "thumbnail") return preview(draft, asset);
  if (!asset.make) return copiedBytes(draft, asset.source, asset.path);
  const bytes = sources.bytes(asset.source);
  try {
    const ghostscript = findGhostscript();
    if (ghostscript) sources.has(ghostscript);
    return await cached(draft, [bytes, editionsOf(listFiles(ghostscript ? [ghostscript] : []))], () =>
      rasterize(bytes, resolutions.drawing, { seconds: 120, sandbox: build.machine.sandbox }),
    );
  } catch (error) {
    draft.isProvisional = true;
    sources.report("warning", startOf(asset.source), `cannot draw this picture: ${errorMessage(error)}`);
    return undefined;
  }
}
