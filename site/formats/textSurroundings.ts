import { extname } from "node:path";
import type { Image } from "../../builder/document/tree.js";
import type { TextSurroundings } from "../../builder/info/State.js";
import { infoFileName } from "../../builder/project/addresses.js";
import type { Draft } from "../plan/Draft.js";
import { type Manual, resolved } from "./readManual.js";

/** Under the conditions for Info, a preset's manuals may name a picture by where it is installed. */
export function asInSources({ build }: Draft, image: Image): Image {
  const folder = build.project.preset?.infoPictures;
  return folder && image.name.startsWith(folder)
    ? { ...image, name: image.name.slice(folder.length) }
    : image;
}

/** The author's drawing of a picture in characters. */
export function textOfImage(draft: Draft, { edition }: Manual, image: Image): string | undefined {
  const { name, position } = asInSources(draft, image);
  const stems = [name, name.slice(0, name.length - extname(name).length)];
  for (const stem of new Set(stems)) {
    const file = draft.sources.open(`${stem}.txt`, edition.folders, position.start.file);
    if (file) return file.text;
  }
  return undefined;
}

/** What Info and plain text ask alike. */
export function textSurroundings(draft: Draft, manual: Manual): Omit<TextSurroundings, "example" | "image"> {
  const { linker } = manual;
  return {
    ...resolved(draft, manual),
    elsewhere(reference) {
      const destination = linker.resolve(reference);
      if (destination?.kind === "site")
        return { file: infoFileName(destination.edition), node: destination.node };
      // Info finds any other manual by its name, wherever that is installed.
      return linker.leavesProject(reference) ? { file: reference.manual, node: reference.node } : undefined;
    },
  };
}
