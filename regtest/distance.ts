import sharp from "sharp";
import type { Result } from "./Result.js";
import { bestShift, commonScale, inkAt, type Raster, rasterOf, render } from "./raster.js";

/** Pixels per point. */
const scale = 2;
/** In pixels. What moves by less than this counts for little beside what moves far. */
const blur = 3;
const reach = 60;
/** The distance of a change too small or too pale to weigh, such as one of colour. */
const least = 1e-6;

const blank: Raster = { width: 0, height: 0, ink: new Uint8Array() };

function eachPixel(
  a: Raster,
  b: Raster,
  act: (own: number, other: number) => void,
): { width: number; height: number } {
  const [dx, dy] = bestShift(a, b, reach);
  const [left, top] = [Math.min(0, dx), Math.min(0, dy)];
  const [right, bottom] = [Math.max(a.width, b.width + dx), Math.max(a.height, b.height + dy)];
  for (let y = top; y < bottom; y++)
    for (let x = left; x < right; x++) act(inkAt(a, x, y), inkAt(b, x - dx, y - dy));
  return { width: right - left, height: bottom - top };
}

async function looksAlike(before: string, after: string): Promise<boolean> {
  const own = commonScale([before, after], 2 * scale);
  const [a, b] = await Promise.all([before, after].map((svg) => render(svg, own).raw().toBuffer()));
  return a !== undefined && b !== undefined && a.equals(b);
}

/** The share of the ink that is not where it was, system by system: 0 for the same picture, 1 for nothing in common. */
export async function pictureDistance(before: Result, after: Result): Promise<number> {
  if (
    before.picture === after.picture ||
    (before.picture && after.picture && (await looksAlike(before.picture, after.picture)))
  )
    return 0;
  let [moved, all] = [0, 0];
  for (let index = 0; index < Math.max(before.systems.length, after.systems.length); index++) {
    const svgs = [before.systems[index], after.systems[index]];
    const own = commonScale(
      svgs.filter((svg) => svg !== undefined),
      scale,
    );
    const [a = blank, b = blank] = await Promise.all(
      svgs.map((svg) => (svg ? rasterOf(render(svg, own).blur(blur)) : blank)),
    );
    eachPixel(a, b, (one, other) => {
      moved += Math.abs(one - other);
      all += one + other;
    });
  }
  return Math.max(least, Number((moved / Math.max(1, all)).toPrecision(4)));
}

/** A PNG with what is gone in red, what is new in blue, and what stayed in grey. */
export async function overlay(before: string, after: string): Promise<Buffer> {
  const own = commonScale([before, after], scale);
  const [a = blank, b = blank] = await Promise.all([before, after].map((svg) => rasterOf(render(svg, own))));
  const pixels = Buffer.alloc(
    3 * (Math.max(a.width, b.width) + 2 * reach) * (Math.max(a.height, b.height) + 2 * reach),
  );
  let at = 0;
  const size = eachPixel(a, b, (one, other) => {
    const [both, gone, come] = [
      Math.min(one, other) * 0.3,
      Math.max(0, one - other),
      Math.max(0, other - one),
    ];
    pixels[at++] = 255 - both - 0.1 * gone - come;
    pixels[at++] = 255 - both - gone - 0.6 * come;
    pixels[at++] = 255 - both - gone;
  });
  return sharp(pixels.subarray(0, at), { raw: { ...size, channels: 3 } })
    .png()
    .toBuffer();
}
