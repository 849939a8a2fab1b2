import sharp, { type Sharp } from "sharp";

/** How much ink each pixel has, from 0 to 255. */
export interface Raster {
  width: number;
  height: number;
  ink: Uint8Array;
}

const mostPixels = 25_000_000;

function sizeOf(svg: string): [number, number] {
  const [, width = "1", height = "1"] = /width="([\d.]+)pt" height="([\d.]+)pt"/.exec(svg) ?? [];
  return [Number(width), Number(height)];
}

/** The pixels per point at which pictures can be compared without filling the memory. */
export function commonScale(svgs: readonly string[], wanted: number): number {
  return Math.min(
    wanted,
    ...svgs
      .map(sizeOf)
      .flatMap(([width, height]) => [
        Math.sqrt(mostPixels / (width * height)),
        30_000 / Math.max(width, height),
      ]),
  );
}

export function render(svg: string, scale: number): Sharp {
  // The frame grows to whole pixels; fitting the picture into a rounded size would change its scale.
  const sized = svg.replace(
    /width="([\d.]+)pt" height="([\d.]+)pt" viewBox="(\S+ \S+) [^"]*"/,
    (_, width, height, corner) => {
      const [across, down] = [width, height].map((points) => Math.ceil(points * scale)) as [number, number];
      return `width="${across}" height="${down}" viewBox="${corner} ${across / scale} ${down / scale}"`;
    },
  );
  return sharp(Buffer.from(sized), { unlimited: true }).flatten({ background: "#fff" });
}

export async function rasterOf(image: Sharp): Promise<Raster> {
  const { data, info } = await image.greyscale().raw().toBuffer({ resolveWithObject: true });
  return { width: info.width, height: info.height, ink: data.map((value) => 255 - value) };
}

export function inkAt({ width, height, ink }: Raster, x: number, y: number): number {
  return x >= 0 && y >= 0 && x < width && y < height ? (ink[y * width + x] as number) : 0;
}

function profile(raster: Raster, isRows: boolean): Float64Array {
  const sums = new Float64Array(isRows ? raster.height : raster.width);
  raster.ink.forEach((value, index) => {
    const place = isRows ? Math.floor(index / raster.width) : index % raster.width;
    sums[place] = (sums[place] as number) + value;
  });
  return sums;
}

/** How far `b` must be moved to lie best on `a`. A picture is cropped to its ink, so one higher note moves all of it. */
export function bestShift(a: Raster, b: Raster, reach: number): [x: number, y: number] {
  return [false, true].map((isRows) => {
    const [own, other] = [profile(a, isRows), profile(b, isRows)];
    let [best, most] = [0, -1];
    for (let step = 0; step <= 2 * reach; step++) {
      const shift = step % 2 ? (step + 1) / 2 : -step / 2;
      const agreement = own.reduce(
        (sum, value, place) => sum + Math.min(value, other[place - shift] ?? 0),
        0,
      );
      if (agreement > most) [best, most] = [shift, agreement];
    }
    return best;
  }) as [number, number];
}
