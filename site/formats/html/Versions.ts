import type { Document } from "../../../builder/document/Document.js";
import { type Division, isUntranslated } from "../../../builder/document/outline.js";
import type { AnyNode, Music } from "../../../builder/document/tree.js";
import type { Linker } from "../../../builder/project/Linker.js";
import { digest } from "../../../engine/cache/files.js";

interface Content {
  digest: string;
  music: Music[];
  hasFootnotes: boolean;
}

/** These show what stands elsewhere in the manual. */
const borrowing = new Set(["listOfFloats", "insertCopying"]);
/** Where a thing was written does not show, and what is below it is described on its own. */
const unshown = new Set([
  "position",
  "sourceStart",
  "children",
  "reference",
  "terms",
  "see",
  "source",
  "description",
  "category",
]);

/** Digests of all that a division's HTML is made from, so that an edit costs the rendering of what it changes. */
export class Versions {
  private readonly contents = new Map<Division, Content | undefined>();
  private known: string | undefined;

  constructor(
    private readonly document: Document,
    private readonly linker: Linker,
  ) {}

  /** What any page may show of the others: in its links, menus and sidebar. */
  get outline(): string {
    const { document, linker } = this;
    this.known ??= digest(
      JSON.stringify([
        document.title,
        document.settings.description,
        document.divisions.map((division) => [
          document.idOf(division),
          document.pageOf(division).name,
          division.depth,
          division.hasMenu,
          division.number,
          isUntranslated(division) && (linker.original(division) ?? true),
          this.describe([...division.title, ...(division.node?.description ?? [])]),
          this.describe([division.node ?? [], division.section ?? []].flat()),
        ]),
        [...document.targets.values()].map(({ name, id, division, title = [] }) => [
          name,
          id,
          document.idOf(division),
          this.describe(title),
        ]),
      ]),
    );
    return this.known;
  }

  /** Undefined for a division that must always be rendered. */
  contentOf(division: Division): Content | undefined {
    if (!this.contents.has(division)) {
      const met: AnyNode[] = [];
      const text = this.describe([division.section ?? [], division.blocks].flat(), met);
      const content = {
        digest: digest(text, this.document.idOf(division) ?? "", ...this.document.aliasesOf(division)),
        music: met.filter((node) => node.type === "music"),
        hasFootnotes: met.some(({ type }) => type === "footnote"),
      };
      this.contents.set(division, met.some(({ type }) => borrowing.has(type)) ? undefined : content);
    }
    return this.contents.get(division);
  }

  private describe(nodes: readonly AnyNode[], met: AnyNode[] = []): string {
    let text = "";
    for (const node of nodes) {
      if (node.type === "text") {
        text += `${node.value.length}:${node.value}`;
        continue;
      }
      // Styles are most of the other nodes, and have nothing but a name.
      if (node.type === "style") {
        text += `\0${node.name}(${this.describe(node.children, met)})`;
        continue;
      }
      met.push(node);
      for (const key in node) {
        const value: unknown = node[key as keyof AnyNode];
        if (!unshown.has(key))
          text += `\0${key}=${typeof value === "object" ? JSON.stringify(value) : value}`;
      }
      text += `\0${this.resolved(node, met)}(${"children" in node ? this.describe(node.children, met) : ""})`;
    }
    return text;
  }

  /** What the document and the linker have worked out for a node. */
  private resolved(node: AnyNode, met: AnyNode[]): string {
    const { document, linker } = this;
    switch (node.type) {
      case "reference": {
        const destination = linker.resolve(node);
        return destination?.kind === "here" ? destination.target.id : JSON.stringify(destination);
      }
      case "menuEntry":
        return this.describe([node.reference], met);
      case "term":
        return this.describe(node.category ?? [], met);
      case "float":
        return `${document.idOf(node)} ${document.floats.get(node)?.label}`;
      case "anchor":
      case "heading":
      case "indexEntry":
        return `${document.idOf(node)} ${document.aliasesOf(node)}`;
      case "printIndex":
        return (
          JSON.stringify([...document.settings.indices]) +
          document.indexEntries
            .map(({ entry, id, division, heading }) => {
              const phrases = [
                ...entry.terms.map(({ children }) => children),
                entry.see?.children ?? [],
                heading?.children ?? [],
              ];
              const own = [
                entry.index,
                id,
                document.idOf(division),
                heading && document.idOf(heading),
                entry.see?.also,
              ];
              return [
                ...own,
                ...entry.terms.map(({ sortAs }) => sortAs),
                ...phrases.map((phrase) => this.describe(phrase)),
              ].join("\0");
            })
            .join("\n")
        );
      default:
        return "";
    }
  }
}
