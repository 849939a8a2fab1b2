import { basename, extname } from "node:path";
import { startOf } from "../../builder/document/diagnostics.js";
import type { Image, Music } from "../../builder/document/tree.js";
import { visit } from "../../builder/document/visit.js";
import type { InfoNames } from "../../builder/info/directory.js";
import { renderInfo } from "../../builder/info/renderInfo.js";
import { infoFileName, infoPath } from "../../builder/project/addresses.js";
import { findImage, searchImage } from "../../builder/project/assets.js";
import { isMarkdown } from "../../builder/project/findProject.js";
import { declaredName } from "../../builder/project/infoNames.js";
import { digest } from "../../engine/cache/files.js";
import { drawWhole } from "../../engine/drawing/picture.js";
import type { Draft } from "../plan/Draft.js";
import { assetBytes, musicBitmap } from "./pictures.js";
import type { Manual } from "./readManual.js";
import { asInSources, textOfImage, textSurroundings } from "./textSurroundings.js";

/** Every Emacs that shows pictures shows PNG. */
async function writeExamples(draft: Draft, manual: Manual, folder: string): Promise<Map<Music, string>> {
  const paths = new Map<Music, string>();
  for (const [music, { engraving }] of await manual.examples.settle(manual.document.music, draft.sources)) {
    const { id, status, size, load } = engraving;
    draft.examples.set(id, status);
    if (!size || !load) continue;
    const path = `${folder}/${id.slice(0, 16)}.png`;
    const drawing = drawWhole(load().picture);
    const version = digest(drawing.svg);
    if (!draft.keep(path, version)) draft.write(path, await musicBitmap(draft, drawing), version);
    paths.set(music, path);
    await draft.task.pause();
  }
  return paths;
}

/** A drawing in characters is enough for Info. */
async function writeImage(
  draft: Draft,
  manual: Manual,
  image: Image,
  folder: string,
): Promise<{ path?: string; text?: string }> {
  const text = textOfImage(draft, manual, image);
  const find = text === undefined ? findImage : searchImage;
  const asset = find(asInSources(draft, image), "html", draft.build.project, manual.edition, draft.sources);
  const bytes = asset && (await assetBytes(draft, asset));
  if (!bytes) return { text };
  const path = `${folder}/${digest(bytes).slice(0, 16)}${extname(asset.path)}`;
  draft.write(path, bytes);
  return { path, text };
}

function namesOf({ build: { project }, sources }: Draft, { edition }: Manual): InfoNames {
  const own = infoFileName(edition);
  const declared =
    edition.generated || isMarkdown(edition) ? undefined : declaredName(sources.read(edition.path).text);
  if (
    declared &&
    !project.single &&
    !project.preset &&
    declared.name !== edition.infoName &&
    declared.name !== own
  )
    sources.report(
      "warning",
      { ...startOf(edition.path), line: declared.line },
      `the Info file is ${own}.info, since "${declared.name}" is another manual's name, not the original's, or no plain name`,
    );
  const means = (written: string, manual: string, infoName?: string): boolean =>
    [written, project.preset?.manualName(written)].includes(manual) || written === infoName;
  return {
    own,
    language: edition.suffix ? edition.language : undefined,
    fileOf(written) {
      if (written === declared?.name || means(written, edition.manual, edition.infoName)) return own;
      const editions = project.editions.filter(({ manual, infoName }) => means(written, manual, infoName));
      const other = editions.find(({ language }) => language === edition.language) ?? editions[0];
      return other ? infoFileName(other) : written;
    },
  };
}

export async function write(draft: Draft, manual: Manual): Promise<void> {
  const { document, edition } = manual;
  const names = namesOf(draft, manual);
  const folder = `${names.own}-figures`;
  const images = new Map<Image, Awaited<ReturnType<typeof writeImage>>>();
  const onTitlePage = new Set<unknown>();
  visit(document.settings.titlePage, (node) => onTitlePage.add(node));
  for (const image of document.images)
    if (!onTitlePage.has(image)) images.set(image, await writeImage(draft, manual, image, folder));
  const examples = await writeExamples(draft, manual, folder);
  const text = renderInfo(
    {
      ...textSurroundings(draft, manual),
      example: (music) => examples.get(music),
      image: (image) => images.get(image) ?? {},
    },
    names,
    basename(edition.path),
  );
  draft.write(infoPath(edition), text);
}
