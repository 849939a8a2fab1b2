/** The sentences about a status that the terminal and the dashboard share. */
import { counted } from "../engine/counted.js";
import type { Drift, SectionChange } from "./compare.js";
import type { FileStatus } from "./status.js";

export function describeKind({ change, prose, music }: SectionChange): string {
  if (change === "changed")
    return !prose ? "music only" : music ? "prose and music changed" : "prose changed";
  return change === "markup" ? "markup only" : change;
}

export function describeChange(section: SectionChange, { path }: Pick<FileStatus, "path">): string {
  const { change, words, line, lastLine, formerName, movedTo, mergedInto } = section;
  const move = movedTo === undefined ? "" : movedTo === path ? "moved" : `moved to ${movedTo}`;
  return [
    change !== "moved" && describeKind(section),
    move,
    formerName !== undefined && `was "${formerName}"`,
    mergedInto !== undefined && `now part of "${mergedInto}"`,
    words > 0 && counted(words, "word"),
    `${lastLine ? "line" : "belongs after the section in line"} ${line}`,
  ]
    .filter(Boolean)
    .join(", ");
}

function describeState({
  state,
  words,
  musicOnly,
  sections,
  commits,
  committish,
  original,
  successor,
}: FileStatus): string {
  switch (state) {
    case "outdated":
      return `${musicOnly ? "music only" : !words && sections.every(({ change }) => change === "markup") ? "markup only" : counted(words, "word")}, ${commits.length ? counted(commits.length, "commit") : "not committed yet"}`;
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

export function describeFile(file: FileStatus): string {
  const { committish, fallback } = file;
  const note =
    fallback &&
    `${committish} is no commit of this repository, so it is held against ${fallback.slice(0, 10)}, which brought that stamp`;
  return [describeState(file), note].filter(Boolean).join("; ");
}

export function describeDrift({ kind, node, line }: Drift): string {
  if (kind === "missing") return `lacks the node "${node}"`;
  return kind === "extra"
    ? `line ${line}: the original file has no node "${node}"`
    : `line ${line}: @translationof names "${node}", which is no node of any original`;
}
