import type { Code } from "mdast";
import { parseOptions } from "../../engine/options.js";
import { verbatimExcerpt } from "../../engine/source/excerpt.js";
import type { Report } from "../document/diagnostics.js";
import { sourceInFile } from "../document/musicSource.js";
import type { Music, Place, Span } from "../document/tree.js";
import { a4Paper } from "../texinfo/commands.js";
import type { Files } from "../texinfo/options.js";
import { attributesOf } from "./attributes.js";
import { type Fence, fenceOf, isLilyPond } from "./Fence.js";
import { type MarkdownOptions, type Origin, placeAt, spanOf } from "./State.js";

export interface MusicContext extends Origin {
  report: Report;
  files: Pick<Files, "music">;
  lilypondFences?: MarkdownOptions["lilypondFences"];
}

const kinds = new Map([
  ["music", "music"],
  ["listing", "listing"],
  ["ly-norender", "listing"],
]);
/** A title is shown by the caller. pandoc's filter has the others for its picture files, and for what every example has here. */
const noOption = /^(?:title|caption|ly-(?:name|resolution|title|fragment))$/;

/** What the fence itself says that it is, else what is `usual`. */
export function kindOf({ words }: Fence, usual: MusicContext["lilypondFences"] = "music"): string {
  return words.map((word) => kinds.get(word.replace(/^\./, ""))).find(Boolean) ?? usual;
}

export function isMusic(fence: Fence, { lilypondFences }: MusicContext): boolean {
  return (
    fence.language === "lilypondfile" ||
    (isLilyPond(fence.language) && kindOf(fence, lilypondFences) === "music")
  );
}

/** A class that is no option is for a style sheet. */
function optionsOf({ words }: Fence, { report }: MusicContext, place: Place): Music["options"] {
  const written = words.flatMap((word) => {
    const { id, classes, values } = attributesOf([word]);
    const [[key, value] = []] = values;
    if (id || kinds.has(word) || noOption.test(key ?? word)) return [];
    if (classes.length) return classes.filter((name) => parseOptions(name).problems.length === 0);
    if (key === "alt" || key === "ly-caption") return [`alt="${value?.replaceAll('"', "”")}"`];
    return key ? [`${key}=${value}`] : [word];
  });
  const { options, problems } = parseOptions(written.join(","));
  for (const problem of problems) report("warning", place, problem);
  return options;
}

/** `text` is the music, or for `lilypondfile` a file's name. Undefined if that is missing. */
export function musicOf(
  fence: Fence,
  text: string,
  position: Span,
  sourceStart: Place,
  context: MusicContext,
): Music | undefined {
  const options = optionsOf(fence, context, position.start);
  const common = { type: "music", options, textBlock: a4Paper, isInline: false, position } as const;
  if (fence.language !== "lilypondfile")
    return { ...common, source: text, sourceStart, shown: verbatimExcerpt(text) };
  const fileName = text.trim();
  const file = context.files.music(fileName, context.path);
  if (file && "text" in file) return { ...common, ...sourceInFile(file, fileName) };
  return void context.report("error", position.start, `cannot find the music file "${fileName}"`);
}

/** The example in a fence. Undefined if it has none, or a missing file. */
export function fencedMusic(node: Code, context: MusicContext): Music | undefined {
  const fence = fenceOf(node);
  if (!isMusic(fence, context)) return undefined;
  const { line = 1, column } = node.position?.start ?? {};
  // MyST has a fence's options in its first lines.
  const [head = ""] = /^(?::[\w-]+:.*\n)*/.exec(node.value) ?? [];
  const options = [...head.matchAll(/^:([\w-]+): *(.*?) *$/gm)].map(
    ([, key, value]) => `${key}${value && `=${value}`}`,
  );
  return musicOf(
    { ...fence, words: [...fence.words, ...options] },
    node.value.slice(head.length),
    spanOf(context, node),
    placeAt(context, line + 1 + options.length, column),
    context,
  );
}
