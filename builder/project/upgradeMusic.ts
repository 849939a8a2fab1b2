import type { Change } from "diff";
import { isOlder } from "../../engine/lilypond/versions.js";
import { verbatimExcerpt } from "../../engine/source/excerpt.js";
import type { Piece } from "../../engine/source/standalone.js";
import { startOf } from "../document/diagnostics.js";
import type { Music, Place } from "../document/tree.js";
import type { Workbench } from "./Project.js";

const versionStatement = /^[^%\n]*\\version\s*"(\d+\.\d+)(\.\d+)?/m;

function versionOf(source: string): string | undefined {
  const match = versionStatement.exec(source);
  return match ? `${match[1]}${match[2] ?? ".0"}` : undefined;
}

/** Whether an example names a release from before the series of `engine`. */
export function isOutdated({ source }: Music, engine: string): boolean {
  const version = versionOf(source);
  return version !== undefined && isOlder(version, engine.replace(/^(\d+\.\d+).*/, "$1.0"));
}

/** Puts the project's includes in place, so that they are converted too. */
export type Inliner = (music: Music) => Piece[];

/** What stands within a rewritten stretch is placed at its start. */
function offsetBefore(changes: readonly Change[], offset: number): number {
  let [before, after, start] = [0, 0, 0];
  for (const { value, added, removed } of changes) {
    if (!removed && offset < after + value.length) return added ? start : before + offset - after;
    if (!added) before += value.length;
    if (!removed) after += value.length;
    if (!added && !removed) start = before;
  }
  return before;
}

/** The place of an offset in the text that `pieces` make. */
function placeIn(pieces: readonly Piece[], offset: number, { source, sourceStart }: Music): Place {
  let rest = offset;
  for (const [index, { text, file, offset: start }] of pieces.entries()) {
    if (rest >= text.length && index < pieces.length - 1) {
      rest -= text.length;
      continue;
    }
    const first = file ? startOf(file.path) : sourceStart;
    const lines = (file?.text ?? source)
      .trimEnd()
      .slice(0, start + rest)
      .split("\n");
    const column = (lines.at(-1)?.length ?? 0) + (lines.length > 1 ? 1 : first.column);
    return { file: first.file, line: first.line + lines.length - 1, column };
  }
  return sourceStart;
}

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
    const pieces = version ? inline(music) : [];
    return version ? [{ music, version, pieces, whole: pieces.map(({ text }) => text).join("") }] : [];
  });
  if (old.length === 0) return;
  const results = await scripts().upgrade(
    old.flatMap(({ music, version, whole }) => [whole, music.source].map((text) => ({ text, version }))),
  );
  const { diffWordsWithSpace } = await import("diff");
  old.forEach(({ music, pieces, whole: before }, index) => {
    const [whole, own] = [results[2 * index], results[2 * index + 1]];
    music.failure ??= whole?.failure;
    const [written, after] = [{ ...music }, whole?.value];
    if (after !== undefined) {
      music.source = after;
      music.writtenAt = (line, column) => {
        const offset = after.split("\n", line - 1).reduce((sum, text) => sum + text.length + 1, column - 1);
        return placeIn(pieces, offsetBefore(diffWordsWithSpace(before, after), offset), written);
      };
    }
    if (own?.value) music.shown = verbatimExcerpt(own.value);
  });
}
