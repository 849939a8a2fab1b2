/** Tells a collection's songs from the files that they include, and reads their headers. */

import { basename, dirname, extname, relative } from "node:path";
import { type Contents, type Fields, piecesOf, readContents } from "../../../engine/source/contents.js";
import { lyricsIn } from "../../../engine/source/lyrics.js";
import { inlineIncludes } from "../../../engine/source/standalone.js";
import { startOf } from "../../document/diagnostics.js";
import { titleFromName } from "../../document/fileNames.js";
import { isFolder } from "../layouts/Layout.js";
import type { Edition, Songbook } from "../Project.js";
import type { Sources } from "../Sources.js";
import { filesBelow, findInclude, foldersWith, includesOf } from "./songFiles.js";

export interface Song {
  path: string;
  title: string;
  /** Those of its first score. */
  fields: Fields;
  /** What the indices list: the song itself, and each further piece with a title. */
  pieces: { title: string; fields: Fields }[];
  verses: string[];
}

/** Up to this many pieces in a file without a title give it theirs, as for a set of dance tunes. */
const largestSet = 5;

/** Songs that share a template often set variables such as `Title`, for the template to print. */
function withVariables(fields: Fields, { variables }: Contents): Fields {
  return new Map([...[...variables].map(([name, text]) => [name.toLowerCase(), text] as const), ...fields]);
}

function titleOf(contents: Contents): string | undefined {
  const { header, scores } = contents;
  const titles = new Set(scores.map((fields) => fields.get("title")));
  const fields = withVariables(titles.size > 1 ? header : (scores[0] ?? header), contents);
  return (
    fields.get("title") ?? fields.get("mutopiatitle") ?? (scores.length > 1 ? undefined : fields.get("piece"))
  );
}

function songOf(path: string, source: string, contents: Contents, sources: Sources): Song {
  const own = titleOf(contents);
  const further = piecesOf(contents).filter((piece) => piece.title !== own);
  const set = further.length <= largestSet && further.map((piece) => piece.title).join(" / ");
  const title = own ?? (set || titleFromName(basename(path, extname(path))));
  if (!own && !set)
    sources.report(
      "warning",
      startOf(path),
      `found no title for all of this file in a \\header, so it is called "${title}"`,
    );
  const fields = withVariables(contents.scores[0] ?? contents.header, contents);
  const whole = { title, fields: further.length ? withVariables(contents.header, contents) : fields };
  return {
    path,
    title,
    fields,
    pieces: !own && set ? further : [whole, ...further],
    verses: lyricsIn(source),
  };
}

/** The files that others include, and the folders that serve, or could serve, as a search path for them. */
function includedBy(
  files: readonly string[],
  folders: readonly string[],
  sources: Sources,
): [parts: Set<string | undefined>, stores: Set<string>] {
  const includes = files.flatMap((file) => includesOf(file, sources));
  const distant = includes.filter((include) => !findInclude(include, [], sources)).map(({ name }) => name);
  return [
    new Set(includes.map((include) => findInclude(include, folders, sources))),
    new Set([...new Set(distant)].flatMap((name) => foldersWith(name, files))),
  ];
}

/** In the book's order. A file that is named by itself is a song in any case. */
export function readSongs({ songs: named }: Songbook, { folders }: Edition, sources: Sources): Song[] {
  const files = [...new Set(named.flatMap((path) => (isFolder(path) ? filesBelow(path, sources) : [path])))];
  const [parts, stores] = includedBy(files, folders, sources);
  const unused = new Map<string, string[]>();
  const songs = files.flatMap((path) => {
    const isNamed = named.includes(path);
    if (!isNamed && (parts.has(path) || /\.ily$/i.test(path))) return [];
    const source = inlineIncludes(sources.read(path).text, (name, beside = dirname(path)) =>
      sources.open(name, [beside, dirname(path), ...folders]),
    );
    const contents = readContents(source);
    const folder = dirname(path);
    if (isNamed || titleOf(contents) || (contents.hasOutput && !stores.has(folder)))
      return [songOf(path, source, contents, sources)];
    if (!stores.has(folder) || !folders.slice(1).includes(folder))
      unused.set(folder, [...(unused.get(folder) ?? []), path]);
    return [];
  });
  for (const [folder, [first = "", ...rest]] of unused) {
    const names = rest.length ? ` and ${rest.map((path) => relative(folder, path)).join(", ")}` : "";
    const cause = stores.has(folder)
      ? "untitled among files that are included"
      : "nothing in it seems to print";
    sources.report(
      "warning",
      startOf(first),
      `leaving out this file${names} (${cause}); "songbook.songs" in the configuration chooses the files and folders`,
    );
  }
  return songs;
}
