/** What each of Texinfo's commands is. Those that the expander carries out are listed in `expand/`. */
import type { ContainerName, Paper, SectionStart, StyleName } from "../document/tree.js";

export type Command =
  /** Stands for text. One with a letter for a name takes empty braces. */
  | { kind: "glyph"; text: string }
  | { kind: "accent"; mark: string }
  /** `code`: whether dashes and quotes inside stay as typed; absent if that is as outside. */
  | { kind: "style"; name: StyleName; code?: boolean }
  /** Takes braces and has a handler of its own name. */
  | { kind: "brace" }
  /** Takes the rest of the line and has a handler of its own name. */
  | { kind: "line" }
  /** Takes the rest of the line, and concerns only Info or the details of TeX's pages. */
  | { kind: "setting" }
  | { kind: "paper"; paper: Paper }
  | { kind: "section"; level: number; numbering: SectionStart["kind"] }
  | { kind: "heading"; level: number }
  | { kind: "container"; name: ContainerName; preformatted?: "code" | "text"; small?: boolean }
  /** Lasts until its `@end` and has a handler of its own name. */
  | { kind: "block" }
  /** `fields`: what the words before the arguments are. `isExtra` for the forms that end in x. */
  | { kind: "definition"; index: string; category?: string; fields: DefinitionField[]; isExtra: boolean }
  | { kind: "item" };

export type DefinitionField = "category" | "class" | "type" | "name";

const table = new Map<string, Command>();

function define(names: string, command: Command): void {
  for (const name of names.split(/\s+/)) table.set(name, command);
}

const glyphs = {
  "@": "@",
  "{": "{",
  "}": "}",
  "&": "&",
  "\\": "\\",
  ".": ".",
  "!": "!",
  "?": "?",
  ":": "",
  "|": "",
  " ": " ",
  "\t": " ",
  "\n": " ",
  "-": "\u00ad",
  "/": "\u200b",
  atchar: "@",
  lbracechar: "{",
  rbracechar: "}",
  backslashchar: "\\",
  hashchar: "#",
  ampchar: "&",
  comma: ",",
  TeX: "TeX",
  LaTeX: "LaTeX",
  copyright: "©",
  registeredsymbol: "®",
  dots: "…",
  enddots: "...",
  bullet: "•",
  euro: "€",
  pounds: "£",
  textdegree: "°",
  minus: "−",
  geq: "≥",
  leq: "≤",
  tie: "\u00a0",
  result: "⇒",
  expansion: "→",
  print: "⊣",
  error: "error→",
  equiv: "≡",
  point: "∗",
  arrow: "→",
  click: "→",
  exclamdown: "¡",
  questiondown: "¿",
  ordf: "ª",
  ordm: "º",
  ss: "ß",
  aa: "å",
  AA: "Å",
  ae: "æ",
  AE: "Æ",
  oe: "œ",
  OE: "Œ",
  o: "ø",
  O: "Ø",
  l: "ł",
  L: "Ł",
  dh: "ð",
  DH: "Ð",
  th: "þ",
  TH: "Þ",
  quoteleft: "‘",
  quoteright: "’",
  quotedblleft: "“",
  quotedblright: "”",
  quotesinglbase: "‚",
  quotedblbase: "„",
  guillemetleft: "«",
  guillemetright: "»",
  guillemotleft: "«",
  guillemotright: "»",
  guilsinglleft: "‹",
  guilsinglright: "›",
};
for (const [name, text] of Object.entries(glyphs)) table.set(name, { kind: "glyph", text });

const accents = {
  "`": 0x300,
  "'": 0x301,
  "^": 0x302,
  "~": 0x303,
  "=": 0x304,
  u: 0x306,
  dotaccent: 0x307,
  '"': 0x308,
  ringaccent: 0x30a,
  H: 0x30b,
  v: 0x30c,
  udotaccent: 0x323,
  ",": 0x327,
  ogonek: 0x328,
  ubaraccent: 0x332,
  tieaccent: 0x361,
};
for (const [name, code] of Object.entries(accents))
  table.set(name, { kind: "accent", mark: String.fromCharCode(code) });

