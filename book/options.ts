import { SetupError } from "../engine/errors.js";

/** lilypond-book's flags, as given. */
export interface BookFlags {
  output?: string;
  include?: string[];
  format?: string;
  filter?: string;
  process?: string;
  pdf?: boolean;
  lilyOutputDir?: string;
  infoImagesDir?: string;
  leftPadding?: number;
  useSourceFileNames?: boolean;
  skipLilyCheck?: boolean;
  force?: boolean;
  cache?: string;
  jobs?: number;
}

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

export function bookFormat(file: string, given: string | undefined): "html" | "texinfo" {
  const format = given?.replace(/^texi(?:-html)?$/, "texinfo") ?? formatByEnding[file.replace(/^.*\./, "")];
  if (format === "html" || format === "texinfo") return format;
  throw new SetupError(
    format
      ? `the format "${format}" is not supported; there are texi, texi-html and html`
      : `cannot tell the format of ${file} from its name; give --format`,
  );
}

/** These choose LilyPond's output files and messages, which is the driver's business here. */
const superseded =
  /^(?:--(?:formats?|loglevel|output|header)=.*|--(?:pdf|png|ps|eps|svg|verbose|silent)|-[EVs]|-d(?:no-)?(?:backend|read-file-list|separate-log-files|separate-page-formats|tall-page-formats|eps-box-padding|gs-load-fonts|include-eps-fonts|strip-output-dir|aux-files|crop|use-paper-size-for-page)\b.*)$/;

/** Splits `--process` as a shell would, and sorts its words. No shell runs it. */
export function readProcessCommand(command: string): {
  path?: string;
  options: string[];
  folders: string[];
  jobs?: number;
} {
  const [path, ...words] = (command.match(/(?:"[^"]*"|'[^']*'|[^\s"'])+/g) ?? []).map((word) =>
    word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"),
  );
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
