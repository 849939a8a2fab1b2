import type { Division } from "./outline.js";

export type SplitLevel = "node" | "section" | "chapter" | "none";

/** How a manual's nodes become pages and anchors. */
export interface UrlScheme {
  /** A node's anchor. References find a node by any name with the same anchor. */
  anchor(name: string): string;
  /** Without a language suffix and `.html`. */
  pageName(name: string): string;
  startsPage(division: Division): boolean;
  /** Every node and anchor that starts no page gets one that redirects to it. */
  hasRedirects: boolean;
  /** The name of a page with the whole table of contents. */
  contentsPage?: string;
  /** A reference to another manual says that manual's title. */
  namesManuals: boolean;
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

const spelledOut: Record<string, string> = {
  ß: "ss",
  æ: "ae",
  Æ: "AE",
  œ: "oe",
  Œ: "OE",
  ø: "o",
  Ø: "O",
  ł: "l",
  Ł: "L",
  ð: "d",
  Ð: "D",
  þ: "th",
  Þ: "TH",
  ı: "i",
};

/** File names lose their accents. */
export function transliterate(name: string): string {
  const plain = name
    .normalize("NFD")
    .replace(/(?<=[A-Za-z])\p{M}+/gu, "")
    .normalize("NFC");
  return escapeCharacters(
    plain.replace(/[^ -~]/g, (character) => spelledOut[character] ?? character).replaceAll("\u00a0", " "),
  );
}

const deepest: Record<Exclude<SplitLevel, "node">, number> = { none: -1, chapter: 1, section: 2 };

export function splitsAt(level: SplitLevel, { node, section }: Division): boolean {
  return level === "node"
    ? node !== undefined
    : section !== undefined && section.kind !== "part" && section.level <= deepest[level];
}

/** The scheme that GNU manuals share, so that they can link to each other. */
export function texinfoScheme(split: SplitLevel = "node"): UrlScheme {
  return {
    anchor: (name) => (/^top$/i.test(name) ? "Top" : expandName(name)),
    pageName: transliterate,
    startsPage: (division) => splitsAt(split, division),
    hasRedirects: true,
    namesManuals: true,
  };
}

/** The scheme of LilyPond's manuals: lower case, and unnumbered sections stay on their parent's page. */
export function lilypondScheme(split?: SplitLevel): UrlScheme {
  const anchor = (name: string): string =>
    expandName(name.replaceAll("--", "-"))
      .replace(/^g_t(?=\d)/, "t_g")
      .replace(/^g_t/, "")
      .toLowerCase();
  return {
    anchor,
    pageName: anchor,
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
  };
}
