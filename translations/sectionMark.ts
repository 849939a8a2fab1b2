/** The comment by which one section follows another commit than its file does. */

export interface SectionMark {
  version: number;
  commit: string;
  /** The start of the file's committish when the mark was written. A new committish makes the mark void. */
  fileAt: string;
  /** The original's file, from the documentation's folder, and its node at that commit, if they were others than now. */
  path?: string;
  name?: string;
}

export const markVersion = 1;
const commitDigits = 12;
const fileDigits = 7;

const string = String.raw`"(?:[^"\\\p{Cc}]|\\["\\/bfnrt]|\\u[\da-f]{4})*"`;
const opening = /^(?:@c|<!--) +partbook-(\d+): +/;
const fields = new RegExp(
  `^section follows ([\\da-f]{4,64})(?: in (${string}))?(?: as (${string}))?, file at (\\S+)`,
  "u",
);

/** A mark that cannot be read has no `commit`. */
export function readSectionMark(comment: string): SectionMark | undefined {
  const [lead, version] = opening.exec(comment) ?? [];
  if (!lead) return undefined;
  const known = Number(version) === markVersion ? fields.exec(comment.slice(lead.length)) : undefined;
  const [, commit = "", path, name, fileAt = ""] = known ?? [];
  return {
    version: Number(version),
    commit,
    fileAt,
    path: path && JSON.parse(path),
    name: name && JSON.parse(name),
  };
}

function fileAtOf(committish: string | undefined): string {
  return /^[\da-f]+$/i.test(committish ?? "") ? (committish as string).slice(0, fileDigits) : "none";
}

export function holdsUnder(mark: SectionMark, committish: string | undefined): boolean {
  return mark.commit !== "" && mark.fileAt === fileAtOf(committish);
}

/** Without a line end. LilyPond's scripts look for commands even in comments, so names hold none. */
export function writeSectionMark(
  { commit, path, name }: Pick<SectionMark, "commit" | "path" | "name">,
  committish: string | undefined,
  isMarkdown: boolean,
): string {
  const field = (word: string, value: string | undefined): string =>
    value === undefined
      ? ""
      : ` ${word} ${JSON.stringify(value).replace(/[@>:]/g, (sign) => `\\u00${sign.charCodeAt(0).toString(16)}`)}`;
  const words = `partbook-${markVersion}: section follows ${commit.slice(0, commitDigits)}${field("in", path)}${field("as", name)}, file at ${fileAtOf(committish)}`;
  return isMarkdown ? `<!-- ${words} -->` : `@c ${words}`;
}
