import { closest } from "../builder/document/suggestions.js";
import { groupedBy } from "../engine/lists.js";
import type { Copy, Tie } from "./Copy.js";
import {
  type Drift,
  type Finding,
  findChanges,
  findDrift,
  type Listing,
  type SectionChange,
} from "./compare.js";
import { keyOf, targetOf } from "./Originals.js";
import type { Commit, Repository } from "./Repository.js";
import type { State } from "./states.js";
import { type Checking, isExempt, type Survey, type Surveyed, surveyLanguages } from "./survey.js";

/** Paths start at the repository's root. */
export interface FileStatus {
  path: string;
  state: State;
  original: string;
  committish: string | null;
  /** If that is no commit of the repository: the one that brought it, which stands in for it. */
  fallback?: string;
  /** The original's names of the sections that changed. */
  nodes: string[];
  language: string;
  /** The one manual that includes it, and all that do. */
  manual: string;
  manuals: string[];
  sections: SectionChange[];
  /** The sections that are marked as untranslated. */
  skeletons: SectionChange[];
  /** The words to translate, and all that the original has. */
  words: number;
  totalWords: number;
  musicOnly: boolean;
  commits: Commit[];
  successor?: string;
  drift: Drift[];
}

/** A status with all that it was made from. */
export interface Checked {
  status: FileStatus;
  copy: Surveyed;
  ties: Tie[];
  /** In the order of `status.sections` and of `status.skeletons`. */
  changed: Finding[];
  untranslated: Finding[];
  survey: Survey;
  listing: Listing;
}

function stateOf(copy: Surveyed): State | undefined {
  if (copy.translation === undefined) return "untranslated";
  if (isExempt(copy)) return "current";
  if (copy.now.length === 0) return "orphaned";
  if (!copy.committish) return "unstamped";
  return copy.meant ? undefined : "unknown-commit";
}

function judge(
  copy: Surveyed,
  ties: Tie[],
  survey: Survey,
  listing: Listing,
  repository: Repository,
): Checked {
  const { pair, committish, meant, answer } = copy;
  const { changed, untranslated } = findChanges(copy, ties, listing);
  const sections = changed.map(({ section }) => section);
  const settled = stateOf(copy);
  const wordsOf = (all: readonly (Copy["now"][number] | undefined)[]): number =>
    all.reduce((sum, section) => sum + (section ? listing.wordings.of(section).words : 0), 0);
  // A skeleton has all to be translated, whatever has changed in it.
  const work = [...changed.filter(({ tie }) => !tie.own?.places.untranslated), ...untranslated];
  const status: FileStatus = {
    path: repository.shown(pair.path),
    state: settled ?? (sections.length ? "outdated" : "current"),
    original: repository.shown(pair.original),
    committish: committish ?? null,
    fallback: meant?.isFallback ? meant.commit : undefined,
    nodes: sections.map(({ name }) => name).filter(Boolean),
    language: pair.language,
    manual: pair.manual,
    manuals: pair.manuals,
    sections,
    skeletons: untranslated.map(({ section }) => section),
    words:
      settled === "untranslated"
        ? wordsOf(ties.map(({ after }) => after))
        : work.reduce((sum, { section }) => sum + section.words, 0),
    totalWords: wordsOf(copy.now),
    musicOnly:
      sections.some(({ music }) => music) &&
      sections.every(({ change, prose }) => (change === "changed" && !prose) || change === "markup"),
    commits: sections.length ? (answer?.commits ?? []) : [],
    successor: copy.successor && repository.shown(copy.successor.pair.original),
    drift: copy.own.length && copy.now.length ? findDrift(copy, ties, survey.originals.names) : [],
  };
  return { status, copy, ties, changed, untranslated, survey, listing };
}

function listingFor({ originals, follower }: Survey, repository: Repository): Listing {
  const renames = new Set(
    [...follower.successors].flatMap(([old, now]) =>
      old.name === now.name ? [] : `${keyOf(old)}\n${keyOf(now)}`,
    ),
  );
  return {
    wordings: originals.wordings,
    isRenamed: (from, to) =>
      renames.has(`${targetOf(from)}\n${targetOf(to)}`) || originals.tookOver(from, to),
    linksTo: (section) => originals.linksTo(section),
    pathOf: ({ pair }) => repository.shown(pair.path),
  };
}

/** Checks every file of these languages against its committish. */
export async function checkTranslations(
  checking: Checking,
  languages: readonly string[],
): Promise<Checked[]> {
  const { repository } = checking;
  return (await surveyLanguages(checking, languages)).flatMap((survey) => {
    const ties = groupedBy(survey.ties, ({ copy }) => copy);
    const listing = listingFor(survey, repository);
    const checked = survey.copies.map((copy) =>
      judge(copy, ties.get(copy) ?? [], survey, listing, repository),
    );
    suggestSuccessors(checked);
    return checked.filter(
      ({ status }) =>
        status.state !== "untranslated" || status.totalWords > 0 || !status.path.endsWith(".texidoc"),
    );
  });
}

/** Where history names no successor that still exists, an original with nearly the same name is the best guess. */
function suggestSuccessors(checked: readonly Checked[]): void {
  const originals = checked.filter(({ copy }) => copy.now.length > 0).map(({ status }) => status.original);
  for (const { status } of checked)
    if (status.state === "orphaned") status.successor ??= closest(status.original, originals)[0];
}
