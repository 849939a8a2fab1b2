import { parseOptions } from "../../../engine/options.js";
import { type HeaderField, readBareHeader, readHeader } from "../../../engine/source/header.js";
import { startOf } from "../../document/diagnostics.js";
import { sourceInFile, sourceInText } from "../../document/musicSource.js";
import type { Music, Place } from "../../document/tree.js";
import type { MusicFile } from "../options.js";
import type { Context, Directive } from "./context.js";
import { scanMusic } from "./musicSyntax.js";
import { FileSource, fixedSource, joinSources, type Source, trimSource } from "./sources.js";

/** A header field as Texinfo source, in the document's language if there is a translation. */
function headerField(
  { settings }: Context,
  file: MusicFile,
  own: Map<string, HeaderField>,
  start: Place,
  name: string,
): Source | undefined {
  const language = settings.language?.replace(/[_-].*/, "") ?? "";
  const located = ({ value, offset }: HeaderField, { path, text }: MusicFile, first: Place): Source => {
    const opening = new FileSource(path, text).locate(offset);
    const within = new FileSource(path, value);
    return trimSource({
      text: value,
      locate(at) {
        const { line, column } = within.locate(at);
        return {
          file: path,
          line: first.line + opening.line + line - 2,
          column: line > 1 ? column : opening.column + at,
        };
      },
    });
  };
  const translated = file.translation && readBareHeader(file.translation.text).get(name + language);
  if (translated && file.translation)
    return located(translated, file.translation, startOf(file.translation.path));
  const field = own.get(name + language) ?? own.get(name);
  return field && located(field, file, start);
}

/** Queues the example's title and description, which are Texinfo, to be read before it. */
function pushHeader(context: Context, file: MusicFile, { options, sourceStart, position }: Music): void {
  const text = (value: string): Source => fixedSource(value, position.start);
  const parts: Source[] = [];
  const header = readHeader(file.text);
  const title = options.doctitle ? headerField(context, file, header, sourceStart, "doctitle") : undefined;
  if (title) {
    const command = context.macros.has("lydoctitle") ? "lydoctitle" : "subsubheading";
    const oneLine = title.text.replace(/\s+/g, " ").replace(/(?<!@),/g, "@comma{}");
    parts.push(text(`\n\n@${command} `), fixedSource(oneLine, title.locate(0)), text("\n\n"));
  }
  const description = options.texidoc
    ? headerField(context, file, header, sourceStart, "texidoc")
    : undefined;
  if (description) parts.push(text("\n\n"), description, text("\n\n"));
  if (parts.length)
    context.input.push(joinSources(parts, position.start), position.start, "the example's description");
}

/** `@lilypond` in both its forms, and the commands that name a file of music. */
export const music: Directive = (context, name, start) => {
  const { input, report, settings } = context;
  const frame = input.frame;
  const isFile = name.endsWith("file");
  if (name.startsWith("mudela"))
    report("warning", start, `@${name} is obsolete; write @${name.replace("mudela", "lilypond")}`);
  const syntax = scanMusic(frame.source.text, frame.offset, isFile);
  frame.offset = syntax.end ?? syntax.bodyStart;
  if (syntax.end === undefined) {
    const lack =
      syntax.form === "braces" ? "its closing brace" : isFile ? "a file name in braces" : "its @end lilypond";
    report("error", start, `@${name} lacks ${lack}`);
    // What follows is music, and would only give a flood of complaints about braces.
    input.match(/(?:[^\n]+\n?)*/y);
    return undefined;
  }
  const { options, problems } = parseOptions(syntax.options, { musicXml: name === "musicxmlfile" });
  for (const problem of problems) report("warning", start, problem);

  const body = frame.source.text.slice(syntax.bodyStart, syntax.bodyEnd);
  const fileName = isFile ? body.trim() : undefined;
  const found =
    fileName === undefined
      ? { path: start.file, text: body }
      : context.options.files.music(fileName, start.file, options.converterFlags);
  if (!found) {
    report("error", start, `cannot find the music file "${fileName}"`);
    return undefined;
  }
  const file = "failure" in found ? { path: start.file, text: "" } : found;
  const standsApart = options.quote || options.verbatim || options.printFileName || options.htmlPrintFileName;
  const node: Music = {
    type: "music",
    ...(fileName === undefined
      ? sourceInText(body, frame.source.locate(syntax.bodyStart))
      : sourceInFile(file, fileName)),
    options,
    textBlock: { ...settings.paper },
    isInline: !standsApart && (options.inline ?? (syntax.form === "braces" && !isFile)),
    version: context.musicVersions.get(start.file),
    failure: "failure" in found ? found.failure : undefined,
    position: { start, end: frame.source.locate(syntax.end) },
  };
  context.options.onMusic?.(node);
  input.pushToken({ kind: "music", value: "", music: node, ...node.position });
  if (options.doctitle || options.texidoc) pushHeader(context, file, node);
  return undefined;
};
