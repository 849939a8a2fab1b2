import type { TextBlock } from "../engine/compose.js";
import { SetupError } from "../engine/errors.js";

/** lilypond-book's flags, as given. */
export interface BookFlags {
  output?: string;
  include?: string[];
  format?: string;
  filter?: string;
  process?: string;
  pdf?: boolean;
  latexProgram?: string;
  inlineVshift?: number;
  lilyOutputDir?: string;
  infoImagesDir?: string;
  leftPadding?: number;
  useSourceFileNames?: boolean;
  skipLilyCheck?: boolean;
  force?: boolean;
  cache?: string;
  jobs?: number;
}

const formats = ["html", "texinfo", "latex", "docbook"] as const;
export type BookFormat = (typeof formats)[number];

/** For a document that tells no width of its own. Quotations are set within five inches, as lilypond-book has it. */
export const a4Page: TextBlock = {
  lineWidth: 127,
  exampleIndent: 10.16,
  isOpen: true,
  paper: { width: 210, height: 297 },
};

const formatByEnding: Record<string, string> = {
  html: "html",
  htmly: "html",
  htm: "html",
  xml: "html",
  tely: "texinfo",
  itely: "texinfo",
  texi: "texinfo",
  itexi: "texinfo",
  texinfo: "texinfo",
  tex: "latex",
  latex: "latex",
  lytex: "latex",
  lyxml: "docbook",
};

export function bookFormat(file: string, given: string | undefined): BookFormat {
  const format = given?.replace(/^texi(?:-html)?$/, "texinfo") ?? formatByEnding[file.replace(/^.*\./, "")];
  const known = formats.find((one) => one === format);
  if (known) return known;
  throw new SetupError(
    format
      ? `the format "${format}" is not supported; there are latex, docbook, texi, texi-html and html`
      : `cannot tell the format of ${file} from its name; give --format`,
  );
}

/** These choose LilyPond's output files and messages, which is the driver's business here. */
const superseded =
  /^(?:--(?:formats?|loglevel|output|header)=.*|--(?:pdf|png|ps|eps|svg|verbose|silent)|-[EVs]|-d(?:no-)?(?:backend|read-file-list|separate-log-files|separate-page-formats|tall-page-formats|eps-box-padding|gs-load-fonts|include-eps-fonts|strip-output-dir|aux-files|crop|use-paper-size-for-page)\b.*)$/;

/** Splits a command as a shell would. No shell runs it. */
function wordsOf(command: string): string[] {
  return (command.match(/(?:"[^"]*"|'[^']*'|[^\s"'])+/g) ?? []).map((word) =>
    word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"),
  );
}

/** `--latex-program` may set variables before the program's name, and give options after it. */
export function readLatexCommand(command: string): {
  path: string;
  words: string[];
  env: Record<string, string>;
} {
  const all = wordsOf(command);
  const count = all.findIndex((word) => !/^\w+=/.test(word));
  if (count < 0) throw new SetupError("--latex-program names no program");
  const env = Object.fromEntries(all.slice(0, count).map((word) => word.split(/=(.*)/s, 2)));
  return { path: all[count] as string, words: all.slice(count + 1), env };
}

/** Sorts the words of `--process`. */
export function readProcessCommand(command: string): {
  path?: string;
  options: string[];
  folders: string[];
  jobs?: number;
} {
  const [path, ...words] = wordsOf(command);
  const read = {
    path,
    options: [] as string[],
    folders: [] as string[],
    jobs: undefined as number | undefined,
  };
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    if (/^(?:-[dIfloH]|--include)$/.test(word))
      word += (word === "--include" ? "=" : "") + (words.shift() ?? "");
    const folder = /^(?:-I|--include=)(.+)/.exec(word)?.[1];
    const jobs = /^-djob-count=(\d+)$/.exec(word)?.[1];
    if (folder) read.folders.push(folder);
    else if (jobs) read.jobs = Number(jobs) || undefined;
    else if (!superseded.test(word) && !/^-[floH]/.test(word)) read.options.push(word);
  }
  return read;
}
