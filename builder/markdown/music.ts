import type { Code } from "mdast";
import { parseOptions } from "../../engine/options.js";
import { verbatimExcerpt } from "../../engine/source/excerpt.js";
import type { Report } from "../document/diagnostics.js";
import { sourceInFile } from "../document/musicSource.js";
import type { Music } from "../document/tree.js";
import { a4Paper } from "../texinfo/commands.js";
import type { Files } from "../texinfo/options.js";
import { type MarkdownOptions, spanOf } from "./State.js";

const fenceWords = /^(lilypond|lilypondfile)(?![\w-])\s*(.*)$/s;

function wordsOf({ lang, meta }: Code): { command?: string; kind?: string; options: string } {
  const [, command, written = ""] = (lang && fenceWords.exec(`${lang} ${meta ?? ""}`.trim())) || [];
  const all = written.replace(/^\[(.*)\]$|^\{(.*)\}$/s, "$1$2");
  const [, kind, options = ""] = /^(?:(music|listing)(?:[\s,]+|$))?(.*)$/s.exec(all) ?? [];
  return { command, kind, options };
}

/** A `lilypond` fence is of the `usual` kind, unless its first option names the other. */
export function isMusic(node: Code, usual: MarkdownOptions["lilypondFences"] = "music"): boolean {
  const { command, kind = usual } = wordsOf(node);
  return command === "lilypondfile" || (command === "lilypond" && kind === "music");
}

/** The example in a fence. Its options follow the language, with or without brackets. Undefined if it has none, or a missing file. */
export function fencedMusic(
  node: Code,
  context: { path: string; report: Report; files: Pick<Files, "music"> },
): Music | undefined {
  if (!isMusic(node)) return undefined;
  const { command, options: written } = wordsOf(node);
  const position = spanOf(context, node);
  const { options, problems } = parseOptions(written, { spaces: true });
  for (const problem of problems) context.report("warning", position.start, problem);
  const common = { type: "music", options, textBlock: a4Paper, isInline: false, position } as const;
  if (command === "lilypond")
    return {
      ...common,
      source: node.value,
      sourceStart: { ...position.start, line: position.start.line + 1 },
      shown: verbatimExcerpt(node.value),
    };
  const fileName = node.value.trim();
  const file = context.files.music(fileName, context.path);
  if (file && "text" in file)
    return {
      ...common,
      ...sourceInFile(file, fileName),
    };
  return void context.report("error", position.start, `cannot find the music file "${fileName}"`);
}
