/** The syntax tree of a manual. It is a unist tree whose points also name their file. */
import type { TextBlock } from "../../engine/compose.js";
import type { ExampleOptions } from "../../engine/options.js";

export interface Place {
  file: string;
  line: number;
  column: number;
}

export interface Span {
  start: Place;
  end: Place;
}

interface Leaf<Type extends string> {
  type: Type;
  position: Span;
}

interface Parent<Type extends string, Child> extends Leaf<Type> {
  children: Child[];
}

/** Final text: dashes, quotes, accents and glyphs have become Unicode. */
export interface Text extends Leaf<"text"> {
  value: string;
}

export type StyleName =
  | "code"
  | "samp"
  | "file"
  | "kbd"
  | "key"
  | "typewriter"
  | "var"
  | "emph"
  | "strong"
  | "dfn"
  | "cite"
  | "bold"
  | "italic"
  | "roman"
  | "sans"
  | "smallCaps"
  | "sub"
  | "sup"
  | "math"
  | "unbroken"
  | "title"
  | "struck"
  | "plain";

export interface Style extends Parent<"style", Inline> {
  name: StyleName;
}

/** `children` is what to show: the author's label if `isLabelled`, else the node's name. */
export interface Reference extends Parent<"reference", Inline> {
  kind: "ref" | "xref" | "pxref" | "link";
  node: string;
  /** Where it leads, with a warning, if there is no such node. */
  fallback?: string;
  isLabelled: boolean;
  /** Without a label it shows the name, and not the title, of what it leads to. */
  isByName?: boolean;
  manual?: string;
  manualTitle?: string;
  /** What Info shows, if the author gave it another label than print. */
  onlineLabel?: Inline[];
}

export interface Link extends Parent<"link", Inline> {
  url: string;
  /** The text is to stand alone even where it cannot be followed. */
  hidesUrl?: boolean;
}

export interface Image extends Leaf<"image"> {
  name: string;
  width?: string;
  height?: string;
  alt?: string;
  extension?: string;
}

export interface Footnote extends Parent<"footnote", Block> {}

/** Beside its line, in print. */
export interface MarginNote extends Parent<"marginNote", Inline> {
  /** Where it stands on even and on odd pages. It may be meant for one kind only. */
  even?: "left" | "right";
  odd?: "left" | "right";
}

/** How links in Markdown name a place. */
interface Linked {
  /** Further names that references may use, such as `install.md#options`. */
  aliases?: string[];
  /** From `{#id}`: an anchor that its page has as it is written. */
  id?: string;
}

export interface Anchor extends Leaf<"anchor">, Linked {
  name: string;
  /** From `@namedanchor`. */
  title?: Inline[];
}

export interface IndexTerm {
  children: Inline[];
  sortAs?: string;
}

export interface IndexEntry extends Leaf<"indexEntry"> {
  index: string;
  /** The entry, then its subentries. */
  terms: IndexTerm[];
  /** What its anchor is made of, if not all of the first term. */
  name?: string;
  see?: { also: boolean; children: Inline[] };
}

/** HTML that the author wrote, which need not be balanced. */
export interface RawHtml extends Leaf<"html"> {
  value: string;
}

export interface Music extends Leaf<"music"> {
  source: string;
  /** Where the source's first character stands. */
  sourceStart: Place;
  /** If `source` is no longer as it was written: where a place in it comes from. */
  writtenAt?: (line: number, column: number) => Place;
  /** The part of the source that `verbatim` shows. */
  shown: string;
  options: ExampleOptions;
  textBlock: TextBlock;
  /** Set within a line of text, as opposed to standing apart. */
  isInline: boolean;
  /** The name given to `@lilypondfile`. */
  fileName?: string;
  /** The version of LilyPond that a comment in the manual says its music is written for. */
  version?: string;
  /** Why there is no source to engrave. */
  failure?: string;
}

export type Inline =
  | Text
  | Style
  | Reference
  | Link
  | Image
  | Footnote
  | MarginNote
  | Anchor
  | IndexEntry
  | RawHtml
  | Music
  | Leaf<"break">;

export interface Paragraph extends Parent<"paragraph", Inline> {
  /** Present where spaces and line breaks count, with the font to use. */
  preformatted?: "code" | "text";
  /** What its code is written in, in lower case. */
  language?: string;
  /** Its text is a formula in TeX. */
  isMath?: boolean;
  /** From `@indent` or `@noindent`. */
  isIndented?: boolean;
}

/** What ties a node or section of a translation to the original. */
interface Translated {
  translationOf?: string;
  untranslated?: boolean;
}

export interface NodeStart extends Parent<"node", Inline>, Linked, Translated {
  name: string;
  /** From `@xrefname`: its title, which is not shown as a heading. */
  title?: Inline[];
  /** For a menu that is made automatically. */
  description?: Inline[];
  /** It has a page of its own at any depth, as a file of a book does. */
  startsPage?: boolean;
  /** The next, previous and upper node, if the author names any. Only Info goes by them. */
  pointers?: string[];
}

