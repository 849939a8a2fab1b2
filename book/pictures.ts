import { drawSystems, drawWhole, type Picture } from "../engine/drawing/picture.js";
import { pointsPerMillimetre } from "../engine/options.js";

/** In dots per inch, as lilypond-book has it. */
const resolution = 101;

let compiler: import("@myriaddreamin/typst-ts-node-compiler").NodeCompiler | undefined;

async function pdfOf(svg: string): Promise<Buffer> {
  compiler ??= (await import("@myriaddreamin/typst-ts-node-compiler")).NodeCompiler.create();
  const pdf = compiler.pdf(
    {
      mainFileContent:
        '#set page(width: auto, height: auto, margin: 0pt)\n#image(bytes(sys.inputs.svg), format: "svg")',
      inputs: { svg },
    },
    { pdfTags: false },
  );
  compiler.evictCache(2);
  return pdf;
}

/** The picture with at least `padding` millimetres left of the staves' start, so that examples line up. */
function padded(picture: Picture, padding: number): Picture {
  const systems = picture.systems.map(({ bounds: [left, ...rest], ...system }) => ({
    ...system,
    bounds: [padding ? Math.min(left, -padding * pointsPerMillimetre) : left, ...rest] as const,
  }));
  return { ...picture, systems: systems.map((system) => ({ ...system, bounds: [...system.bounds] })) };
}

/** An example's files by their endings: the whole as PNG and SVG, and for TeX a PDF of the whole and of each system. */
export async function pictureFiles(
  given: Picture,
  padding: number,
  withPdf: boolean,
): Promise<Map<string, string | Uint8Array>> {
  const { default: sharp } = await import("sharp");
  const picture = padded(given, padding);
  const { svg, width } = drawWhole(picture);
  const png = await sharp(Buffer.from(svg), { unlimited: true })
    .resize(Math.ceil((width * resolution) / 72))
    .withMetadata({ density: resolution })
    .png()
    .toBuffer();
  const files = new Map<string, string | Uint8Array>([
    [".svg", svg],
    [".png", png],
  ]);
  if (!withPdf) return files;
  files.set(".pdf", await pdfOf(svg));
  for (const [index, system] of drawSystems(picture).entries())
    files.set(`-${index + 1}.pdf`, await pdfOf(system.svg));
  return files;
}
