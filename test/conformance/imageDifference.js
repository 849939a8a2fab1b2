import sharp from "sharp";
import { bestShift, inkAt, rasterOf, render } from "../../dist/regtest/raster.js";

/** The official pictures have 101 dots per inch. */
const scale = 101 / 72;
const blur = 1.3;
const stripHeight = 48;
const border = { top: 8, bottom: 8, left: 8, right: 8, background: "#fff" };

export const renderOurs = (svg) => render(svg, scale).png().toBuffer();

async function blurred(png) {
  const framed = await sharp(png).flatten({ background: "#fff" }).extend(border).toBuffer();
  return rasterOf(sharp(framed).blur({ sigma: blur, precision: "float" }));
}

/** How much darker a pixel of `a` is than the darkest of the nine around its place in `b`. */
function excess(a, x, y, b, bx, by) {
  const own = inkAt(a, x, y);
  let darkest = 0;
  for (let dy = -1; dy <= 1 && darkest < own; dy++)
    for (let dx = -1; dx <= 1; dx++) darkest = Math.max(darkest, inkAt(b, bx + dx, by + dy));
  return own - darkest;
}

/** Ghostscript rounds each system's place, so each strip may lie a pixel off the one above it. */
function stripShift(a, b, top, [startX, startY]) {
  let best = { sum: Infinity };
  for (const dy of [0, -1, 1, -2, 2]) {
    for (const dx of [0, -1, 1]) {
      let sum = 0;
      for (let y = top; y < top + stripHeight; y++)
        for (let x = 0; x < a.width; x += 2)
          sum += (inkAt(a, x, y) - inkAt(b, x - startX - dx, y - startY - dy)) ** 2;
      if (sum < best.sum) best = { sum, shift: [startX + dx, startY + dy] };
    }
  }
  return best.shift;
}

/** The worst local difference of two PNGs, from 0 to 1. It does not shrink as a picture grows. */
export async function difference(official, ours) {
  const [a, b] = await Promise.all([official, ours].map(blurred));
  const whole = bestShift(a, b, 300);
  let worst = 0;
  for (let top = Math.min(0, whole[1]); top < Math.max(a.height, b.height + whole[1]); top += stripHeight) {
    const [dx, dy] = stripShift(a, b, top, whole);
    for (let y = top; y < top + stripHeight; y++) {
      for (let x = Math.min(0, dx); x < Math.max(a.width, b.width + dx); x++)
        worst = Math.max(worst, excess(a, x, y, b, x - dx, y - dy), excess(b, x - dx, y - dy, a, x, y));
    }
  }
  return worst / 255;
}
