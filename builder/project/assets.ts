import { basename, dirname, extname } from "node:path";
import { digest } from "../../engine/cache/files.js";
import { isWithin } from "../../engine/source/searchPath.js";
import { slashedWay } from "../document/paths.js";
import type { Image } from "../document/tree.js";
import type { Asset, Edition, Project } from "./Project.js";
import type { Sources } from "./Sources.js";

const imageEndings = {
  html: [".png", ".jpg", ".jpeg", ".svg", ".gif", ".webp", ".eps", ".pdf"],
  pdf: [".pdf", ".png", ".jpg", ".jpeg", ".svg", ".gif", ".webp", ".eps"],
};

/** A file keeps its place below the documentation's folder; one from elsewhere goes by its content. */
function assetAt(source: string, { folder }: Project, sources: Sources): Asset {
  const path = isWithin(source, folder)
    ? slashedWay(folder, source)
    : `files/${digest(sources.bytes(source)).slice(0, 12)}/${basename(source)}`;
  return { source, path };
}

/** The file that a relative URL in the author's own HTML or a link names, if the project has it. */
export function findAsset(
  name: string,
  project: Project,
  edition: Edition,
  sources: Sources,
  from?: string,
): Asset | undefined {
  const source = sources.find(name, from ? [dirname(from), ...edition.folders] : edition.folders);
  if (source) return assetAt(source, project, sources);
  const drawing = name.endsWith(".png")
    ? sources.find(name.replace(/png$/, "eps"), edition.folders)
    : undefined;
  return drawing ? asBitmap(assetAt(drawing, project, sources)) : project.preset?.asset(name, sources);
}

function asBitmap(asset: Asset): Asset {
  return { ...asset, path: asset.path.replace(/\.\w+$/, ".png"), make: "bitmap" };
}

export function searchImage(
  image: Image,
  medium: "html" | "pdf",
  project: Project,
  edition: Edition,
  sources: Sources,
): Asset | undefined {
  const { name, extension, position } = image;
  const known = imageEndings[medium];
  const given = extension ? [extension.replace(/^\.?/, ".")] : [];
  const endings = [
    ...(known.includes(extname(name).toLowerCase()) ? [""] : []),
    ...(medium === "html" ? [...given, ...known] : [...known, ...given]),
  ];
  // LilyPond keeps the vector versions of its pictures in a folder of their own.
  const vector = medium === "pdf" && project.preset ? [`${dirname(name)}/pdf/${basename(name)}.pdf`] : [];
  for (const candidate of [...vector, ...endings.map((ending) => name + ending)]) {
    const asset = findAsset(candidate, project, edition, sources, position.start.file);
    if (asset) sources.note(`the picture "${name}"`, true);
    if (asset)
      return asset.path.endsWith(".eps") || (medium === "html" && asset.path.endsWith(".pdf"))
        ? asBitmap(asset)
        : asset;
  }
  return undefined;
}

/** Reports an image that has no file. */
export const findImage: typeof searchImage = (image, medium, project, edition, sources) => {
  const asset = searchImage(image, medium, project, edition, sources);
  if (asset) return asset;
  sources.note(`the picture "${image.name}"`, false);
  sources.report("warning", image.position.start, `cannot find the image "${image.name}"`);
  return undefined;
};
