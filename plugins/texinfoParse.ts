import { resolve } from "node:path";
import type { Processor } from "unified";
import { diagnostic } from "../builder/document/diagnostics.js";
import { Disk, Sources } from "../builder/project/Sources.js";
import type { SourceFile } from "../builder/texinfo/options.js";
import { parseTexinfo } from "../builder/texinfo/parseTexinfo.js";

export interface TexinfoParseOptions {
  /** Which conditionals hold: those of HTML (the default) or of print. */
  format?: "html" | "tex";
  /** As if by `@set`. */
  flags?: Record<string, string>;
  /** Where included files are looked for, before the folder of the file that names them. */
  includePaths?: readonly string[];
}

/** A unified plugin that parses Texinfo, with its includes and macros. Faults become messages on the file. */
export function texinfoParse(
  this: Processor,
  { format = "html", flags, includePaths = [] }: TexinfoParseOptions = {},
): undefined {
  this.parser = (text, file) => {
    const sources = new Sources(new Disk(), (severity, place, message) =>
      file.messages.push(diagnostic(severity, place, message)),
    );
    const folders = [resolve(file.cwd, file.dirname ?? "."), ...includePaths];
    const open = (name: string, from: string): SourceFile | undefined => sources.open(name, folders, from);
    const music = (
      name: string,
      from: string,
      converterFlags?: string[],
    ): SourceFile | { failure: string } | undefined =>
      converterFlags ? { failure: "MusicXML is converted only in a build" } : open(name, from);
    return parseTexinfo(text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n"), file, {
      format,
      flags,
      files: { include: open, music },
    });
  };
}
