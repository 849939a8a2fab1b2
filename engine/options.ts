/** From one system or page to another, or to the end. They count from 1. */
export type Range = [first: number, last?: number];

/** The options in square brackets after `@lilypond`: those that lilypond-book documents, and the last three. */
export interface ExampleOptions {
  verbatim?: boolean;
  quote?: boolean;
  fragment?: boolean;
  inline?: boolean;
  /** How far LaTeX raises an inline picture, as a share of its height. */
  inlineShift?: number;
  texidoc?: boolean;
  doctitle?: boolean;
  printFileName?: boolean;
  /** As `printFileName`, in HTML only. */
  htmlPrintFileName?: boolean;
  gettext?: boolean;
  time?: boolean;
  raggedRight?: boolean;
  relative?: number;
  staffSize?: number;
  /** Lengths are in millimetres. */
  lineWidth?: number;
  indent?: number;
  exampleIndent?: number;
  paperWidth?: number;
  paperHeight?: number;
  paperSize?: string;
  alt?: string;
  /** Flags for musicxml2ly. */
  converterFlags?: string[];
  /** The score is set as whole pages. */
  pages?: boolean;
  /** Which of its systems are shown, or of its pages. */
  chosen?: Range[];
  /** A file that is included before the music. */
  settings?: string;
}

type KeysOf<Value> = {
  [Key in keyof ExampleOptions]-?: Required<ExampleOptions>[Key] extends Value ? Key : never;
}[keyof ExampleOptions];

/** Each of these also has a `no` form. */
const switches = new Map<string, KeysOf<boolean>>([
  ["verbatim", "verbatim"],
  ["quote", "quote"],
  ["fragment", "fragment"],
  ["inline", "inline"],
  ["texidoc", "texidoc"],
  ["doctitle", "doctitle"],
  ["printfilename", "printFileName"],
  ["htmlprintfilename", "htmlPrintFileName"],
  ["gettext", "gettext"],
  ["time", "time"],
  ["ragged-right", "raggedRight"],
]);

const lengths = new Map<string, KeysOf<number>>([
  ["line-width", "lineWidth"],
  ["indent", "indent"],
  ["exampleindent", "exampleIndent"],
  ["paper-width", "paperWidth"],
  ["paper-height", "paperHeight"],
]);

const converterSwitch =
  /^(?:absolute|book|midi|fretboards|compressed|verbose|lxml|no-(?:articulation-directions|rest-positions|system-breaks|page-(?:breaks|margins|layout)|stem-directions|beaming|tagline))$/;
const converterSetting =
  /^(?:language|transpose|dynamics-scale|ottavas-end-early|shift-(?:meter|duration)|tab-clef|string-numbers)$/;

/** What earlier versions of lilypond-book understood, and today's spelling; "" if it has no effect any more. */
const oldSpellings: [RegExp, string][] = [
  [/^lilyquote$/, "quote"],
  [/^(?:singleline|raggedright)$/, "ragged-right"],
  [/^(?:multiline|noraggedright)$/, "noragged-right"],
  [/^linewidth\b/, "line-width"],
  [/^(\d+)pt$/, "staffsize=$1"],
  [/^relative +(\d)$/, "relative=$1"],
  [/^smallverbatim$/, "verbatim"],
  [/^nonfragment$/, "nofragment"],
  [/^(?:center|eps|packed|addversion|noverbatim|intertext\s*=.*)$/, ""],
];

export const pointsPerMillimetre = 72 / 25.4;

const millimetresPer: Record<string, number> = { mm: 1, cm: 10, in: 25.4, pt: 25.4 / 72.27, bp: 25.4 / 72 };

/** Reads `3\cm` or `3cm`. A bare number is millimetres, as in a `\paper` block. */
export function parseLength(text: string): number | undefined {
  const match = /^(-?(?:\d{1,6}(?:\.\d*)?|\.\d+))\s*(?:\\?(mm|cm|in|pt|bp))?$/.exec(text.trim());
  return match ? Number(match[1]) * (millimetresPer[match[2] ?? "mm"] ?? 1) : undefined;
}

/** Reads `2`, `1-3`, `4-` or `"1,3-4"`. */
function parseRanges(text: string): Range[] | undefined {
  const ranges: Range[] = [];
  for (const part of text.replaceAll('"', "").split(",")) {
    const [, first, dash, last] = /^\s*([1-9]\d{0,5})(?:(-)([1-9]\d{0,5})?)?\s*$/.exec(part) ?? [];
    if (!first || Number(last) < Number(first)) return undefined;
    ranges.push(dash && !last ? [Number(first)] : [Number(first), Number(last ?? first)]);
  }
  return ranges;
}

