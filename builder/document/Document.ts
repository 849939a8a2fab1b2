import { checkClaims } from "./claims.js";
import { placeCopying } from "./copying.js";
import type { Report } from "./diagnostics.js";
import { formulaOf, isFormula } from "./formulas.js";
import { type Named, NameTable } from "./NameTable.js";
import { claimedOriginal, type Division, originalName, outline } from "./outline.js";
import { type Page, paginate } from "./pages.js";
import type {
  Anchor,
  AnyNode,
  Float,
  Heading,
  Image,
  IndexEntry,
  Inline,
  Music,
  Paragraph,
  Place,
  Reference,
  Root,
  Settings,
  Style,
} from "./tree.js";
import { transliterate, type UrlScheme } from "./urlScheme.js";
import { plainText, visit } from "./visit.js";

/** A place that a link can lead to. */
export interface Location {
  division: Division;
  /** Unique in the manual. */
  id: string;
}

/** Where an index entry stands, and the last heading above it within its division. */
export interface IndexPlace extends Location {
  heading?: Heading;
}

/** A place with a name: a node, an anchor or a float. */
export interface Target extends Location, Named {
  /** What a reference shows if it has no label. */
  title?: Inline[];
  /** What comes before that, unless the reference is by name. */
  heading?: Inline[];
  place: Place;
}

export interface NumberedFloat extends Location {
  float: Float;
  /** Such as `Figure 1.2`; empty for one without a name or kind. */
  label: string;
}

/** A manual's tree with all that follows from it: outline, pages, anchors, numbers. */
export class Document {
  readonly settings: Settings;
  readonly divisions: Division[];
  readonly top: Division;
  readonly pages: Page[];
  readonly targets = new Map<string, Target>();
  readonly indexEntries: (IndexPlace & { entry: IndexEntry })[] = [];
  readonly floats = new Map<Float, NumberedFloat>();
  readonly references: Reference[] = [];
  /** Print has no menus, and they may name nodes that it lacks. */
  readonly menuReferences: Reference[] = [];
  readonly music: Music[] = [];
  readonly images: Image[] = [];
  private readonly names: NameTable<Target>;
  private readonly ids = new Map<Division | AnyNode, string>();
  private readonly aliases = new Map<Division | AnyNode, string[]>();
  private lastHeading: Heading | undefined;
  private readonly idCounts = new Map<string, number>();
  private readonly pageByDivision = new Map<Division, Page>();
  private readonly floatCounts = new Map<string, number>();

  constructor(
    readonly root: Root,
    readonly scheme: UrlScheme,
    private readonly report: Report,
  ) {
    this.settings = root.data;
    placeCopying(root);
    this.divisions = outline(root);
    this.top = this.divisions[0] as Division;
    checkClaims(this.divisions, report);
    // Nodes choose their anchors first, since other sites link to them.
    for (const division of this.divisions) this.nameNode(division);
    for (const division of this.divisions) visit(division.blocks, (node) => this.nameAnchor(node, division));
    for (const thing of this.ids.keys())
      if (!("type" in thing) || thing.type === "anchor") this.addAliases(thing);
    for (const division of this.divisions) {
      this.lastHeading = undefined;
      const byTitle = (): string => this.freshId(scheme.anchor(plainText(division.title) || "section"));
      const original = !division.node && claimedOriginal(division);
      if (original && !this.ids.has(division)) this.ids.set(division, this.freshId(scheme.anchor(original)));
      if (!this.ids.has(division)) this.ids.set(division, byTitle());
      else if (division.isParted || original)
        this.aliases.set(division, [...this.aliasesOf(division), byTitle()]);
      visit([...(division.section?.children ?? []), ...division.blocks], (node) => this.note(node, division));
    }
    visit([...this.settings.copying, ...this.settings.titlePage], (node) => this.note(node, undefined));
    this.addTitleAliases();
    this.names = new NameTable([...this.targets.values()], scheme);
    this.pages = paginate(this.divisions, scheme);
    for (const page of this.pages)
      for (const division of page.divisions) this.pageByDivision.set(division, page);
  }

  get title(): string {
    return plainText(this.settings.title ?? this.top.title);
  }

  /** By its own name or the original's. */
  find(name: string): Target | undefined {
    return this.names.find(name);
  }

  /** Undefined for an anchor or index entry outside the text, as on the title page. */
  idOf(thing: Division | AnyNode): string | undefined {
    return this.ids.get(thing);
  }

  aliasesOf(thing: Division | AnyNode): string[] {
    return this.aliases.get(thing) ?? [];
  }

  locate(division: Division): Location {
    return { division, id: this.ids.get(division) ?? "" };
  }

  pageOf(division: Division): Page {
    return this.pageByDivision.get(division) as Page;
  }

  /** Whether a link to the place needs no fragment in split HTML. */
  opensPage({ division, id }: Location): boolean {
    return (
      this.ids.get(division) === id &&
      this.pageOf(division).divisions.find(({ section }) => section?.kind !== "part") === division
    );
  }

  private freshId(wanted: string): string {
    let id = wanted;
    while (this.idCounts.has(id)) {
      const count = (this.idCounts.get(wanted) ?? 0) + 1;
      this.idCounts.set(wanted, count);
      id = `${wanted}-${count}`;
    }
    this.idCounts.set(id, 0);
    return id;
  }