define("code command env option indicateurl", { kind: "style", name: "code", code: true });
define("t", { kind: "style", name: "typewriter", code: true });
for (const name of ["samp", "file", "kbd", "key", "math"] as const)
  define(name, { kind: "style", name, code: true });
for (const name of ["var", "emph", "strong", "dfn", "cite", "sub", "sup"] as const)
  define(name, { kind: "style", name });
define("b headitemfont", { kind: "style", name: "bold" });
define("i slanted", { kind: "style", name: "italic" });
define("r", { kind: "style", name: "roman", code: false });
define("sansserif", { kind: "style", name: "sans" });
define("sc", { kind: "style", name: "smallCaps" });
define("w", { kind: "style", name: "unbroken" });
define("titlefont", { kind: "style", name: "title" });
define("asis clicksequence", { kind: "style", name: "plain" });

define(
  `* ref xref pxref link inforef uref url email image footnote anchor namedanchor abbr acronym dmn dotless U today hyphenation
   sortas seeentry seealso subentry errormsg noindent indent refill columnfractions
   verb inlineraw inlinefmt inlinefmtifelse inlineifset inlineifclear`,
  { kind: "brace" },
);

define(
  `node settitle shorttitlepage documentlanguage translationof untranslated printindex listoffloats defindex
   defcodeindex synindex syncodeindex center exdent author title subtitle sp vskip page contents shortcontents
   summarycontents insertcopying maketitle raisesections lowersections pagesizes exampleindent caption shortcaption
   deftypefnnewline clickstyle
   nodedescription xrefname xrefautomaticsectiontitle dircategory paragraphindent firstparagraphindent footnotestyle`,
  { kind: "line" },
);

define(
  `setfilename documentencoding finalout need allowcodebreaks codequotebacktick
   codequoteundirected fonttextsize frenchspacing
   headings kbdinputstyle novalidate setchapternewpage urefbreakstyle validatemenus cropmarks microtype
   everyheading everyfooting evenheading evenfooting oddheading oddfooting everyheadingmarks everyfootingmarks
   evenheadingmarks evenfootingmarks oddheadingmarks oddfootingmarks setcontentsaftertitlepage
   setshortcontentsaftertitlepage`,
  { kind: "setting" },
);

const inch = 25.4;
export const letterPaper: Paper = {
  width: 8.5 * inch,
  height: 11 * inch,
  lineWidth: 6 * inch,
  exampleIndent: 0.4 * inch,
};
export const a4Paper: Paper = { ...letterPaper, width: 210, height: 297, lineWidth: 160 };
const papers: Record<string, Paper> = {
  letterpaper: letterPaper,
  afourpaper: a4Paper,
  afourwide: { ...a4Paper, lineWidth: 165 },
  afourlatex: { ...a4Paper, lineWidth: 150 },
  afivepaper: { width: 148, height: 210, lineWidth: 120, exampleIndent: 0.2 * inch },
  bsixpaper: { width: 125, height: 176, lineWidth: 100, exampleIndent: 0.2 * inch },
  smallbook: { width: 7 * inch, height: 9.25 * inch, lineWidth: 5 * inch, exampleIndent: 0.3 * inch },
};
for (const [name, paper] of Object.entries(papers)) define(name, { kind: "paper", paper });

define("top", { kind: "section", level: 0, numbering: "top" });
define("part", { kind: "section", level: 0, numbering: "part" });
define("centerchap", { kind: "section", level: 1, numbering: "unnumbered" });
define("appendixsection", { kind: "section", level: 2, numbering: "appendix" });
["", "sec", "subsec", "subsubsec"].forEach((suffix, index) => {
  const level = index + 1;
  define(suffix ? `${suffix}tion` : "chapter", { kind: "section", level, numbering: "numbered" });
  define(`unnumbered${suffix}`, { kind: "section", level, numbering: "unnumbered" });
  define(`appendix${suffix}`, { kind: "section", level, numbering: "appendix" });
  define(suffix ? suffix.replace(/sec$/, "heading") : "chapheading majorheading", { kind: "heading", level });
});

