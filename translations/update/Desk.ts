import type { Project } from "../../builder/project/Project.js";
import type { Sources } from "../../builder/project/Sources.js";
import { groupedBy } from "../../engine/lists.js";
import type { Copy, Tie } from "../Copy.js";
import type { Listing, SectionChange } from "../compare.js";
import type { NodeNames } from "../nodeNames.js";
import { shareManual } from "../pairs.js";
import type { Section } from "../source/Cutter.js";
import { sourceOf } from "../source/sections.js";
import type { Checked } from "../status.js";
import type { Survey } from "../survey.js";
import { claimOf } from "../ties.js";
import { Sheet } from "./Sheet.js";

export type Held = Tie & { own: Section };

/** One language's update: its files, and what each step has decided for the later ones. */
export class Desk {
  readonly survey: Survey;
  readonly listing: Listing;
  /** By the pair that each was read as. */
  readonly sheets = new Map<Copy, Sheet>();
  /** The changes to act on. */
  readonly findings = new Map<Tie, SectionChange>();
  /** The sheet that a section has gone to, or that has got its skeleton. */
  readonly arrivals = new Map<Tie, Sheet>();
  readonly retired = new Set<Tie>();
  readonly renamed = new Set<Tie>();
  /** Those of whose change something has been left undone. */
  readonly left = new Set<Tie>();
  /** The sheets with an anchor in a retired section's place, and those that follow today's commit now. */
  readonly anchored = new Set<Sheet>();
  readonly restamped = new Set<Sheet>();
  private readonly byToday: Map<Section | undefined, Tie[]>;
  private readonly anchors = new Map<Section, string[]>();
  private readonly neighbours = new Map<Copy, Held[]>();

  constructor(
    readonly project: Project,
    readonly sources: Sources,
    readonly head: string,
    checked: readonly Checked[],
    readonly isChosen: (copy: Copy) => boolean,
    private readonly names: NodeNames,
  ) {
    ({ survey: this.survey, listing: this.listing } = checked[0] as Checked);
    for (const { copy, changed } of checked) {
      if (copy.own.length) this.sheets.set(copy, new Sheet(copy, copy.own, this.listing.wordings));
      if (isChosen(copy)) for (const { tie, section } of changed) this.findings.set(tie, section);
    }
    this.byToday = groupedBy(this.survey.ties, ({ after }) => after);
  }

  /** What a translation must call today's section. */
  nameOf(section: Section): string {
    return this.names(this.survey.follower.homes.get(section)?.pair.original ?? "", section);
  }

  /** The sheet that is, or will be, a pair's translation. */
  sheetAt(home: Copy): Sheet | undefined {
    return this.sheets.get(home) ?? [...this.sheets.values()].find((sheet) => sheet.home === home);
  }

  /** The sheet in which a tie's translation was read. */
  sheetOf({ copy }: Tie): Sheet {
    return this.sheetAt(copy) as Sheet;
  }

  /** The sheet in which it will be. */
  finalOf(tie: Tie): Sheet {
    return this.arrivals.get(tie) ?? this.sheetOf(tie);
  }

  /** Of the ties to today's section, the one that is in the right file, if there are several. */
  tieTo(section: Section | undefined): Tie | undefined {
    const ties = (section && this.byToday.get(section)) ?? [];
    return ties.find(({ copy, home }) => copy === home) ?? ties[0];
  }

  /** The translated sections of the manuals that a file belongs to. */
  beside(copy: Copy): Held[] {
    const ties =
      this.neighbours.get(copy) ??
      this.survey.ties.filter(
        (tie): tie is Held => tie.own !== undefined && shareManual(tie.copy.pair, copy.pair),
      );
    this.neighbours.set(copy, ties);
    return ties;
  }

  anchorsIn(section: Section): string[] {
    const anchors =
      this.anchors.get(section) ??
      [...sourceOf(section).matchAll(/@anchor\{([^{}]*)\}/g)].map(([, name = ""]) => name.trim());
    this.anchors.set(section, anchors);
    return anchors;
  }

  /** The name that a translated node will have. One that bears its original's name goes on doing so. */
  nodeOf(tie: Held): string {
    const { own, after } = tie;
    return after && this.renamed.has(tie) && own.name === claimOf(own) ? after.name : own.name;
  }

  /** Whether something other than `tie` will have this name in the translated manual. */
  isTaken(name: string, tie: Tie): boolean {
    return this.beside(tie.copy).some(
      (other) =>
        other.own.syntax === "texinfo" &&
        !this.retired.has(other) &&
        ((other !== tie && this.nodeOf(other) === name) || this.anchorsIn(other.own).includes(name)),
    );
  }

  leave(tie: Tie, what: string, reason: string): void {
    this.left.add(tie);
    this.sheetOf(tie).note("left", tie.own?.from ?? 0, `${what}: ${reason}`);
  }
}
