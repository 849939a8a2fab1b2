/** Reads the versions that single sections follow, where their files' committishes do not tell. */
import { resolve } from "node:path";
import { groupedBy } from "../engine/lists.js";
import type { Copy, Version } from "./Copy.js";
import { commitsMeant, type Meant } from "./commits.js";
import type { Past } from "./Past.js";
import { shareManual } from "./pairs.js";
import { holdsUnder, markVersion, type SectionMark } from "./sectionMark.js";
import type { Section } from "./source/Cutter.js";
import type { Checking, Survey, Surveyed } from "./survey.js";
import { claimOf, claims, type Detours } from "./ties.js";

/** `copy` holds the section `own`. */
interface Lead {
  copy: Copy;
  own: Section;
  original: string;
  commit: string;
  isMarked: boolean;
  /** Without it the section would seem new, so the file is followed through renames. */
  isNeeded: boolean;
}

function faultOf(mark: SectionMark, holds: boolean, meant: Meant | undefined): string | undefined {
  const lead = "passing over this section's mark";
  if (mark.version !== markVersion)
    return `${lead}, which has the version ${mark.version}; this Partbook knows ${markVersion}`;
  if (!mark.commit) return `${lead}, which cannot be read`;
  if (holds && !meant) return `${lead}: ${mark.commit} is no commit of this repository`;
  return meant?.isFallback
    ? `this section's mark names ${mark.commit}, which is no commit of this repository; going by ${meant.commit.slice(0, 10)}, which brought it`
    : undefined;
}

async function markLeads(
  { project, repository, sources, cacheFolder }: Checking,
  copies: readonly Surveyed[],
): Promise<Lead[]> {
  const marked = copies.flatMap((copy) =>
    copy.own.flatMap((own) =>
      own.mark ? { copy, own, mark: own.mark, holds: holdsUnder(own.mark, copy.committish) } : [],
    ),
  );
  const stamps = marked.map(({ copy, mark, holds }) => ({
    committish: holds ? mark.commit : "",
    path: repository.pathOf(copy.pair.path),
  }));
  const meant = await commitsMeant(repository, stamps, cacheFolder);
  return marked.flatMap(({ copy, own, mark, holds }, index) => {
    const [fault, commit] = [faultOf(mark, holds, meant[index]), meant[index]?.commit];
    // A shallow clone has had its one message.
    if (fault && !repository.isShallow)
      sources.report("warning", { file: copy.pair.path, line: own.line, column: 1 }, fault);
    const original = mark.path === undefined ? copy.pair.original : resolve(project.folder, mark.path);
    return commit ? { copy, own, original, commit, isMarked: true, isNeeded: true } : [];
  });
}

/** A section that its file's original lacked may have been in another: where it is today, or where it has come from. */
function strayLeads(
  { copies, follower }: Pick<Survey, "copies" | "follower">,
  marked: ReadonlySet<Section>,
): Lead[] {
  const known = ({ stamped }: Copy, own: Section): boolean =>
    stamped?.sections.some((old) => claims(own, old) || claims(own, follower.successors.get(old) ?? old)) ??
    false;
  return copies.flatMap((copy) =>
    copy.own.flatMap((own) => {
      const { commit } = copy.stamped ?? {};
      if (!commit || !own.name || marked.has(own) || own.places.untranslated || known(copy, own)) return [];
      const home = follower.homes.get(follower.named(claimOf(own), copy) as Section);
      const others = copies.filter(
        (other) => other !== copy && other.now.length > 1 && shareManual(other.pair, copy.pair),
      );
      const isAtHome = home === (copy.heir ?? copy);
      const sources = !home
        ? []
        : !isAtHome
          ? [home]
          : others.some((other) => known(other, own))
            ? []
            : others;
      return sources.map(({ pair: { original } }) => ({
        copy,
        own,
        original,
        commit,
        isMarked: false,
        isNeeded: !isAtHome,
      }));
    }),
  );
}

export async function findDetours(
  checking: Checking,
  past: Past,
  survey: Omit<Survey, "ties">,
): Promise<Detours> {
  const { copies, follower, originals } = survey;
  const marks = await markLeads(checking, copies);
  const leads = [...marks, ...strayLeads(survey, new Set(marks.map(({ own }) => own)))];
  const wishes = [...groupedBy(leads, ({ commit, original }) => commit + original).values()].map((users) => {
    const [{ copy, original, commit }] = users as [Lead];
    const owner = copies.find(({ pair }) => pair.original === original) ?? copy;
    return { copy: owner, original, commit, users, isNeeded: users.some(({ isNeeded }) => isNeeded) };
  });
  const texts = await past.texts(wishes);
  const detours: Detours = { marked: new Map(), elsewhere: new Map() };
  for (const [index, { users, isNeeded, ...whose }] of wishes.entries()) {
    const text = texts[index] ?? "";
    if (!isNeeded && !users.some(({ own }) => text.includes(claimOf(own)))) continue;
    const version = originals.version(whose, text);
    const rivals = copies.flatMap(({ stamped }): Version[] =>
      stamped && stamped.original !== whose.original ? [stamped] : [],
    );
    follower.follow([version], rivals);
    for (const { own, isMarked } of users) {
      if (isMarked) detours.marked.set(own, version);
      else detours.elsewhere.set(own, [...(detours.elsewhere.get(own) ?? []), version]);
    }
  }
  return detours;
}
