import type { Heading } from "mdast";
import { startOf } from "../document/diagnostics.js";
import type { Block, Inline, NodeStart, SectionStart, Settings } from "../document/tree.js";
import { asLabel, plainText } from "../document/visit.js";
import { baseLanguage } from "../document/words.js";
import { type Book, type Dialect, filesOf } from "./Book.js";
import { headingOf } from "./blocks.js";
import { Names } from "./Names.js";
import { Page, type Shared } from "./Page.js";
import { type MarkdownOptions, spanOf } from "./State.js";
import { createParser, type Parser } from "./syntax/parse.js";

/** A file's own headings go this many levels deep, and numbers have no more parts. */
const mostLevels = 4;

export type Start = [NodeStart, SectionStart];

/** Where in the outline something stands. */
export type Standing = Pick<SectionStart, "level" | "kind">;

/** Opens a book's pages, and makes nodes and sections of their headings. */
export class Outline implements Shared {
  readonly names = new Names();
  readonly dialect: Dialect;
  readonly parser: Parser;
  private readonly ranks: Map<string, number>;
  private opened = 0;

  constructor(
    readonly book: Book,
    readonly options: MarkdownOptions,
    readonly settings: Settings,
  ) {
    this.dialect = book.dialect ?? {};
    this.parser = createParser(this.dialect.formulaDelimiters);
    this.ranks = new Map((book.namingOrder ?? filesOf(book)).map((path, rank) => [path, rank]));
  }

  /** Only the first page can decide the book's language. */
  open(path: string): Page {
    const { options, settings } = this;
    const page = new Page(path, this);
    const { language } = page.metadata;
    if (this.opened++ === 0) settings.language ??= language;
    const whole = settings.language ?? options.usualLanguage;
    if (language && baseLanguage(language) !== baseLanguage(whole))
      options.report(
        "warning",
        startOf(path),
        `ignoring the language "${language}": the whole manual is in "${whole}"`,
      );
    return page;
  }

  /** A node without a `file` is named after all others, so that what we make up takes no URL from what is written. */
  start(
    node: Omit<NodeStart, "type" | "children">,
    title: Inline[],
    { level, kind }: Standing,
    file = "",
  ): Start {
    const { position } = node;
    return [
      this.names.claim({ ...node, type: "node", children: asLabel(title) }, this.ranks.get(file)),
      { type: "section", level, kind: level > mostLevels ? "unnumbered" : kind, children: title, position },
    ];
  }

  startAt(heading: Heading, page: Page, standing: Standing): Start {
    const { title, fragments, id, isUnnumbered } = headingOf(page.state, heading);
    const node = {
      name: plainText(title) || "section",
      aliases: page.aliases(fragments),
      id,
      position: spanOf(page.state, heading),
      ...page.translationMarks(heading),
    };
    return this.start(
      node,
      title,
      isUnnumbered ? { ...standing, kind: "unnumbered" } : standing,
      page.state.path,
    );
  }

  /**
   * A page's blocks without its `opener`, with the uppermost of its other headings at this level. If those are the
   * opener's `peers`, each starts a page as it does.
   */
  body(page: Page, opener: Heading | undefined, { level, kind }: Standing, peers = false): Block[] {
    const depths = peers && opener ? [opener.depth] : [];
    return page.convert(page.headings, (heading) => {
      if (heading === opener) return [];
      while ((depths.at(-1) ?? 0) >= heading.depth) depths.pop();
      const below = Math.min(mostLevels, depths.push(heading.depth)) - 1;
      const [node, section] = this.startAt(heading, page, { level: level + below, kind });
      node.startsPage = peers && below === 0;
      return [node, section];
    });
  }
}
