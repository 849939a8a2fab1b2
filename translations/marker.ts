import { frontMatterOf } from "../builder/markdown/frontMatter.js";
import type { Edit } from "../engine/source/edit.js";

const label = "Translation of GIT committish:";
const marker = /(Translation of GIT committish:[ \t]*)((?:(?!-->)\S)*)/i;

/** The commit that a translation says it follows, as written; undefined if it says none. */
export function readCommittish(text: string): string | undefined {
  const value = marker.exec(text)?.[2];
  return !value || /^FILL-IN/i.test(value) ? undefined : value;
}

/** Only this much of a marker is ever shown to git. */
export function isHash(committish: string): boolean {
  return /^[\da-f]{4,64}$/i.test(committish);
}

function comment(path: string, line: string): string {
  if (/\.(?:texidoc|i?ly)$/.test(path)) return `%% ${line}\n`;
  return /\.(?:md|i?html)$/.test(path) ? `<!-- ${line} -->\n` : `@ignore\n    ${line}\n@end ignore\n`;
}

/** Where a comment can stand: at the start, or below what has to be first. */
export function firstPlace(text: string): number {
  return (
    frontMatterOf(text).end ||
    (/^(?:\\input texinfo.*\n|.*-\*-.*\n|<!doctype.*\n)?/i.exec(text)?.[0].length ?? 0)
  );
}

/** The edit that makes a file name `commit`. */
export function stampEdit(path: string, text: string, commit: string): Edit {
  const found = marker.exec(text);
  if (found) {
    const [whole, lead = "", value = ""] = found;
    const to = found.index + whole.length;
    return { from: to - value.length, to, text: (value || /\s$/.test(lead) ? "" : " ") + commit };
  }
  const at = firstPlace(text);
  return { from: at, to: at, text: comment(path, `${label} ${commit}`) };
}
