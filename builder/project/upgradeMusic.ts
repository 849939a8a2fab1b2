import { verbatimExcerpt } from "../../engine/source/excerpt.js";
import type { Music } from "../document/tree.js";
import type { Workbench } from "./Project.js";

const versionStatement = /^[^%\n]*\\version\s*"(\d+\.\d+)(\.\d+)?/m;

function versionOf(source: string): string | undefined {
  const match = versionStatement.exec(source);
  return match ? `${match[1]}${match[2] ?? ".0"}` : undefined;
}

/** Puts the project's includes in place, so that they are converted too. */
export type Inliner = (music: Music) => string;

/**
 * Brings examples to today's syntax with convert-ly, from their own `\version` or else their file's.
 * The sources on disk stay as they are.
 */
export async function upgradeMusic(
  all: readonly Music[],
  inline: Inliner,
  { scripts }: Workbench,
): Promise<void> {
  const old = all.flatMap((music) => {
    const version = versionOf(music.source) ?? music.version;
    return version ? [{ music, version, whole: inline(music) }] : [];
  });
  if (old.length === 0) return;
  const results = await scripts().upgrade(
    old.flatMap(({ music, version, whole }) => [whole, music.source].map((text) => ({ text, version }))),
  );
  old.forEach(({ music }, index) => {
    const [whole, own] = [results[2 * index], results[2 * index + 1]];
    music.failure ??= whole?.failure;
    music.source = whole?.value ?? music.source;
    if (own?.value) music.shown = verbatimExcerpt(own.value);
  });
}
