/** The sentences about a status that the terminal and the dashboard share. */
import { counted } from "../engine/counted.js";
import type { Drift, SectionChange } from "./compare.js";
import type { FileStatus } from "./status.js";

export function describeChange({ change, prose, music, words, line, lastLine }: SectionChange): string {
  const what =
    change !== "changed"
      ? change
      : prose
        ? music
          ? "prose and music changed"
          : "prose changed"
        : "music only";
  return `${what}${words ? `, ${counted(words, "word")}` : ""}, ${lastLine ? "line" : "belongs after the section in line"} ${line}`;
}

export function describeFile({
  state,
  words,
  musicOnly,
  commits,
  committish,
  original,
  successor,
}: FileStatus): string {
  switch (state) {
    case "outdated":
      return `${musicOnly ? "music only" : counted(words, "word")}, ${commits.length ? counted(commits.length, "commit") : "not committed yet"}`;
    case "unknown-commit":
      return `${committish} is no commit of this repository`;
    case "orphaned":
      return `${original} is gone${successor ? `; its successor is probably ${successor}` : ""}`;
    case "unstamped":
      return "names no commit";
    default:
      return words ? `${counted(words, "word")} to translate` : "";
  }
}

export function describeDrift({ kind, node, line }: Drift): string {
  if (kind === "missing") return `lacks the node "${node}"`;
  return kind === "extra"
    ? `line ${line}: the original file has no node "${node}"`
    : `line ${line}: @translationof names "${node}", which is no node of any original`;
}
