import { type Division, originalName } from "./outline.js";
import { titleAnchors } from "./titleAnchors.js";
import type { Heading } from "./tree.js";
import {
  expandName,
  type SplitLevel,
  splitsAt,
  transliterate,
  transliterateSymbols,
  type UrlScheme,
} from "./urlScheme.js";
import { plainText } from "./visit.js";

function anchor(name: string): string {
  return expandName(name.replaceAll("--", "-"))
    .replace(/^g_t(?=\d)/, "t_g")
    .replace(/^g_t/, "")
    .toLowerCase();
}

/** The published pages have several anchors for a node, and their own links use each kind. */
function nodeAliases(division: Division): string[] {
  const name = originalName(division) ?? "Top";
  if (!division.parent) return ["index", "Top"];
  // A snippet's node is "Chapter: Title".
  const [, chapter, title] = /^(.+?): (.+)$/.exec(name) ?? [];
  return [
    expandName(name),
    expandName(division.node?.name ?? name),
    transliterate(plainText((division.isParted && division.node?.children) || division.title))
      .toLowerCase()
      .replace(/^(?![a-z])/, "g_t"),
    ...(chapter && title ? [`${anchor(chapter)}-${anchor(title)}`] : []),
  ];
}

function headingAliases({ children, translationOf }: Heading): string[] {
  const [first, title] = [children[0], plainText(children)];
  // The macro for the smallest headings sets them in italics, after a space. Called with braces, it eats a backslash.
  const smallest = title.startsWith("\\") ? [transliterate(title.slice(1))] : [];
  return [
    ...(first?.type === "style" && first.name === "italic" ? [`-${transliterate(title)}`, ...smallest] : []),
    ...(translationOf ? [anchor(translationOf)] : []),
  ];
}

/** LilyPond's own build names a page after the last `@translationof` in it, even one that is about a heading. */
function formerPageName({ blocks }: Division): string | undefined {
  const last = blocks.findLast(
    (block): block is Heading => block.type === "heading" && block.translationOf !== undefined,
  );
  return last?.translationOf && anchor(last.translationOf);
}

/** The scheme of LilyPond's manuals: lower case, and unnumbered sections stay on their parent's page. */
export function lilypondScheme(split?: SplitLevel): UrlScheme {
  return {
    anchor,
    aliases(thing) {
      if (!("type" in thing)) return nodeAliases(thing);
      if (thing.type === "anchor") return [expandName(thing.name)];
      return headingAliases(thing);
    },
    pageName: anchor,
    formerPageName,
    startsPage(division) {
      const { node, section } = division;
      if (split) return splitsAt(split, division);
      return (
        node !== undefined && section !== undefined && (section.kind !== "unnumbered" || section.level <= 1)
      );
    },
    hasRedirects: false,
    contentsPage: "index_toc",
    namesManuals: false,
    prefers: "title",
  };
}

/** The same with the names that Texinfo's converters give, those of nodes in lower case, and with their redirects. */
export function withTexinfoNames(scheme: UrlScheme): UrlScheme {
  return {
    ...scheme,
    aliases(thing) {
      const name = "type" in thing ? thing.type === "anchor" && thing.name : originalName(thing);
      return [...scheme.aliases(thing), ...(name ? [expandName(name).toLowerCase()] : [])];
    },
    titleAliases: (titles, taken) => titleAnchors(titles, taken, transliterateSymbols),
    pageName: (name) => transliterateSymbols(name).toLowerCase(),
    hasRedirects: true,
  };
}
