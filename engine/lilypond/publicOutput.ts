import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { systemFromSvg } from "../drawing/cairo.js";
import { type Limits, systemFromEps } from "../drawing/ghostscript.js";
import type { System } from "../drawing/picture.js";
import type { Product } from "./job.js";
import { readLeftover } from "./leftovers.js";

/** The files do not say their staff size; this is a staff space at the default one. */
const defaultUnit = 4.98;

/** Each \book has its own name, so only the order of writing tells the order of the files. */
function written(folder: string, pattern: RegExp): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && pattern.test(entry.name))
    .map(({ name }) => join(folder, name))
    .sort((a, b) => statSync(a).mtimeMs - statSync(b).mtimeMs || a.localeCompare(b, "en", { numeric: true }));
}

/** Reads the SVG or EPS files that LilyPond documents, one for each system. */
export async function publicProduct(
  { folder }: { folder: string },
  limits: Limits,
): Promise<Omit<Product, "log">> {
  const pages = written(folder, /-\d+\.(?:eps|svg)$/);
  const systems: System[] = [];
  for (const file of pages.length ? pages : written(folder, /\.preview\.eps$/)) {
    const system = file.endsWith(".svg")
      ? await systemFromSvg(readLeftover(file).toString(), `s${systems.length}-`)
      : await systemFromEps(file, limits);
    systems.push({ ...system, unit: defaultUnit });
  }
  const midi = written(folder, /\.midi?$/).map((file) => readLeftover(file).toString("base64"));
  return { picture: { systems, glyphs: {} }, midi };
}
