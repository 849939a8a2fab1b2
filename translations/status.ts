import { join, relative } from "node:path";
import { closest } from "../builder/document/suggestions.js";
import { languageFolders } from "../builder/project/findProject.js";
import type { Project } from "../builder/project/Project.js";
import type { Sources } from "../builder/project/Sources.js";
import { compareSections, type Drift, findDrift, type SectionChange } from "./compare.js";
import { isHash, readCommittish } from "./marker.js";
import { findPairs, type Pair, translatedLanguages } from "./pairs.js";
import { type Answer, pastOriginals, type Question } from "./pastOriginals.js";
import type { Commit, Repository } from "./Repository.js";
import { countWords, type Section, sectionsOf } from "./sections.js";

export const states = [
  "current",
  "outdated",
  "unstamped",
  "unknown-commit",
  "orphaned",
  "untranslated",
] as const;
export type State = (typeof states)[number];

/** Paths start at the repository's root. */
export interface FileStatus {
  path: string;
  state: State;
  original: string;
  committish: string | null;
  /** The original's names of the sections that changed. */
  nodes: string[];
  language: string;
  manual: string;
  sections: SectionChange[];
  /** The words to translate, and all that the original has. */
  words: number;
  totalWords: number;
  musicOnly: boolean;
  commits: Commit[];
  successor?: string;
  drift: Drift[];
}

/** A status with the texts that it was made from. */
export interface Checked {
  status: FileStatus;
  pair: Pair;
  /** The translation, and its original then and now. */
  texts: { translation: string; before: string; after: string };
}

export interface Checking {
  project: Project;
  repository: Repository;
  sources: Sources;
  cacheFolder: string;
}

export const shallowNotice =
  'this is a shallow clone, so older committishes cannot be checked; run "git fetch --unshallow" for the whole history';

interface Facts {
  pair: Pair;
  translation?: string;
  original?: string;
  committish?: string;
  commit?: string;
  answer?: Answer;
}

function stateOf({ translation, original, committish, commit }: Facts): State | undefined {
  if (translation === undefined) return "untranslated";
  if (committish && /^0+$/.test(committish)) return "current";
  if (original === undefined) return "orphaned";
  if (!committish) return "unstamped";
  return commit ? undefined : "unknown-commit";
}

function judge(
  facts: Facts,
  current: Section[],
  allNames: ReadonlySet<string>,
  repository: Repository,
): Checked {
  const { pair, translation = "", original = "", committish, answer } = facts;
  const settled = stateOf(facts);
  const own = facts.translation === undefined ? [] : sectionsOf(translation, pair.path, false);
  const before = answer?.text ?? "";
  const sections =
    settled || before === original ? [] : compareSections(sectionsOf(before, pair.path), current, own);
  const totalWords = current.reduce((sum, { prose }) => sum + countWords(prose), 0);
  const pending = own.filter(
    ({ untranslated, name }) => untranslated && !sections.some((one) => one.name === name),
  );
  const status: FileStatus = {
    path: repository.pathOf(pair.path),
    state: settled ?? (sections.length ? "outdated" : "current"),
    original: repository.pathOf(pair.original),
    committish: committish ?? null,
    nodes: sections.map(({ name }) => name).filter(Boolean),
    language: pair.language,
    manual: pair.manual,
    sections,
    words: settled === "untranslated" ? totalWords : sections.reduce((sum, { words }) => sum + words, 0),
    totalWords,
    musicOnly: sections.length > 0 && sections.every(({ change, prose }) => change === "changed" && !prose),
    commits: sections.length ? (answer?.commits ?? []) : [],
    successor: answer?.successor,
    drift:
      facts.translation === undefined || facts.original === undefined
        ? []
        : findDrift(current, own, allNames),
  };
  // A skeleton follows its commit exactly, and still has all to be translated.
  for (const { translationOf, name } of pending)
    status.words += countWords(current.find((one) => one.name === (translationOf ?? name))?.prose ?? "");
  return { status, pair, texts: { translation, before, after: original } };
}

/** Checks every file of these languages against its committish, or only the translations `only`. */
export async function checkTranslations(
  { project, repository, sources, cacheFolder }: Checking,
  languages: readonly string[],
  only?: readonly string[],
): Promise<Checked[]> {
  const read = (path: string): string | undefined =>
    sources.has(path) ? sources.read(path).text : undefined;
  const pairs = languages.flatMap((language) => findPairs(project, language));
  const all = pairs
    .filter(({ path }) => !only || only.includes(path))
    .map((pair): Facts => {
      const translation = read(pair.path);
      return {
        pair,
        translation,
        original: read(pair.original),
        committish: readCommittish(translation ?? ""),
      };
    });
  const hashes = [
    ...new Set(all.flatMap(({ committish }) => (committish && isHash(committish) ? [committish] : []))),
  ];
  const commits = await repository.resolve(hashes.map((hash) => `${hash}^{commit}`));
  for (const facts of all) facts.commit = commits[hashes.indexOf(facts.committish ?? "")];

  const source = languageFolders(project).get(project.sourceLanguage) as string;
  const asked = all.filter((facts) => (stateOf(facts) ?? "orphaned") === "orphaned");
  const questions = asked.map(
    ({ pair, commit, original }): Question => ({
      translation: repository.pathOf(pair.path),
      original: repository.pathOf(pair.original),
      formerly: repository.pathOf(
        pair.original.startsWith(source)
          ? join(project.folder, relative(source, pair.original))
          : pair.original,
      ),
      commit: original === undefined ? undefined : commit,
    }),
  );
  const skipped = [...translatedLanguages(project), "po", "pictures"].map((name) =>
    repository.pathOf(join(project.folder, name)),
  );
  const answering = pastOriginals(
    repository,
    questions,
    { folder: repository.pathOf(project.folder), skipped },
    cacheFolder,
  );

  // Today's originals are cut up while git works.
  const current = new Map<string, Section[]>();
  const cut = async (): Promise<void> => {
    for (const { path, original } of pairs) {
      if (!current.has(original) && (!only || !path.endsWith(".texidoc") || only.includes(path)))
        current.set(original, sectionsOf(read(original) ?? "", path));
      await new Promise(setImmediate);
    }
  };
  const [answers] = await Promise.all([answering, cut()]);
  asked.forEach((facts, index) => void Object.assign(facts, { answer: answers[index] }));
  const allNames = new Set([...current.values()].flat().map(({ name }) => name));
  const checked = all.map((facts) =>
    judge(facts, current.get(facts.pair.original) ?? [], allNames, repository),
  );
  suggestSuccessors(
    checked,
    pairs.filter(({ original }) => sources.has(original)).map(({ original }) => repository.pathOf(original)),
  );
  return checked.filter(
    ({ status }) =>
      status.state !== "untranslated" || status.totalWords > 0 || !status.path.endsWith(".texidoc"),
  );
}

/** Where history names no successor that still exists, an original with nearly the same name is the best guess. */
function suggestSuccessors(checked: readonly Checked[], originals: readonly string[]): void {
  for (const { status } of checked) {
    if (status.state === "orphaned" && !originals.includes(status.successor ?? ""))
      [status.successor] = closest(status.original, originals);
  }
}
