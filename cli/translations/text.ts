import { wordsFor } from "../../builder/document/words.js";
import type { Tie } from "../../translations/Copy.js";
import { describeChange, describeDrift, describeFile } from "../../translations/describe.js";
import { states } from "../../translations/states.js";
import type { Checked, FileStatus } from "../../translations/status.js";
import { groupBy, sectionLabel, totalsOf } from "../../translations/totals.js";
import { diffSides, type Piece, sidesOf } from "../../translations/wordDiff.js";

const mostCommits = 3;

function table(rows: readonly string[][]): string {
  const widths = (rows[0] ?? []).map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  return rows
    .map(
      (row) =>
        `${row.map((cell, column) => (column ? cell.padStart(widths[column] ?? 0) : cell.padEnd(widths[0] ?? 0))).join("  ")}\n`,
    )
    .join("");
}

function commitLines({ commits }: FileStatus, most: number): string[] {
  const lines = commits
    .slice(0, most)
    .map(({ hash, date, subject }) => `${hash.slice(0, 10)} ${date} ${subject}`);
  return commits.length > most ? [...lines, `and ${commits.length - most} earlier`] : lines;
}

function fileLines(file: FileStatus): string {
  const details = [
    ...file.sections.map(
      (section) => `${sectionLabel(section.name, file)}: ${describeChange(section, file)}`,
    ),
    ...file.drift.map(describeDrift),
    ...commitLines(file, mostCommits),
  ];
  return `${`  ${file.state.padEnd(14)} ${file.path}  ${describeFile(file)}`.trimEnd()}\n${details.map((line) => `${" ".repeat(19)}${line}\n`).join("")}`;
}

/** For each language: the files to act on by manual, and then the totals. */
export function statusText(all: readonly FileStatus[], listsAll: boolean): string {
  const languages = [...groupBy(all, ({ language }) => language)].map(([language, files]) => {
    const manuals = [...groupBy(files, ({ manual }) => manual)];
    const listed = manuals.map(([manual, own]) => {
      const shown = own.filter(
        ({ state, drift, path, fallback }) =>
          listsAll ||
          fallback ||
          drift.length > 0 ||
          (state !== "current" && !(state === "untranslated" && path.endsWith(".texidoc"))),
      );
      return shown.length ? `${language}: ${manual}\n${shown.map(fileLines).join("")}\n` : "";
    });
    const rows = [...manuals, ["total", files] as const].map(([name, own]) => {
      const totals = totalsOf(own);
      return [
        name,
        ...states.map((state) => `${totals.files[state]}`),
        totals.words.toLocaleString("en"),
        `${Math.floor(totals.progress * 100)}%`,
      ];
    });
    return `${listed.join("")}${wordsFor(language).name} (${language})\n${table([["manual", ...states, "words to do", "done"], ...rows])}`;
  });
  return (
    languages.join("\n") ||
    "There are no translations; start one with: partbook translations new --lang LL --manual NAME\n"
  );
}

function passageText(pieces: readonly Piece[]): string {
  const inColour = process.stdout.isTTY && !process.env.NO_COLOR;
  const marks = {
    same: ["", ""],
    removed: [`${inColour ? "\x1b[31m" : ""}[-`, `-]${inColour ? "\x1b[0m" : ""}`],
    added: [`${inColour ? "\x1b[32m" : ""}{+`, `+}${inColour ? "\x1b[0m" : ""}`],
  };
  return `  ${pieces.map(({ kind, text }) => marks[kind].join(text.replace(/\p{Cc}/gu, " "))).join(" ")}\n`;
}

export function diffText({ status, changed }: Checked, path: string, only: Tie | undefined): string {
  const state = `${path} is ${status.state}${describeFile(status) && `: ${describeFile(status)}`}\n`;
  if (changed.length === 0) return state;
  const sections = changed
    .filter(({ tie }) => (only ?? tie) === tie)
    .map((finding) => {
      const { section } = finding;
      const { prose, music } = diffSides(sidesOf(finding));
      const head = `${path}:${section.line}: ${sectionLabel(section.name, status)}: ${describeChange(section, status)}\n`;
      return `${head}${prose.map(passageText).join("\n")}${music.length ? `  In the music:\n${music.map(passageText).join("\n")}` : ""}\n`;
    });
  if (sections.length === 0) return `"${(only?.after ?? only?.own)?.id}" has not changed\n`;
  return (
    (status.fallback || status.state !== "outdated" ? state : "") +
    sections.join("") +
    (status.commits.length
      ? `Commits responsible:\n${commitLines(status, 20)
          .map((line) => `  ${line}\n`)
          .join("")}`
      : "")
  );
}
