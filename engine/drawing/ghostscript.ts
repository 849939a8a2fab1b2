import { readFileSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { inScratchFolder } from "../cleanUp.js";
import { type Confinement, findGhostscript, runProgram } from "../programs.js";
import { traceContent } from "./pdfContent.js";
import { type Box, round, type System, union } from "./picture.js";

/** Embedded PostScript takes up no room, so it may draw well outside the file's box. */
const overhang = 400;
const bitmapResolution = 600;

export interface Limits {
  seconds: number;
  sandbox?: Confinement;
}

async function ghostscript(
  flags: readonly string[],
  { seconds, sandbox }: Limits,
  folder: string,
): Promise<{ output: Buffer; log: string }> {
  const quiet = ["-q", "-dSAFER", "-dBATCH", "-dNOPAUSE", "-sstdout=%stderr", "-sOutputFile=-"];
  const run = await runProgram(findGhostscript() ?? "gs", [...quiet, ...flags], { seconds, sandbox, folder });
  const [said] = run.log.trim().split("\n");
  if (run.failure) throw new Error(`Ghostscript ${run.failure}${said ? `: ${said}` : ""}`);
  return run;
}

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
  limits: Limits,
): Promise<{ output: Buffer; log: string }> {
  const size = [
    `-dDEVICEWIDTHPOINTS=${box[2] - box[0]}`,
    `-dDEVICEHEIGHTPOINTS=${box[3] - box[1]}`,
    "-dFIXEDMEDIA",
  ];
  const shift = `<< /PageOffset [0 0] /BeginPage { pop ${-box[0]} ${-box[1]} translate } >> setpagedevice`;
  return ghostscript([...size, ...device, "-c", shift, "-f", resolve(eps)], limits, dirname(eps));
}

function pageAround(box: Box): Box {
  return [box[0] - overhang, box[1] - overhang, box[2] + overhang, box[3] + overhang];
}

function pngDevice(resolution: number): string[] {
  return ["-sDEVICE=pngalpha", `-r${resolution}`, "-dTextAlphaBits=4", "-dGraphicsAlphaBits=4"];
}

/** A PNG of an EPS file, or of a PDF file's first page. */
export function rasterize(bytes: Uint8Array, resolution: number, limits: Limits): Promise<Buffer> {
  return inScratchFolder(async (folder) => {
    writeFileSync(resolve(folder, "picture"), bytes);
    return (
      await ghostscript([...pngDevice(resolution), "-dEPSCrop", "-dLastPage=1", "picture"], limits, folder)
    ).output;
  });
}

async function bitmapOf(eps: string, extent: Box, limits: Limits): Promise<{ body: string; ink: Box }> {
  const page = pageAround(extent);
  const { log } = await render(eps, page, ["-sDEVICE=bbox", "-r300"], limits);
  const found = /%%BoundingBox: (\S+) (\S+) (\S+) (\S+)/.exec(log)?.slice(1).map(Number) ?? [];
  const marks = found.map((value, index) => value + (page[index % 2] ?? 0)) as Box;
  const ink = found.some(Boolean) ? union([extent, marks]) : extent;
  const { output: png } = await render(eps, ink, pngDevice(bitmapResolution), limits);
  const place = `x="${ink[0]}" y="${-ink[3]}" width="${ink[2] - ink[0]}" height="${ink[3] - ink[1]}"`;
  return {
    body: `<image transform="scale(1 -1)" ${place} href="data:image/png;base64,${png.toString("base64")}"/>`,
    ink,
  };
}

/** Draws an EPS file as outlines where it is only paths and text, and else as a fine bitmap. */
export async function systemFromEps(eps: string, limits: Limits): Promise<Omit<System, "unit">> {
  const extent = boundingBox(eps);
  const page = pageAround(extent);
  const device = ["-sDEVICE=pdfwrite", "-dNoOutputFonts", "-dCompressPages=false", "-dAutoRotatePages=/None"];
  const pdf = (await render(eps, page, device, limits)).output.toString("latin1");
  const object = /\/Contents (\d+) 0 R/.exec(pdf)?.[1];
  const content = new RegExp(`\\n${object} 0 obj\\s*<<[^>]*>>\\s*stream([^]*?)endstream`).exec(pdf)?.[1];
  const traced = content === undefined ? undefined : traceContent(content, [1, 0, 0, 1, page[0], page[1]]);
  const { body, ink } = traced ?? (await bitmapOf(eps, extent, limits));
  return { extent, bounds: union([extent, ink ?? extent]).map(round) as Box, body, glyphs: [] };
}