/** Returns what is wrong with the option, if anything. */
function applyOption(options: ExampleOptions, name: string, value: string | undefined): string | undefined {
  const key = switches.get(name) ?? switches.get(name.replace(/^no/, ""));
  if (key) {
    if (value !== undefined && name === "inline" && !/^[-+]?(?:\d+\.?\d*|\.\d+)$/.test(value))
      return "its value must be a number, such as -0.3";
    if (value !== undefined && name !== "inline") return "it takes no value";
    options[key] = switches.has(name);
    if (value !== undefined) options.inlineShift = Number(value);
    return undefined;
  }
  const lengthKey = lengths.get(name);
  if (lengthKey) {
    const length = value === undefined ? undefined : parseLength(value);
    if (value !== undefined && length === undefined)
      return "it needs a length such as 10\\cm (mm, cm, in, pt or bp)";
    options[lengthKey] = length;
    return undefined;
  }
  switch (name) {
    case "noindent":
      options.indent = 0;
      return undefined;
    case "relative":
      if (!/^-?\d$/.test(value ?? "1")) return "it needs an octave from -9 to 9";
      options.relative = Number(value ?? 1);
      return undefined;
    case "staffsize":
      if (!/^\d{1,3}(\.\d*)?$/.test(value ?? "") || Number(value) === 0) return "it needs a size in points";
      options.staffSize = Number(value);
      return undefined;
    case "papersize":
      if (!/^"?[\w -]+"?$/.test(value ?? "")) return "it needs a name such as a5";
      options.paperSize = value?.replaceAll('"', "");
      return undefined;
    case "alt":
      if (value === undefined) return "it needs a text";
      options.alt = value.replace(/^"(.*)"$/s, "$1");
      return undefined;
    case "pages":
    case "systems": {
      const chosen = value === undefined ? undefined : parseRanges(value);
      if (value !== undefined && !chosen) return 'it needs numbers such as 2, 1-3, 4- or "1,3-4"';
      Object.assign(options, { pages: name === "pages", chosen });
      return undefined;
    }
    case "nopages":
      Object.assign(options, { pages: false, chosen: undefined });
      return undefined;
    case "settings":
      if (!value?.replaceAll('"', "")) return "it needs the name of a file";
      options.settings = value.replaceAll('"', "");
      return undefined;
    case "nosettings":
      options.settings = undefined;
      return undefined;
    default:
      if (!options.converterFlags || !(value === undefined ? converterSwitch : converterSetting).test(name))
        return "there is no such option";
      // The file's first bytes tell whether it is compressed.
      if (name !== "compressed")
        options.converterFlags.push(`--${name}${value === undefined ? "" : `=${value.replaceAll('"', "")}`}`);
      return undefined;
  }
}

function readOption(options: ExampleOptions, written: string, problems: string[]): boolean {
  const old = oldSpellings.find(([pattern]) => pattern.test(written));
  const option = old ? written.replace(...old) : written;
  if (old)
    problems.push(
      `the music option "${written}" is obsolete; ${option ? `write "${option}"` : "leave it out"}`,
    );
  if (written === "noverbatim") options.verbatim = false;
  if (!option) return true;
  const equals = option.indexOf("=");
  const name = equals < 0 ? option : option.slice(0, equals).trim();
  const problem = applyOption(options, name, equals < 0 ? undefined : option.slice(equals + 1).trim());
  if (problem) problems.push(`ignoring the music option "${written}": ${problem}`);
  return !problem;
}

export interface OptionSyntax {
  /** Spaces separate options as well as commas do, as in HTML and Markdown. */
  spaces?: boolean;
  /** The options of musicxml2ly are allowed too. */
  musicXml?: boolean;
}

/** Options are read from left to right, so the last of a kind counts. */
export function parseOptions(
  text: string,
  syntax: OptionSyntax = {},
): { options: ExampleOptions; problems: string[] } {
  const blank = (): ExampleOptions => (syntax.musicXml ? { converterFlags: [] } : {});
  const options = blank();
  const problems: string[] = [];
  for (const [part] of text.matchAll(/(?:"[^"]*"|[^,])+/g)) {
    const words =
      part
        .replace(/\s+/g, " ")
        .replace(/ ?= ?/, "=")
        .match(/(?:"[^"]*"|\S)+/g) ?? [];
    const isSeveral =
      words.length > 1 && (syntax.spaces || words.every((word) => readOption(blank(), word, [])));
    if (isSeveral && !syntax.spaces)
      problems.push(`separating music options by spaces is obsolete; write "${words.join(",")}"`);
    for (const option of isSeveral ? words : [part.trim()]) if (option) readOption(options, option, problems);
  }
  return { options, problems };
}
