import { readHeader } from "../../engine/source/header.js";
import type { Generated, Workbench } from "./Project.js";

/** musicxml2ly copies a file's description, which is plain text, into a field that holds Texinfo. */
function withTexinfoDescription(source: string): string {
  const description = readHeader(source).get("texidoc");
  if (!description) return source;
  const literal = /(?:[^"\\]|\\.)*/sy;
  literal.lastIndex = description.offset;
  const written = literal.exec(source)?.[0] ?? "";
  return (
    source.slice(0, description.offset) +
    written.replace(/[@{}]/g, "@$&") +
    source.slice(description.offset + written.length)
  );
}

/** A MusicXML file as a LilyPond file that exists only in memory. */
export async function fromMusicXml(
  path: string,
  flags: readonly string[],
  { sources, scripts }: Workbench,
): Promise<Generated> {
  const { value, failure } = await scripts().fromMusicXml(sources.bytes(path), flags);
  return value === undefined ? { failure } : sources.invent(`${path}.ly`, withTexinfoDescription(value));
}
