/** Writes the Texinfo that shows a folder of songs. */

import { basename, extname, relative, sep } from "node:path";
import { slashed } from "../../../engine/lilypond/Workshop.js";
import { startOf } from "../../document/diagnostics.js";
import { titleFromName } from "../../document/fileNames.js";
import { wordsFor } from "../../document/words.js";
import { escapeTexinfo } from "../../texinfo/escape.js";
import { houseOptions } from "../houseStyle.js";
import type { Edition, Project, Songbook } from "../Project.js";
import type { Sources } from "../Sources.js";
import { composerOf } from "./composers.js";
import { readSongs, type Song } from "./readSongs.js";

type Entry = Song | { folder: string; heading: string; entries: Entry[] };

const levels = ["unnumbered", "unnumberedsec", "unnumberedsubsec", "unnumberedsubsubsec"];
const papers = { a4: "afourpaper", a5: "afivepaper", b6: "bsixpaper", letter: "letterpaper" };

/** A folder with one song stands for that song, and one that holds all the rest has no heading. */
function nested(songs: readonly Song[], root: string, step = 0, depth = 0): Entry[] {
  const groups: { folder?: string; members: Song[] }[] = [];
  for (const song of songs) {
    const folder = relative(root, song.path).split(sep).slice(0, -1)[step];
    const last = groups.at(-1);
    if (folder !== undefined && last?.folder === folder) last.members.push(song);
    else groups.push({ folder, members: [song] });
  }
  return groups.flatMap(({ folder, members }): Entry[] => {
    if (folder === undefined || members.length === 1 || depth === levels.length - 1) return members;
    if (groups.length === 1) return nested(members, root, step + 1, depth);
    return [{ folder, heading: titleFromName(folder), entries: nested(members, root, step + 1, depth + 1) }];
  });
}

/** On paper a chapter starts a page, so songs that are to share pages must stand within one. */
function inChapters(entries: readonly Entry[], heading: string): Entry[] {
  const chapters: (Entry & { entries: Entry[] })[] = [];
  for (const [index, entry] of entries.entries()) {
    if ("folder" in entry) chapters.push(entry);
    else if ("path" in (entries[index - 1] ?? {})) chapters.at(-1)?.entries.push(entry);
    else chapters.push({ folder: "Loose songs", heading, entries: [entry] });
  }
  return chapters;
}

class Writer {
  private readonly taken = new Set(["top", "index"]);
  private readonly nodes = new Map<Entry, string>();

  constructor(
    private readonly root: string,
    private readonly songs: readonly Song[],
    /** The heading of a folder has a page to itself, which can list its songs. */
    private readonly hasDividers: boolean,
  ) {}

  /** A page's address comes from the file's name, so that it outlasts a change of title. */
  freshNode(name: string): string {
    const words = name.replace(/[^\p{L}\p{M}\p{N}]+/gu, " ").trim() || "song";
    let node = words;
    for (let count = 2; this.taken.has(node.toLowerCase()); count++) node = `${words} ${count}`;
    this.taken.add(node.toLowerCase());
    return node;
  }

  text(entry: Entry, depth: number): string {
    const heading = `@node ${this.nodeOf(entry)}\n@${levels[depth]} ${escapeTexinfo(this.headingOf(entry))}\n\n`;
    if (!("folder" in entry)) return heading + this.song(entry);
    const list = entry.entries.map(
      (one) => `@item\n@ref{${this.nodeOf(one)},,${escapeTexinfo(this.headingOf(one))}}\n`,
    );
    const songs = entry.entries.map((one) => this.text(one, depth + 1));
    const divider = this.hasDividers ? `@itemize @w{}\n${list.join("")}@end itemize\n\n` : "";
    return heading + divider + songs.join("");
  }

  private nodeOf(entry: Entry): string {
    const node =
      this.nodes.get(entry) ??
      this.freshNode("folder" in entry ? entry.folder : basename(entry.path, extname(entry.path)));
    this.nodes.set(entry, node);
    return node;
  }

  /** Songs of one title, such as the parts of one work, are told apart by the first thing that differs. */
  private headingOf(entry: Entry): string {
    if ("folder" in entry) return entry.heading;
    const namesakes = this.songs.filter((song) => song !== entry && song.title === entry.title);
    if (namesakes.length === 0) return entry.title;
    const key = ["subtitle", "instrument", "piece", "opus", "tune", "composer"].find(
      (one) =>
        entry.fields.has(one) && namesakes.every(({ fields }) => fields.get(one) !== entry.fields.get(one)),
    );
    const difference = (key && entry.fields.get(key)) ?? basename(entry.path);
    return `${entry.title} (${difference.replace(/^\((.*)\)$/, "$1")})`;
  }

  /** A picture's words cannot be searched or copied in a browser, so they follow it as text. */
  private song({ path, pieces, verses }: Song): string {
    const entries = pieces.map(({ title, fields }) => {
      const composer = composerOf(fields);
      const own = escapeTexinfo(title);
      return `@cindex ${own}\n${composer ? `@coindex ${escapeTexinfo(composer)} @subentry ${own}\n` : ""}`;
    });
    const words = verses.map((verse) => `${escapeTexinfo(verse)}\n\n`).join("");
    const music = `@lilypondfile{${slashed(relative(this.root, path))}}\n\n`;
    return `${entries.join("")}${music}${words && `@ifhtml\n${words}@end ifhtml\n\n`}`;
  }
}

export function songbookSource(
  project: Project,
  edition: Edition,
  book: Songbook,
  sources: Sources,
  isOnPaper: boolean,
): string {
  const { config, root } = project;
  const { pages = false } = houseOptions(project, edition);
  const songs = readSongs(book, edition, sources);
  if (songs.length === 0)
    sources.report("error", startOf(edition.path), "found no file with music for the songbook");
  const writer = new Writer(root, songs, isOnPaper && pages);
  const words = wordsFor(edition.language);
  const index = (node: string, heading: string, name: string): string =>
    `@node ${writer.freshNode(node)}\n@unnumbered ${escapeTexinfo(heading)}\n@printindex ${name}\n\n`;
  const hasComposers = songs.some(({ pieces }) => pieces.some(({ fields }) => composerOf(fields)));
  const indices =
    index("Titles", words.titleIndex, "cp") +
    (hasComposers ? index("Composers", words.composerIndex, "co") : "");
  const only = songs.length === 1 ? songs[0]?.title : undefined;
  const name = (config.title ?? only ?? titleFromName(edition.manual)).replace(/\s+/g, " ");
  const title = escapeTexinfo(name);
  const entries = nested(songs, root);
  const body = (isOnPaper && !pages ? inChapters(entries, name) : entries).map((entry) =>
    writer.text(entry, 0),
  );
  return `@settitle ${title}\n@${papers[config.songbook?.paper ?? "a4"]}\n@defindex co\n@node Top\n@top ${title}\n\n${body.join("")}${indices}`;
}
