/** Reads the translations, and all the versions of their originals that they follow. */
import type { Project } from "../builder/project/Project.js";
import type { Sources } from "../builder/project/Sources.js";
import type { Copy, Tie } from "./Copy.js";
import { commitsMeant, type Meant } from "./commits.js";
import { findDetours } from "./detours.js";
import { Follower } from "./follow.js";
import { readCommittish } from "./marker.js";
import { noteMerges } from "./merges.js";
import { Originals } from "./Originals.js";
import { Past } from "./Past.js";
import { assignManuals, findPairs, type Pair } from "./pairs.js";
import type { Answer } from "./pastOriginals.js";
import type { Repository } from "./Repository.js";
import { sectionsOf } from "./source/sections.js";
import { tieSections } from "./ties.js";

export interface Checking {
  project: Project;
  repository: Repository;
  sources: Sources;
  cacheFolder: string;
}

/** A pair of files with what history knows of them. */
export interface Surveyed extends Copy {
  /** Undefined if there is none. */
  translation?: string;
  committish?: string;
  meant?: Meant;
  answer?: Answer;
  /** What git says its original was renamed to. */
  successor?: Copy;
}

/** One language. */
export interface Survey {
  copies: Surveyed[];
  ties: Tie[];
  follower: Follower;
  originals: Originals;
}

export function isExempt({ committish }: Surveyed): boolean {
  return /^0+$/.test(committish ?? "");
}

/** A translation as its manual reads it: an included file has the encoding that the main file declares. */
export function readTranslation({ path, encoding }: Pair, sources: Sources): string | undefined {
  if (!sources.has(path)) return undefined;
  sources.encoding = encoding;
  const { text } = sources.read(path);
  sources.encoding = undefined;
  return text;
}

/** All that can be done while git works. */
async function readToday(copies: readonly Surveyed[], sources: Sources): Promise<Originals> {
  const originals = await Originals.read(
    copies.map(({ pair }) => pair),
    sources,
  );
  for (const copy of copies) {
    const { pair, translation } = copy;
    copy.now = originals.sectionsOf(pair.original);
    copy.own = translation === undefined ? [] : sectionsOf(translation, pair.path, false);
    for (const section of copy.now) originals.wordings.of(section);
    if (copy.now.length > 1) await new Promise(setImmediate);
  }
  return originals;
}

async function tieLanguage(
  checking: Checking,
  past: Past,
  copies: Surveyed[],
  originals: Originals,
): Promise<Survey> {
  const follower = new Follower(copies, originals.wordings);
  for (const copy of copies.filter(({ answer }) => answer?.successor)) {
    copy.successor = copies.find(
      ({ pair, now }) =>
        now.length > 0 && checking.repository.pathOf(pair.original) === copy.answer?.successor,
    );
    if (copy.successor && follower.isHeir(copy, copy.successor)) copy.heir = copy.successor;
  }
  follower.follow(copies.flatMap(({ stamped }) => stamped ?? []));
  const detours = await findDetours(checking, past, { copies, follower, originals });
  const ties = tieSections(copies, follower, detours);
  noteMerges(ties, follower, originals.wordings);
  return { copies, ties, follower, originals };
}

export async function surveyLanguages(checking: Checking, languages: readonly string[]): Promise<Survey[]> {
  const { project, repository, sources, cacheFolder } = checking;
  const byLanguage = languages.map((language) =>
    assignManuals(findPairs(project, language), project, sources).map((pair): Surveyed => {
      const translation = readTranslation(pair, sources);
      return { pair, translation, committish: readCommittish(translation ?? ""), own: [], now: [] };
    }),
  );
  const all = byLanguage.flat();
  const stamps = all.map(({ pair, committish = "" }) => ({ committish, path: repository.pathOf(pair.path) }));
  const meant = await commitsMeant(repository, stamps, cacheFolder);
  for (const [index, copy] of all.entries()) copy.meant = meant[index];
  const isGone = ({ pair }: Surveyed): boolean => !sources.has(pair.original);
  const asked = all.filter(
    (copy) => copy.translation !== undefined && !isExempt(copy) && (copy.meant || isGone(copy)),
  );
  const past = new Past(project, repository, cacheFolder);
  const [answers, originals] = await Promise.all([
    past.answers(
      asked.map((copy) => ({
        copy,
        original: copy.pair.original,
        commit: copy.meant?.commit,
        isGone: isGone(copy),
      })),
    ),
    readToday(all, sources),
  ]);
  for (const [index, copy] of asked.entries()) {
    copy.answer = answers[index];
    if (copy.meant)
      copy.stamped = originals.version(
        { copy, original: copy.pair.original, commit: copy.meant.commit },
        copy.answer?.text ?? "",
      );
  }
  const surveys: Survey[] = [];
  for (const copies of byLanguage) surveys.push(await tieLanguage(checking, past, copies, originals));
  return surveys;
}
