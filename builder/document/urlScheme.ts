import { createRequire } from "node:module";
import type { Division } from "./outline.js";
import type { NameLimits } from "./PageNames.js";
import { titleAnchors } from "./titleAnchors.js";
import type { Anchor, Heading, Inline } from "./tree.js";
import { plainText } from "./visit.js";

export type SplitLevel = "node" | "section" | "chapter" | "none";

/** How a manual's nodes become pages and anchors. */
export interface UrlScheme {
  /** A node's anchor. References find a node by any name with the same anchor. */
  anchor(name: string): string;
  /** Further anchors that links from outside may use. */
  aliases(thing: Division | Anchor | Heading): string[];
  /** Still more anchors for each of the sections and then the headings, given the anchors of all nodes. */
  titleAliases?(titles: readonly Inline[][], taken: readonly string[]): string[][];
  /** Without a language suffix and `.html`. */
  pageName(name: string): string;
  startsPage(division: Division): boolean;
  /** Every node and anchor that starts no page gets one that redirects to it. */
  hasRedirects: boolean;
  /** A scheme with the same anchors that the manual has been published in. Its URLs lead on to this one's. */
  former?: UrlScheme;
  /** Another name that the page which a division starts has been published under. */
  formerPageName?(division: Division): string | undefined;
  limits?: NameLimits;
  /** The name of a page with the whole table of contents. */
  contentsPage?: string;
  /** A reference to another manual says that manual's title. */
  namesManuals: boolean;
  /** An appendix has that word before its letter. */
  namesAppendices?: boolean;
  /** What indices, and references by name, call a place: its node's name, or its section's title. */
  prefers: "name" | "title";
}

function escapeCharacters(name: string): string {
  return name.replace(/[^A-Za-z0-9]/gu, (character) => {
    const code = character.codePointAt(0) ?? 0;
    if (character === " ") return "-";
    return code > 0xffff
      ? `__${code.toString(16).padStart(6, "0")}`
      : `_${code.toString(16).padStart(4, "0")}`;
  });
}

/** Node name expansion, as Texinfo's HTML cross-reference specification defines it. */
export function expandName(name: string): string {
  return escapeCharacters(name.normalize("NFC").replaceAll("\u00a0", " ")).replace(/^(?![A-Za-z])/, "g_t");
}

let unidecode: ((text: string) => string) | undefined;

function spell(name: string, which: RegExp): string {
  const plain = name.normalize("NFC").replace(/[^ -~]/gu, (character) => {
    if (character === "\u00a0") return " ";
    unidecode ??= createRequire(import.meta.url)("unidecode") as (text: string) => string;
    const spelled = which.test(character) ? unidecode(character) : character;
    return spelled === "[?]" ? character : spelled;
  });
  return escapeCharacters(plain.replace(/ {2,}/g, " "));
}

/** File names and headings' anchors are spelled in ASCII letters where that can be done. */
export function transliterate(name: string): string {
  return spell(name, /[\p{L}\p{M}\p{N}\u3000-\u303f\uff00-\uffef]/u);
}

/** texi2any also spells out punctuation and symbols, apart from those that have a command. */
export function transliterateSymbols(name: string): string {
  return spell(name, /[^¡£©ª«®°º»¿‘’‚“”„•…‹›€→↦⇒−≡≤≥⊣⋆]/u);
}

const deepest: Record<Exclude<SplitLevel, "node">, number> = { none: -1, chapter: 1, section: 2 };

export function splitsAt(level: SplitLevel, { node, section }: Division): boolean {
  return level === "node"
    ? node !== undefined
    : section !== undefined && section.kind !== "part" && section.level <= deepest[level];
}

/** The specification spells `@error` and `@point` otherwise than they are shown. */
function asSpecified(anchor: string): string {
  return anchor.replaceAll("error_2192", "error_002d_002d_003e").replaceAll("_2217", "_22c6");
}

/** `@expansion` is shown as `@arrow` is, so an anchor with that sign may stand for either. */
function withExpansion(anchor: string): string[] {
  return [anchor, anchor.replaceAll("_2192", "_21a6")];
}

function nameAliases(thing: Division | Anchor | Heading): string[] {
  const named = "type" in thing ? thing : thing.node;
  const isNamed = named && named.type !== "heading" && !/^top$/i.test(named.name);
  return isNamed ? withExpansion(asSpecified(expandName(named.name))) : [];
}

/** texi2any spells a title in ASCII letters up to 7.2, and by its characters' codes from 7.3. */
function sectionAnchors(titles: readonly Inline[][], taken: readonly string[]): string[][] {
  const spelled = titleAnchors(titles, taken.map(asSpecified), transliterateSymbols);
  return titleAnchors(titles, taken.map(asSpecified), expandName).map((ids, index) => {
    if (plainText(titles[index] ?? [])) return [...ids, ...(spelled[index] ?? [])].flatMap(withExpansion);
    return index === 0 ? ["SEC_Top"] : [];
  });
}

/** The scheme that GNU manuals share, so that they can link to each other. */
export function texinfoScheme(split: SplitLevel = "node"): UrlScheme {
  return {
    anchor: (name) => (/^top$/i.test(name) ? "Top" : expandName(name)),
    aliases: (thing) => [
      ...("type" in thing || !thing.node?.translationOf ? [] : [expandName(thing.node.name)]),
      ...nameAliases(thing),
    ],
    titleAliases: sectionAnchors,
    pageName: transliterate,
    startsPage: (division) => splitsAt(split, division),
    hasRedirects: true,
    namesManuals: true,
    namesAppendices: true,
    prefers: "name",
  };
}