const containers: Record<string, Omit<Command & { kind: "container" }, "kind">> = {
  quotation: { name: "quotation" },
  indentedblock: { name: "indented" },
  example: { name: "example", preformatted: "code" },
  lisp: { name: "example", preformatted: "code" },
  display: { name: "display", preformatted: "text" },
  format: { name: "format", preformatted: "text" },
};
for (const [name, container] of Object.entries(containers)) {
  define(name, { kind: "container", ...container });
  define(`small${name}`, { kind: "container", ...container, small: true });
}
define("displaymath", { kind: "container", name: "display", preformatted: "code" });
define("cartouche", { kind: "container", name: "cartouche" });
define("raggedright", { kind: "container", name: "raggedRight" });
define("flushleft", { kind: "container", name: "flushLeft", preformatted: "text" });
define("flushright", { kind: "container", name: "flushRight", preformatted: "text" });

define(
  "itemize enumerate table ftable vtable multitable menu detailmenu direntry float group html copying titlepage documentinfo publication documentdescription defblock nodedescriptionblock",
  { kind: "block" },
);
define("item itemx headitem tab", { kind: "item" });

const definitions: Record<string, [index: string, fields: string, category?: string]> = {
  deffn: ["fn", "category name"],
  defun: ["fn", "name", "Function"],
  defmac: ["fn", "name", "Macro"],
  defspec: ["fn", "name", "Special Form"],
  defvr: ["vr", "category name"],
  defvar: ["vr", "name", "Variable"],
  defopt: ["vr", "name", "User Option"],
  deftypefn: ["fn", "category type name"],
  deftypefun: ["fn", "type name", "Function"],
  deftypevr: ["vr", "category type name"],
  deftypevar: ["vr", "type name", "Variable"],
  deftp: ["tp", "category name"],
  defcv: ["vr", "category class name"],
  deftypecv: ["vr", "category class type name"],
  defivar: ["vr", "class name", "Instance Variable"],
  deftypeivar: ["vr", "class type name", "Instance Variable"],
  defop: ["fn", "category class name"],
  deftypeop: ["fn", "category class type name"],
  defmethod: ["fn", "class name", "Method"],
  deftypemethod: ["fn", "class type name", "Method"],
};
for (const [name, [index, names, category]] of Object.entries(definitions)) {
  const fields = names.split(" ") as DefinitionField[];
  define(name, { kind: "definition", index, category, fields, isExtra: false });
  define(`${name}x`, { kind: "definition", index, category, fields, isExtra: true });
}

define("defline", { kind: "definition", index: "", fields: ["category", "name"], isExtra: true });
define("deftypeline", { kind: "definition", index: "", fields: ["category", "type", "name"], isExtra: true });

export const commands: ReadonlyMap<string, Command> = table;

/** Those that only Texinfo's implementation in TeX has. They exist in print alone. */
export const printCommands: ReadonlyMap<string, Command> = new Map<string, Command>([
  ["ii", { kind: "style", name: "italic" }],
  ["tclose", { kind: "style", name: "code", code: true }],
  ["inmargin", { kind: "brace" }],
  ["inleftmargin", { kind: "brace" }],
  ["inrightmargin", { kind: "brace" }],
  ["numberedsec", { kind: "section", level: 2, numbering: "numbered" }],
  ["numberedsubsec", { kind: "section", level: 3, numbering: "numbered" }],
  ["numberedsubsubsec", { kind: "section", level: 4, numbering: "numbered" }],
]);

/** The indices that every manual has, and whether each is set in the code font. */
export const standardIndices = { cp: false, fn: true, vr: true, ky: true, pg: true, tp: true };

const shortIndexNames = new Map(Object.keys(standardIndices).map((index) => [index[0], index]));

/** The index that a command such as `@cindex` or `@fnindex` would add to. */
export function indexOfCommand(name: string): string | undefined {
  if (!name.endsWith("index") || name === "index") return undefined;
  const prefix = name.slice(0, -"index".length);
  return shortIndexNames.get(prefix) ?? prefix;
}
