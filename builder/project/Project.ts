import type { Importer } from "../../engine/lilypond/importers.js";
import type { Scripts } from "../../engine/lilypond/scripts.js";
import type { NameLimits } from "../document/PageNames.js";
import type { Place } from "../document/tree.js";
import type { SplitLevel, UrlScheme } from "../document/urlScheme.js";
import type { SourceFile, TexinfoOptions, Unavailable } from "../texinfo/options.js";
import type { Config } from "./configSchema.js";
import type { BookSettings } from "./markdown/tools.js";
import type { Sources } from "./Sources.js";

/** What a generator of sources may use. */
export interface Workbench {
  sources: Sources;
  /** Only the outline and the names of the manual are wanted. */
  wantsOnlyNames?: boolean;
  /** Looks for LilyPond when first called. */
  scripts(): Pick<Scripts, "documentation" | "fromMusicXml" | "imported" | "upgrade">;
}

/** A generated source, or why there is none. */
export type Generated = SourceFile | Unavailable;

/** One manual in one language. */
export interface Edition {
  manual: string;
  language: string;
  /** Its main file, or the folder of its Markdown files. */
  path: string;
  /** Present if the main file is not on disk: what it is made from. */
  generated?:
    | { from: "collection"; collection: Collection }
    | { from: "suite"; title?: string; importer?: Importer }
    | { from: "songs"; book: Songbook }
    | { from: "preset" };
  /** Present if it is the Markdown book of another tool. */
  book?: BookSettings;
  /** They are warnings whenever it is read. */
  remarks?: Remark[];
  /** What its file names have before the extension, such as `.ja`. */
  suffix: string;
  /** Where its includes, music and pictures are looked for. */
  folders: string[];
  /** Its examples are regression tests, of which some are meant to warn or fail. It is not split into pages. */
  isTestSuite?: boolean;
  /** Its split pages are the front of a website: they stand at the root, under a menu. */
  isFront?: boolean;
  /** Where links find its files, if not at the site's root. It ends in a slash. */
  folder?: string;
  /** What its Info file has before the suffix, if not the manual's name. */
  infoName?: string;
}

/** How an output format reads a manual. */
export interface Medium {
  /** Which conditionals hold. */
  conditions: TexinfoOptions["format"];
  /** The flag `bigpage` is set. */
  isBigPage?: boolean;
  /** It shows the examples' sources only. */
  needsNoPictures?: boolean;
}

/** A file that a page or PDF needs, and how to make it if it is not a plain copy. */
export interface Asset {
  source: string;
  /** Where it goes, from the site's root. */
  path: string;
  make?: "bitmap" | "preview" | "thumbnail";
}

/** All that a project's website has besides its manuals. */
export interface WholeSite {
  title: string;
  /** The usual name of this version's folder. */
  version: string;
  /** The manual that is the website itself, and the flags that it is then read with. */
  front: { manual: string; flags: Record<string, string> };
  /** Within the version's folder, as are the suites. Those have the same path in the tree. */
  manualsFolder: string;
  suites: { path: string; title: string; importer?: Importer }[];
  /** At the top of the version's folder: manuals as plain text, and copies. */
  texts: (readonly [name: string, path: string])[];
  releaseFiles: string[];
  /** Copies at the website's root. */
  rootFiles: string[];
  /** The project's own `.htaccess`. */
  serverRules: string;
}

/** What is particular to one project's tree. */
export interface Preset {
  /** The LilyPond version that the examples are written for. */
  version: string;
  title: string;
  /** Where the project itself publishes these manuals. */
  website: string;
  /** The settings read from the tree that the functions below go by. */
  settings: object;
  /** `split` is the configuration's choice, if it makes one. */
  scheme(edition: Edition, split?: SplitLevel): UrlScheme;
  /** The manual that a reference's fourth argument means. */
  manualName(written: string): string;
  /** The name that its makefile gives to a manual's Info file. */
  infoName(manual: string): string;
  /** What its manuals put before a picture's name for Info. */
  infoPictures: string;
  /** False if the flag `bigpage` only chooses the URLs of other manuals, which Partbook does itself. */
  needsBigPageFlag(manual: string): boolean;
  texCommands: Record<string, string>;
  /** The manuals that shown music links to. Without a preset, the index of every manual counts. */
  lexicon: {
    /** Their indices count, in this order. */
    guides: string[];
    /** It has a node for each context and layout object, and an anchor with the prefix for each property. */
    reference: string;
    propertyPrefix: string;
    /** The reference lists their examples. */
    examples: string[];
  };
  /** Its news and credits, unless the configuration has this key. */
  searchLast: string[];
  /** The main file of an edition that it generates. */
  main(edition: Edition, bench: Workbench): Promise<Generated | undefined> | Generated | undefined;
  /** An include that the project's makefile would generate. */
  include(name: string, bench: Workbench): Promise<Generated | undefined> | Generated | undefined;
  /** A picture that its makefile would generate. */
  asset(name: string, sources: Sources): Asset | undefined;
  wholeSite(): WholeSite;
  /** Files to publish with a manual although no page names them. */
  extras(manual: string, sources: Sources): Asset[];
}

/** A folder of .ly files that is published as a manual. */
export interface Collection {
  name: string;
  folder: string;
  title?: string;
  /** The tags that its snippets may have; by default those with a list. */
  tags?: string[];
}

/** What was guessed or left out in finding a project. */
export interface Remark {
  place: Place;
  message: string;
}

/** LilyPond files that are published as a book. */
export interface Songbook {
  /** Files and folders, in the book's order. */
  songs: string[];
}

/** Apart from its preset, it is plain data. */
export interface Project {
  /** The tree's root, or a single file's folder. */
  root: string;
  /** `Documentation`, or a single file's folder. */
  folder: string;
  config: Config;
  sourceLanguage: string;
  /** Every manual in every language, also those that references only lead to. */
  editions: Edition[];
  /** Present if the user named one file, which is then all there is to build. */
  single?: Edition;
  isTree: boolean;
  collections: Collection[];
  /** The page that stands for the whole site, if that is not a list of its manuals. */
  home?: string;
  preset?: Preset;
  /** Those of the disk that it is being built on. */
  nameLimits?: NameLimits;
}

export function editionOf(project: Project, manual: string, language: string): Edition | undefined {
  return project.editions.find((edition) => edition.manual === manual && edition.language === language);
}

/** A path as a URL. */
export function encodePath(path: string): string {
  return path.replace(/[^\w./-]+/g, encodeURIComponent);
}
