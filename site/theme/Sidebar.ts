import type { ElementContent } from "hast";
import { type Division, lineage } from "../../builder/document/outline.js";
import { frozen, h } from "../../builder/html/element.js";
import { createState } from "../../builder/html/renderContent.js";
import type { State } from "../../builder/html/State.js";
import type { HtmlEdition } from "../formats/html/HtmlEdition.js";

/** Up to this many entries, every page carries the level, so that the reader can unfold it without leaving. */
const mostEntries = 160;

/** The table of contents as nested lists that fold without a script. */
export class Sidebar {
  private readonly state: State;
  private readonly closed = new Map<Division, ElementContent>();
  private readonly labels = new Map<Division, ElementContent>();
  /** Divisions above this depth show their children even where the reader is not. */
  private readonly depth: number;

  constructor(private readonly site: HtmlEdition) {
    this.state = createState(site.surroundings);
    const { divisions } = site.document;
    const fits = [4, 3, 2].find(
      (depth) => divisions.filter((division) => division.depth <= depth).length <= mostEntries,
    );
    this.depth = site.isBig ? Infinity : (fits ?? 1);
  }

  /** A division's number and title. */
  label(division: Division): ElementContent {
    const label =
      this.labels.get(division) ??
      frozen(
        division.number && [h("span", { className: "number" }, division.number), " "],
        this.state.inline(division.title),
      );
    this.labels.set(division, label);
    return label;
  }

  link(division: Division, attributes: Record<string, string | undefined> = {}): ElementContent {
    return h(
      "a",
      { href: this.site.hrefFromAnywhere(this.site.document.locate(division)), ...attributes },
      this.label(division),
    );
  }

  /** Unfolded along the way to `current`. */
  list(current: Division | undefined): ElementContent {
    return this.children(this.site.document.top, current ? lineage(current) : []);
  }

  /** All of it, unfolded. */
  whole(parent = this.site.document.top): ElementContent {
    return h(
      "ul",
      {},
      this.listed(parent).map((child) =>
        h("li", {}, this.link(child), child.children.length > 0 && this.whole(child)),
      ),
    );
  }

  private listed({ children }: Division): Division[] {
    return children.filter(({ title }) => title.length > 0);
  }

  private children(parent: Division, way: readonly Division[]): ElementContent {
    return h(
      "ul",
      {},
      this.listed(parent).map((child) =>
        way.includes(child) ? this.item(child, way) : this.closedItem(child),
      ),
    );
  }

  private closedItem(division: Division): ElementContent {
    const item = this.closed.get(division) ?? frozen(this.item(division, []));
    this.closed.set(division, item);
    return item;
  }

  private item(division: Division, way: readonly Division[]): ElementContent {
    if (division.section?.kind === "part") return h("li", { className: "part" }, this.label(division));
    const isOpen = way.includes(division);
    const link = this.link(division, { ariaCurrent: way.at(-1) === division ? "page" : undefined });
    const unfolds = division.children.length > 0 && (isOpen || division.depth < this.depth);
    // A link within a summary could not be told from it by a screen reader, so the summary is only the arrow.
    const summary = h("summary", { ariaLabel: division.number ?? this.site.words.contents });
    return h(
      "li",
      {},
      link,
      unfolds && h("details", { open: isOpen }, summary, this.children(division, way)),
    );
  }
}
