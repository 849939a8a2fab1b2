import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { runProgram } from "../programs.js";
import { traceContent } from "./pdfContent.js";
import { type Box, round, type System, union } from "./picture.js";

/** Embedded PostScript takes up no room, so it may draw well outside the file's box. */
const overhang = 400;
const bitmapResolution = 600;

function boundingBox(eps: string): Box {
  const match = /%%BoundingBox: *(\S+) +(\S+) +(\S+) +(\S+)/.exec(readFileSync(eps, "latin1"));
  if (!match) throw new Error(`${eps} has no bounding box`);
  return match.slice(1).map(Number) as Box;
}

/** Runs an EPS file on a page that shows exactly `box`, and returns what the device wrote. */
async function render(
  eps: string,
  box: Box,
  device: string[],
  seconds: number,
): Promise<{ output: Buffer; log: string }> {
  const size = [
    `-dDEVICEWIDTHPOINTS=${box[2] - box[0]}`,
    `-dDEVICEHEIGHTPOINTS=${box[3] - box[1]}`,
    "-dFIXEDMEDIA",
  ];
  const flags = [
    "-q",
    "-dSAFER",
    "-dBATCH",
    "-dNOPAUSE",
    "-sstdout=%stderr",
    "-sOutputFile=-",
    ...size,
    ...device,
  ];
  const shift = `<< /PageOffset [0 0] /BeginPage { pop ${-box[0]} ${-box[1]} translate } >> setpagedevice`;
  const run = await runProgram("gs", [...flags, "-c", shift, "-f", resolve(eps)], { seconds });
  if (run.failure) throw new Error(`Ghostscript ${run.failure}: ${run.log.trim().split("\n")[0]}`);
  return run;
}

function pageAround(box: Box): Box {
  return [box[0] - overhang, box[1] - overhang, box[2] + overhang, box[3] + overhang];
}

/** A PNG of an EPS file within its own bounding box. */
export async function rasterizeEps(
  eps: string,
  resolution: number,
  seconds: number,
  box = boundingBox(eps),
): Promise<Buffer> {
  const device = ["-sDEVICE=pngalpha", `-r${resolution}`, "-dTextAlphaBits=4", "-dGraphicsAlphaBits=4"];
  return (await render(eps, box, device, seconds)).output;
}

async function bitmapOf(eps: string, extent: Box, seconds: number): Promise<{ body: string; ink: Box }> {
  const page = pageAround(extent);
  const { log } = await render(eps, page, ["-sDEVICE=bbox", "-r300"], seconds);
  const found = /%%BoundingBox: (\S+) (\S+) (\S+) (\S+)/.exec(log)?.slice(1).map(Number) ?? [];
  const marks = found.map((value, index) => value + (page[index % 2] ?? 0)) as Box;
  const ink = found.some(Boolean) ? union([extent, marks]) : extent;
  const png = await rasterizeEps(eps, bitmapResolution, seconds, ink);
  const place = `x="${ink[0]}" y="${-ink[3]}" width="${ink[2] - ink[0]}" height="${ink[3] - ink[1]}"`;
  return {
    body: `<image transform="scale(1 -1)" ${place} href="data:image/png;base64,${png.toString("base64")}"/>`,
    ink,
  };
}

/** Draws an EPS file as outlines where it is only paths and text, and else as a fine bitmap. */
export async function systemFromEps(eps: string, seconds: number): Promise<Omit<System, "unit">> {
  const extent = boundingBox(eps);
  const page = pageAround(extent);
  const device = ["-sDEVICE=pdfwrite", "-dNoOutputFonts", "-dCompressPages=false", "-dAutoRotatePages=/None"];
  const pdf = (await render(eps, page, device, seconds)).output.toString("latin1");
  const object = /\/Contents (\d+) 0 R/.exec(pdf)?.[1];
  const content = new RegExp(`\\n${object} 0 obj\\s*<<[^>]*>>\\s*stream([^]*?)endstream`).exec(pdf)?.[1];
  const traced = content === undefined ? undefined : traceContent(content, [1, 0, 0, 1, page[0], page[1]]);
  const { body, ink } = traced ?? (await bitmapOf(eps, extent, seconds));
  return { extent, bounds: union([extent, ink ?? extent]).map(round) as Box, body, glyphs: [] };
}
