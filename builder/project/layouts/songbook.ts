/** A folder of LilyPond files, or a single one, as a book. */
import { existsSync } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";
import { SetupError } from "../../../engine/errors.js";
import { readText } from "../../../engine/source/decode.js";
import { isFile } from "../../../engine/source/searchPath.js";
import { startOf } from "../../document/diagnostics.js";
import { configName, readConfig } from "../config.js";
import type { Config } from "../configSchema.js";
import { ownPagesBelow } from "../markdown/signs.js";
import type { Edition, Project, Remark } from "../Project.js";
import { Disk, Sources } from "../Sources.js";
import { guessIncludePaths } from "../songbook/guessIncludePaths.js";
import { scoresBelow } from "../songbook/songFiles.js";
import type { Layout } from "./Layout.js";
import { projectOfOne } from "./single.js";

/** Faults in the files are reported when the book is read. */
function quietSources(): Sources {
  return new Sources(new Disk(), () => {});
}

function songbookProject(
  root: string,
  config: Config,
  { file, remarks = [] }: { file?: string; remarks?: Remark[] } = {},
): Project {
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
    generated: { from: "songs", book: { songs } },
    remarks: [...remarks, ...guesses],
    suffix: "",
    folders: [
      root,
      ...(config.includePaths?.map((path) => resolve(root, path)) ?? guesses.map(({ folder }) => folder)),
    ],
  };
  return projectOfOne(root, config, single);
}

export async function findSong(file: string): Promise<Project> {
  return songbookProject(dirname(file), await readConfig(join(dirname(file), configName)), { file });
}

export const declaredSongbook: Layout = {
  holds: `"songbook" in its ${configName}`,
  async find(folder) {
    const config = await readConfig(join(folder, configName));
    return config.songbook && songbookProject(folder, config);
  },
};

const showsOrLinksScore = /^[\s>]*(?:```|~~~).*\b(?:ly|lilypond(?:file)?)\b|\]\([^)]*\.ly>?\)/im;

/** A book in Markdown may have scores beside it, and a collection of scores a few notes in Markdown. */
function isMarkdownBook(folder: string, pages: readonly string[], scores: readonly string[]): boolean {
  return (
    pages.length >= scores.length ||
    isFile(join(folder, "SUMMARY.md")) ||
    pages.some((page) => showsOrLinksScore.test(readText(page).text))
  );
}

export const songFolder: Layout = {
  holds: "songs or other scores as .ly files",
  async find(folder) {
    const scores = scoresBelow(folder, quietSources());
    const pages = scores.length ? ownPagesBelow(folder) : [];
    if (isMarkdownBook(folder, pages, scores)) return undefined;
    const message = `leaving out this page, since its folder has more scores than pages and is built as a songbook; "songbook": {} in ${configName} confirms that, and a SUMMARY.md makes a book of the pages`;
    const remarks = pages.map((page) => ({ place: startOf(page), message }));
    return songbookProject(folder, await readConfig(join(folder, configName)), { remarks });
  },
};
