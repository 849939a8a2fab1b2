import { verbatimExcerpt } from "../../engine/source/excerpt.js";
import { startOf } from "./diagnostics.js";
import type { Music, Place } from "./tree.js";

type MusicSource = Pick<Music, "source" | "sourceStart" | "shown" | "fileName">;

/** Music that is a whole file, which the author calls `fileName`. */
export function sourceInFile({ path, text }: { path: string; text: string }, fileName: string): MusicSource {
  return { source: text, sourceStart: startOf(path), shown: verbatimExcerpt(text), fileName };
}

/** Music that stands in a Texinfo or HTML document. */
export function sourceInText(text: string, sourceStart: Place): MusicSource {
  return { source: text, sourceStart, shown: text.replace(/^\s*\n/, "").trimEnd() };
}
