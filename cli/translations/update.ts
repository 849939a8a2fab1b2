import { counted } from "../../engine/counted.js";
import type { Revision } from "../../engine/source/edit.js";
import { shareManual } from "../../translations/pairs.js";
import { groupBy } from "../../translations/totals.js";
import type { Note } from "../../translations/update/Sheet.js";
import { planUpdate } from "../../translations/update/update.js";
import { shownPath } from "../shared/diagnostics.js";
import type { Flags } from "../shared/flags.js";
import { check, isChosen, open, print, reviseAll } from "./open.js";

const things: Record<Exclude<Note["kind"], "left">, string> = {
  example: "example",
  reference: "reference",
  level: "title level",
  rename: "renamed section",
  move: "move",
  removal: "removed section",
  skeleton: "new section",
  menu: "menu",
  file: "file change",
  stamp: "stamp",
};

function summary(notes: readonly Note[], dryRun = false): string {
  const count = (wanted: string): number => notes.filter(({ kind }) => kind === wanted).length;
  const done = Object.entries(things).flatMap(([kind, thing]) =>
    count(kind) ? counted(count(kind), thing) : [],
  );
  const lead = done.length
    ? `${dryRun ? "Would update" : "Updated"}: ${done.join(", ")}`
    : "There is nothing mechanical to do";
  return `${lead}${count("left") ? `; ${count("left")} left to the translator` : ""}${dryRun ? ". No file was changed" : ""}\n`;
}

export async function update(path: string | undefined, flags: Flags & { dryRun?: boolean }): Promise<void> {
  const opened = await open(path, flags);
  const { project, repository } = opened;
  const checked = await check(opened, flags);
  // The sections' marks name a commit, which must have what they were given.
  const modified = await repository.modified();
  const dirty = checked.filter(
    ({ copy, survey }) =>
      modified.has(repository.pathOf(copy.pair.original)) &&
      isChosen(copy, flags) &&
      survey.copies.some(({ pair, stamped }) => stamped && shareManual(pair, copy.pair)),
  );
  for (const original of new Set(dirty.map(({ copy }) => shownPath(copy.pair.original))))
    process.stderr.write(
      `${original}:1:1: error: this original has uncommitted changes; commit them first\n`,
    );
  if (dirty.length > 0) {
    process.exitCode = 1;
    return;
  }
  const languages = [...groupBy(checked, ({ status }) => status.language).values()];
  const plans = await Promise.all(
    languages.map((files) => planUpdate(opened, files, (copy) => isChosen(copy, flags))),
  );
  const revisions = plans.flatMap((plan) =>
    plan.revisions.map((revision): [string, Revision] => [project.root, revision]),
  );
  if (!(await reviseAll(revisions, flags.dryRun))) return;
  const notes = plans.flatMap((plan) => plan.notes);
  for (const { path: file, line, kind, message } of notes)
    print(`${shownPath(file)}:${line}: ${kind === "left" ? "left to you: " : ""}${message}\n`);
  print(summary(notes, flags.dryRun));
}
