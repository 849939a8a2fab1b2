import { diffArrays } from "diff";
import type { Copy, Tie } from "./Copy.js";
import { type Comparing, differenceOf } from "./difference.js";
import type { Section } from "./source/Cutter.js";
import { claims } from "./ties.js";

export interface SectionChange {
  /** The original's name; "" for the text before the first node, or of a file without nodes. */
  name: string;
  /** The first of these that holds. With `markup`, a reader sees the same words. */
  change: "added" | "removed" | "changed" | "moved" | "renamed" | "markup";
  /** Whether the prose changed, as opposed to the music only. */
  prose: boolean;
  music: boolean;
  /** How many of today's words the old text lacks, and all that today's has. */
  words: number;
  totalWords: number;
  /** The lines that it has in the translation, or the line after which it belongs. */
  line: number;
  lastLine: number;
  /** Readers are told that it is outdated. */
  notice: boolean;
  /** How many references in the originals lead to it. */
  links: number;
  formerName?: string;
  /** The translated file that it belongs in, if it has moved; that may be its own. */
  movedTo?: string;
  /** The section in which a removed one lives on, word for word. */
  mergedInto?: string;
}

export interface Listing extends Comparing {
  linksTo(section: Section): number;
  pathOf(copy: Copy): string;
}

/** A skeleton's node with no text. Links lead past it to the original, so it cannot be outdated. */
export function isBare(own: Section, { wordings }: Comparing): boolean {
  return (
    own.places.untranslated !== undefined && own.music.length === 0 && wordings.of(own).body.trim() === ""
  );
}

export function hasChangedFile({ copy, version, home }: Tie): boolean {
  return (
    version !== undefined && home !== undefined && home !== copy && version.original !== home.pair.original
  );
}

export function needsNewName({ own, before, after }: Tie): boolean {
  return Boolean(own && before && after && before.name !== after.name && !claims(own, after));
}

/** Those that the original has put in another order, and the translation has not. */
function reordered(copy: Copy, ties: readonly Tie[]): Set<Tie> {
  const common = ties.filter(({ version, home }) => version && version === copy.stamped && home === copy);
  const by = (side: "before" | "after"): Tie[] =>
    common.toSorted((a, b) => (a[side]?.from ?? 0) - (b[side]?.from ?? 0));
  const moved = diffArrays(by("before"), by("after")).flatMap(({ added, value }) => (added ? value : []));
  const isAbove = (a?: Section, b?: Section): boolean => (a?.line ?? 0) < (b?.line ?? 0);
  const held = ties.filter(({ own, home }) => own && home === copy);
  return new Set(
    moved.filter(
      (tie) =>
        tie.own && held.some((other) => isAbove(tie.own, other.own) !== isAbove(tie.after, other.after)),
    ),
  );
}

function changeOf(
  tie: Tie,
  isMoved: boolean,
  listing: Listing,
): Omit<SectionChange, "name" | "totalWords" | "line" | "lastLine" | "notice" | "links"> | undefined {
  const { own, before, after, copy, home } = tie;
  const isEmpty = own !== undefined && isBare(own, listing);
  if (!after)
    return before && own?.name
      ? { change: "removed", prose: !tie.merge, music: false, words: 0, mergedInto: tie.merge?.host.id }
      : undefined;
  if (!before) {
    const { words } = listing.wordings.of(after);
    const isNews = copy.stamped && !isEmpty && (after.name || words > 0 || after.music.length > 0);
    return isNews ? { change: "added", prose: true, music: after.music.length > 0, words } : undefined;
  }
  const { prose, music, markup, words } = differenceOf(isEmpty ? { ...tie, before: after } : tie, listing);
  const isRenamed = needsNewName(tie);
  const change =
    prose || music
      ? "changed"
      : isMoved
        ? "moved"
        : isRenamed
          ? "renamed"
          : markup && own
            ? "markup"
            : undefined;
  const formerName = before.name === after.name ? undefined : before.name;
  return (
    change && {
      change,
      prose,
      music,
      words,
      formerName,
      movedTo: isMoved && home ? listing.pathOf(home) : undefined,
    }
  );
}

/** A change with the sections that it is about. */
export interface Finding {
  tie: Tie;
  section: SectionChange;
}

/** What has changed in the ties of one file, and those that are still marked as untranslated; in the original's order. */
export function findChanges(
  copy: Copy,
  ties: readonly Tie[],
  listing: Listing,
): { changed: Finding[]; untranslated: Finding[] } {
  const moved = reordered(copy, ties);
  const rank = ({ home, after }: Tie): number =>
    home === copy ? (after?.line ?? 0) : Number.MAX_SAFE_INTEGER;
  const [changed, untranslated]: [Finding[], Finding[]] = [[], []];
  let line = 1;
  for (const tie of ties.toSorted((a, b) => rank(a) - rank(b))) {
    const { own, before, after } = tie;
    line = own?.line ?? line;
    const change = changeOf(tie, own !== undefined && (moved.has(tie) || hasChangedFile(tie)), listing);
    const isSkeleton = own?.places.untranslated !== undefined;
    if (!change && !(isSkeleton && after)) continue;
    const totalWords = after ? listing.wordings.of(after).words : 0;
    const name = (after ?? before)?.id ?? "";
    // A section that the translation lacks takes up no lines.
    const rest = {
      totalWords,
      line,
      lastLine: own?.lastLine ?? 0,
      links: after ? listing.linksTo(after) : 0,
    };
    const notice = own !== undefined && !isSkeleton && Boolean(change?.prose || change?.music);
    if (change) changed.push({ tie, section: { name, ...change, ...rest, notice } });
    if (isSkeleton && after) {
      const music = after.music.length > 0;
      untranslated.push({
        tie,
        section: { name, change: "added", prose: true, music, words: totalWords, ...rest, notice },
      });
    }
  }
  return { changed, untranslated };
}

export interface Drift {
  kind: "missing" | "extra" | "unknown-original";
  node: string;
  line?: number;
}

/** Where a translation's nodes are not the original's, unless they have moved. `allNames` are the nodes of every original file. */
export function findDrift(copy: Copy, ties: readonly Tie[], allNames: ReadonlySet<string>): Drift[] {
  const missing = ties.flatMap(({ own, after }): Drift[] =>
    !own && after?.name ? [{ kind: "missing", node: after.id }] : [],
  );
  const extra = ties.flatMap((tie): Drift[] => {
    const { own, after, home } = tie;
    if (
      !own?.name ||
      hasChangedFile(tie) ||
      needsNewName(tie) ||
      (home === copy && after && claims(own, after))
    )
      return [];
    const isUnknown = own.translationOf && !allNames.has(own.translationOf);
    return [{ kind: isUnknown ? "unknown-original" : "extra", node: own.id, line: own.line }];
  });
  return [...missing, ...extra];
}
