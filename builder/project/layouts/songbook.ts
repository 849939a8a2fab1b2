/** A folder of LilyPond files, or a single one, as a book. */
import { existsSync } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";
import { SetupError } from "../../../engine/errors.js";
import { readText } from "../../../engine/source/decode.js";
import { configName, readConfig } from "../config.js";
import type { Config } from "../configSchema.js";
import { hasOwnPages, pagesBelow } from "../markdown/signs.js";
import type { Edition, Project } from "../Project.js";
import { Disk, Sources } from "../Sources.js";
import { guessIncludePaths } from "../songbook/guessIncludePaths.js";
import { filesBelow } from "../songbook/songFiles.js";
import type { Layout } from "./Layout.js";

/** A folder far above some songs is no songbook. */
const deepestSign = 3;

/** Faults in the files are reported when the book is read. */
function quietSources(): Sources {
  return new Sources(new Disk(), () => {});
}

function songbookProject(root: string, config: Config, file?: string): Project {
  const songs = file ? [file] : (config.songbook?.songs ?? ["."]).map((name) => resolve(root, name));
  const missing = songs.find((path) => !existsSync(path));
  if (missing)
    throw new SetupError(
      `${join(root, configName)}: "songbook.songs" names ${missing}, which does not exist`,
    );
  const guesses = file || config.includePaths ? [] : guessIncludePaths(root, quietSources());
  const manual = (file ? basename(file, extname(file)) : basename(root)) || "songs";
  const sourceLanguage = config.sourceLanguage ?? "en";
  const single: Edition = {
    manual,
    language: sourceLanguage,
    path: join(root, `${manual}.songbook`),
    generated: { from: "songs", book: { songs, guesses } },
    suffix: "",
    folders: [
      root,
      ...(config.includePaths?.map((path) => resolve(root, path)) ?? guesses.map(({ folder }) => folder)),
    ],
  };
  return {
    root,
    folder: root,
    config,
    sourceLanguage,
    editions: [single],
    single,
    isTree: false,
    collections: [],
  };
}

export async function findSong(file: string): Promise<Project> {
  return songbookProject(dirname(file), await readConfig(join(dirname(file), configName)), file);
}

export const declaredSongbook: Layout = {
  holds: `"songbook" in its ${configName}`,
  async find(folder) {
    const config = await readConfig(join(folder, configName));
    return config.songbook && songbookProject(folder, config);
  },
};

/** A book in Markdown may have scores beside it, and a collection of scores a few notes in Markdown. */
function isMarkdownBook(folder: string, scoreCount: number): boolean {
  const pages = pagesBelow(folder);
  const hasMusic = (page: string): boolean =>
    /^\s*(?:```|~~~).*\b(?:ly|lilypond(?:file)?)\b/im.test(readText(page).text);
  return pages.length >= scoreCount || pages.some(hasMusic);
}

export const songFolder: Layout = {
  holds: "songs or other scores as .ly files",
  async find(folder) {
    const count = filesBelow(folder, quietSources(), deepestSign).filter((path) =>
      /\.ly$/i.test(path),
    ).length;
    return count > 0 && !hasOwnPages(folder) && !isMarkdownBook(folder, count)
      ? songbookProject(folder, await readConfig(join(folder, configName)))
      : undefined;
  },
};
