/** Ties each translated section to the original that it follows, and to today's. */

import { groupedBy } from "../engine/lists.js";
import type { Copy, Tie, Version } from "./Copy.js";
import type { Follower } from "./follow.js";
import { shareManual } from "./pairs.js";
import type { Section } from "./source/Cutter.js";

/** Further versions, for single translated sections. */
export interface Detours {
  /** What a section's own mark names. */
  marked: Map<Section, Version>;
  /** For a section that its file's original lacked: the other files that may have had it at the file's committish. */
  elsewhere: Map<Section, Version[]>;
}

export function claimOf({ translationOf, name }: Section): string {
  return translationOf ?? name;
}

function lettersOf(name: string): string {
  return name.replace(/[^\p{L}\p{N}]/gu, "");
}

/** A Markdown manual sets its headings' punctuation, and numbers those that it has twice. */
export function claims(own: Section, { name }: Section): boolean {
  if (claimOf(own) === name) return true;
  const claim = own.syntax === "markdown" && name && own.translationOf;
  return Boolean(
    claim &&
      [claim, claim.replace(/ \d+$/, "")].some((one) => lettersOf(one) && lettersOf(one) === lettersOf(name)),
  );
}

class Tier {
  private readonly ties = new Map<Section, Tie>();
  private readonly used = new Set<Section>();
  private readonly forerunners = new Map<Version, Map<string, Section[]>>();

  constructor(
    private readonly copies: readonly Copy[],
    private readonly follower: Follower,
    private readonly detours: Detours,
  ) {}

  tieAll(): Tie[] {
    const { copies, follower } = this;
    for (const copy of copies) this.tieAtHome(copy);
    for (const copy of copies) this.tieAbroad(copy);
    for (const copy of copies) this.tieByPlace(copy);
    const ties = copies.flatMap((copy) =>
      copy.own.map((own): Tie => {
        const tie = this.ties.get(own) ?? { copy, own };
        tie.after = tie.before ? follower.successors.get(tie.before) : undefined;
        return tie;
      }),
    );
    const held = new Set(ties.map(({ after }) => after));
    for (const tie of ties) {
      const { own, copy } = tie as Tie & { own: Section };
      tie.after ??=
        (copy.heir ?? copy).now.find((now) => !held.has(now) && claims(own, now)) ??
        (tie.before ? undefined : follower.named(claimOf(own), copy));
      held.add(tie.after);
    }
    const lacking = copies.flatMap((copy) =>
      copy.now
        .filter((after) => !held.has(after))
        .map((after): Tie => {
          const before = copy.stamped?.sections.find((old) => follower.successors.get(old) === after);
          return { copy, after, before, version: before && copy.stamped };
        }),
    );
    return [...ties, ...lacking].map((tie) => ({ ...tie, home: tie.after && follower.homes.get(tie.after) }));
  }

  /** The sections of a version that `own` may mean: by the name that they had, or else by the one that they have now. */
  private meant(own: Section, version: Version): Section[] {
    let byNewName = this.forerunners.get(version);
    if (!byNewName) {
      byNewName = groupedBy(version.sections, (old) => this.follower.successors.get(old)?.name ?? old.name);
      this.forerunners.set(version, byNewName);
    }
    const { sections } = version;
    return [
      ...sections.filter(({ id, name }) =>
        own.syntax === "markdown" ? name === claimOf(own) : id === own.id,
      ),
      ...sections.filter((old) => claims(own, old)),
      ...(byNewName.get(claimOf(own)) ?? []),
    ];
  }

  private tie(copy: Copy, own: Section, version: Version | undefined, before: Section | undefined): void {
    if (!before) return;
    this.ties.set(own, { copy, own, before, version });
    this.used.add(before);
  }

  private tieIn(copy: Copy, own: Section, version: Version | undefined): void {
    if (version && !this.ties.has(own))
      this.tie(
        copy,
        own,
        version,
        this.meant(own, version).find((old) => !this.used.has(old)),
      );
  }

  private tieAtHome(copy: Copy): void {
    for (const own of copy.own) {
      const version = this.detours.marked.get(own);
      const name = own.mark?.name;
      if (!version) continue;
      this.tie(
        copy,
        own,
        version,
        name === undefined ? this.meant(own, version)[0] : version.sections.find(({ id }) => id === name),
      );
      // Its forerunner at the file's committish is spoken for.
      const after = this.follower.successors.get(this.ties.get(own)?.before ?? own);
      const passed =
        after && copy.stamped?.sections.find((old) => this.follower.successors.get(old) === after);
      if (passed) this.used.add(passed);
    }
    for (const own of copy.own) this.tieIn(copy, own, copy.stamped);
  }

  /** A translator may have moved a section along with its original, or keep it in another file. */
  private tieAbroad(copy: Copy): void {
    for (const own of copy.stamped ? copy.own : []) {
      if (this.ties.has(own) || !own.name) continue;
      const elsewhere = this.detours.elsewhere.get(own) ?? [];
      const home = this.follower.homes.get(this.follower.named(claimOf(own), copy) as Section);
      const stamps = this.copies.flatMap(({ pair, stamped }) =>
        stamped && shareManual(pair, copy.pair) ? stamped : [],
      );
      // If the file that it has left is not stamped anew, that tells best what its text follows.
      for (const version of [...elsewhere.filter((one) => one.copy === home), ...stamps, ...elsewhere]) {
        // In Markdown a name alone proves nothing, so the section must have come to this file.
        const fits = (old: Section): boolean =>
          !this.used.has(old) &&
          (own.syntax === "texinfo" || copy.now.includes(this.follower.successors.get(old) as Section));
        if (!this.ties.has(own)) this.tie(copy, own, version, this.meant(own, version).find(fits));
      }
    }
  }

  /** Sections that name no original stand for those at their place, if there are as many. */
  private tieByPlace(copy: Copy): void {
    const { stamped } = copy;
    if (!stamped) return;
    const placeOf = (section: Section): number => {
      const { before } = this.ties.get(section) ?? {};
      const after = before && this.follower.successors.get(before);
      return stamped.sections.findIndex(
        (old) => old === before || (after && this.follower.successors.get(old) === after),
      );
    };
    const own = copy.own.filter((section) => !this.ties.has(section) || placeOf(section) >= 0);
    for (let start = 1; start < own.length; start++) {
      let end = start;
      while (end < own.length && !this.ties.has(own[end] as Section)) end++;
      if (end === start) continue;
      const first = placeOf(own[start - 1] as Section) + 1;
      const olds = stamped.sections.slice(
        first,
        end < own.length ? Math.max(0, placeOf(own[end] as Section)) : undefined,
      );
      const run = own.slice(start, end);
      const fits = (old: Section, index: number): boolean => {
        const section = run[index] as Section;
        const isNew = this.follower.named(claimOf(section), copy) !== undefined;
        return (
          !this.used.has(old) &&
          (isNew
            ? !this.follower.successors.has(old) && !section.places.untranslated
            : !section.translationOf || section.syntax === "markdown")
        );
      };
      if (first > 0 && olds.length === run.length && olds.every(fits))
        for (const [index, old] of olds.entries()) this.tie(copy, run[index] as Section, stamped, old);
      start = end;
    }
  }
}

/** Every translated section of a language, and then every section of today's originals that has none. */
export function tieSections(copies: readonly Copy[], follower: Follower, detours: Detours): Tie[] {
  return new Tier(copies, follower, detours).tieAll();
}