/** Level 0 is the top or a part, 1 a chapter, 4 a subsubsection. */
export interface SectionStart extends Parent<"section", Inline>, Translated {
  level: number;
  kind: "top" | "part" | "numbered" | "unnumbered" | "appendix";
  /** What contents and menus call it, if not by its heading. */
  label?: Inline[];
}

/** A heading that is no part of the outline. */
export interface Heading extends Parent<"heading", Inline> {
  translationOf?: string;
  level: number;
}

export type ContainerName =
  | "quotation"
  | "indented"
  | "cartouche"
  | "admonition"
  | "example"
  | "display"
  | "format"
  | "center"
  | "flushLeft"
  | "flushRight"
  | "raggedRight"
  | "author"
  | "title"
  | "subtitle"
  | "caption";

export type Tone = "note" | "tip" | "important" | "warning" | "danger" | "plain";

export interface Container extends Parent<"container", Block> {
  name: ContainerName;
  small?: boolean;
  /** A caption from `@shortcaption`. */
  isShort?: boolean;
  /** This and the next two concern an admonition. */
  tone?: Tone;
  /** Its first block is a paragraph with its title. */
  isTitled?: boolean;
  /** Present if a reader at a screen can fold it up. */
  fold?: "open" | "closed";
}

export interface Item extends Parent<"item", Block> {}

/** A list counts from `start` (a number or a letter) or marks its items with `mark`. */
export interface List extends Parent<"list", Item> {
  start?: string;
  mark?: string;
}

export interface Term extends Parent<"term", Inline> {
  /** What a definition defines, such as "Function". */
  category?: Inline[];
}

/** Terms and their descriptions: a two-column table, or a definition. */
export interface Table extends Parent<"table", Term | Item> {
  isDefinition?: boolean;
}

export interface Row extends Parent<"row", Item> {
  isHead: boolean;
}

export interface Multitable extends Parent<"multitable", Row> {
  /** Each column's share of the line. */
  fractions: number[];
}

/** `children` is the description. */
export interface MenuEntry extends Parent<"menuEntry", Inline> {
  reference: Reference;
}

export interface Menu extends Parent<"menu", MenuEntry | Paragraph> {}

export interface Float extends Parent<"float", Block> {
  kind: string;
  name?: string;
  /** What a list of floats shows, if not the caption. */
  shortCaption?: Inline[];
}

export interface PrintIndex extends Leaf<"printIndex"> {
  index: string;
}

export interface ListOfFloats extends Leaf<"listOfFloats"> {
  kind: string;
}

/** Vertical space in points; `Infinity` fills the page. */
export interface Space extends Leaf<"space"> {
  points: number;
}

/** `Document` fills it, since the notice may be written after it. */
export interface InsertCopying extends Parent<"insertCopying", Block> {}

export type Block =
  | Paragraph
  | NodeStart
  | SectionStart
  | Heading
  | Container
  | List
  | Table
  | Multitable
  | Menu
  | Float
  | PrintIndex
  | ListOfFloats
  | Space
  | Anchor
  | IndexEntry
  | Parent<"htmlBlock", Inline>
  | Music
  | Leaf<"pageBreak">
  | Leaf<"contents">
  | InsertCopying;

export interface IndexSettings {
  /** Its entries are set in the code font. */
  isCode: boolean;
  /** The index that its entries are printed in. */
  target: string;
}

/** Lengths are in millimetres. */
export interface Paper extends TextBlock {
  width: number;
  height: number;
}

export interface Settings {
  title?: Inline[];
  description?: string;
  /** From `@xrefautomaticsectiontitle off`. */
  refersByName?: boolean;
  /** From `@deftypefnnewline`. */
  putsTypesApart?: boolean;
  /** What `@click` stands for, from `@clickstyle`. */
  click?: string;
  language?: string;
  /** For Info's directory: the names of its sections, and the entries in them. */
  directory?: (string | Menu)[];
  /** In columns. This and the next two concern Info and plain text. */
  paragraphIndent?: number;
  indentsFirstParagraph?: boolean;
  hasFootnoteNodes?: boolean;
  paper: Paper;
  copying: Block[];
  titlePage: Block[];
  /** These two have become part of the title page if `makesTitle`, or if there was none. */
  documentInfo?: Block[];
  publication?: Block[];
  makesTitle?: boolean;
  indices: Map<string, IndexSettings>;
  /** The flags that conditionals asked about; another value for any other flag gives the same tree. */
  flagsRead: Set<string>;
}

export interface Root extends Parent<"root", Block> {
  data: Settings & Record<string, unknown>;
}

export type AnyNode = Root | Block | Inline | Item | Term | Row | MenuEntry;
