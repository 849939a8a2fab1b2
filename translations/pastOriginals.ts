import { join } from "node:path";
import { digest, entryPath, readEntry, writeEntry } from "../engine/cache/files.js";
import { decodeText } from "../engine/source/decode.js";
import { History, type Lineage } from "./History.js";
import type { Commit, Repository } from "./Repository.js";
import { differ, sectionsOf } from "./source/sections.js";

export const historySection = "history-2";

/** Paths are git's. */
export interface Question {
  translation: string;
  original: string;
  /** Where the original may have stood before the source language had a folder. */
  formerly: string;
  commit?: string;
  /** The original exists no more, and its successor is wanted. */
  isGone?: boolean;
}

export interface Answer {
  /** The original at the commit; "" if there was none. */
  text: string;
  commits: Commit[];
  successor?: string;
}

/** The folder with the originals, and the folders in it that hold none. */
export interface Scope {
  folder: string;
  skipped: string[];
}

/** Up to this many edits of a file are read one by one, to leave out those that changed nothing that counts. */
const mostEditsRead = 8;

async function ask(repository: Repository, questions: readonly Question[], scope: Scope): Promise<Answer[]> {
  const commits = [...new Set(questions.flatMap(({ commit }) => commit ?? []))];
  const names = questions.flatMap(({ commit = "HEAD", original, formerly }) => [
    `${commit}:${original}`,
    `${commit}:${formerly}`,
  ]);
  const [history, ids] = await Promise.all([
    History.read(repository, commits, scope.folder, scope.skipped),
    repository.resolve(names),
  ]);
  const lineages = questions.map(({ commit = repository.head, original, formerly }, index): Lineage => {
    const [own, earlier] = [ids[2 * index], ids[2 * index + 1]];
    return { commit, paths: [...new Set([original, ...(own ? [] : [formerly])])], blob: own ?? earlier };
  });
  const traced = lineages.filter((_, index) => questions[index]?.commit);
  // A file that was neither here nor at its former place is followed back from today's name.
  for (const lineage of traced) if (!lineage.blob) lineage.paths.length = 1;
  await history.traceBack(traced);
  const gone = questions.filter(({ isGone }) => isGone);
  const successors = await history.successors(gone.map(({ original, formerly }) => [original, formerly]));
  const edits = lineages.map((lineage, index) => (questions[index]?.isGone ? [] : history.edits(lineage)));
  const few = edits.filter((list) => list.length <= mostEditsRead).flat();
  const [blobs, described] = await Promise.all([
    repository.blobs([
      ...traced.flatMap(({ blob }) => blob ?? []),
      ...few.flatMap(({ before, after }) => [before, after]),
    ]),
    repository.describe([...new Set(edits.flat().map(({ commit }) => commit))]),
  ]);
  const textOf = (id = ""): string => decodeText(blobs.get(id) ?? Buffer.alloc(0)).text;
  return questions.map((question, index) => {
    const all = edits[index] ?? [];
    const versions = new Set(
      (all.length <= mostEditsRead ? all : []).flatMap(({ before, after }) => [before, after]),
    );
    const sections = new Map([...versions].map((id) => [id, sectionsOf(textOf(id), question.translation)]));
    const counted = all.filter(
      ({ before, after }) =>
        sections.size === 0 || differ(sections.get(before) ?? [], sections.get(after) ?? []),
    );
    return {
      text: textOf(lineages[index]?.blob),
      commits: [...new Set(counted.flatMap(({ commit }) => described.get(commit) ?? []))],
      successor: successors[gone.indexOf(question)],
    };
  });
}

/** What history knows of each original. Committed history does not change, so the answers are cached. */
export async function pastOriginals(
  repository: Repository,
  questions: readonly Question[],
  scope: Scope,
  cacheFolder: string,
): Promise<Answer[]> {
  if (questions.length === 0) return [];
  const staged = await repository.stagedRenames();
  const path = entryPath(
    join(cacheFolder, historySection),
    digest(repository.head, JSON.stringify([repository.isShallow, questions, scope, staged])),
  );
  const known = readEntry<Answer[]>(path)?.head;
  if (known) return known;
  const answers = await ask(repository, questions, scope);
  writeEntry(path, answers);
  return answers;
}