  private addTarget(thing: Division | AnyNode, target: Omit<Target, "id">): void {
    const id = this.freshId(this.scheme.anchor(target.originalName));
    this.ids.set(thing, id);
    const first = this.targets.get(target.name)?.place;
    // The author may give the name of the top that we have made up.
    if (!first || first === this.root.position.start) this.targets.set(target.name, { ...target, id });
    else
      this.report(
        "error",
        target.place,
        `"${target.name}" is already the name of a node or anchor, in line ${first.line} of ${first.file}`,
      );
  }

  private nameNode(division: Division): void {
    const { node } = division;
    if (!node && division !== this.top) return;
    const name = node?.name ?? "Top";
    const byTitle = this.scheme.prefers === "title" || division === this.top;
    const place = (node ?? this.root).position.start;
    this.addTarget(division, {
      name,
      originalName: originalName(division) ?? name,
      aliases: node?.aliases,
      title: byTitle || !node ? division.title : node.children,
      heading: node?.title?.length ? node.title : division.title,
      division,
      place,
    });
  }

  private nameAnchor(node: AnyNode, division: Division): void {
    if (node.type === "anchor")
      this.addTarget(node, {
        name: node.name,
        originalName: node.name,
        aliases: node.aliases,
        heading: node.title,
        division,
        place: node.position.start,
      });
  }

  /** A name on the title page, or in a notice that the body does not show, leads to the top. */
  private nameOutside(node: AnyNode): void {
    const name = node.type === "anchor" || node.type === "float" ? node.name : undefined;
    if (name && !this.targets.has(name))
      this.targets.set(name, {
        ...this.locate(this.top),
        name,
        originalName: name,
        place: node.position.start,
      });
  }

  private nameHeading(heading: Heading, division: Division): void {
    const anchorOf = (title: string): string => transliterate(title).replace(/^(?![A-Za-z])/, "g_t");
    const own = plainText(heading.children);
    this.ids.set(heading, this.freshId(anchorOf(heading.translationOf ?? own)));
    if (heading.translationOf) this.addAliases(heading, [anchorOf(own)]);
    this.addAliases(heading);
    if (heading !== division.heading) this.lastHeading = heading;
  }

  private addAliases(thing: Division | Anchor | Heading, wanted = this.scheme.aliases(thing)): void {
    const free = [...new Set(wanted)].filter((id) => !this.idCounts.has(id));
    this.aliases.set(thing, [...this.aliasesOf(thing), ...free.map((id) => this.freshId(id))]);
  }

  /** These come last, so that they take no anchor from anything else. */
  private addTitleAliases(): void {
    if (!this.scheme.titleAliases) return;
    const titled = [
      ...this.divisions.filter(({ section }) => section),
      ...[...this.ids.keys()].filter((thing) => "type" in thing && thing.type === "heading"),
    ];
    const aliases = this.scheme.titleAliases(
      titled.map((thing) => ("type" in thing ? thing : thing.section)?.children ?? []),
      [...this.targets.values()].map(({ id }) => id),
    );
    for (const [index, thing] of titled.entries()) this.addAliases(thing, aliases[index]);
  }

  private note(node: AnyNode, division: Division | undefined): void {
    if (node.type === "reference") this.references.push(node);
    else if (node.type === "menuEntry") this.menuReferences.push(node.reference);
    else if (node.type === "music") this.music.push(node);
    else if (node.type === "image") this.images.push(node);
    else if (isFormula(node)) this.checkFormula(node);
    else if (!division) this.nameOutside(node);
    else if (node.type === "anchor" && !this.ids.has(node)) this.nameAnchor(node, division);
    else if (node.type === "heading") this.nameHeading(node, division);
    else if (node.type === "float") this.addFloat(node, division);
    else if (node.type === "indexEntry") {
      const id = this.freshId(
        `index-${transliterate(node.name ?? plainText(node.terms[0]?.children ?? []))}`,
      );
      this.ids.set(node, id);
      this.indexEntries.push({ entry: node, division, id, heading: this.lastHeading });
    }
  }

  private checkFormula(node: Style | Paragraph): void {
    const { fault } = formulaOf(node);
    if (fault)
      this.report(
        "warning",
        node.position.start,
        `cannot set this formula (${fault}), so it is shown as written`,
      );
  }

  /** Named floats count by kind within a numbered chapter, and else through the manual. */
  private addFloat(float: Float, division: Division): void {
    const { kind, name, position } = float;
    let label = kind;
    if (name) {
      let chapter = division;
      while (chapter.parent?.parent) chapter = chapter.parent;
      for (const key of [kind, `${kind}\n${chapter.number}`])
        this.floatCounts.set(key, (this.floatCounts.get(key) ?? 0) + 1);
      const number = chapter.number
        ? `${chapter.number}.${this.floatCounts.get(`${kind}\n${chapter.number}`)}`
        : this.floatCounts.get(kind);
      label = `${kind} ${number}`.trim();
      this.addTarget(float, {
        name,
        originalName: name,
        title: [{ type: "text", value: label, position }],
        division,
        place: position.start,
      });
    }
    this.floats.set(float, { float, label, division, id: this.ids.get(float) ?? "" });
  }
}
