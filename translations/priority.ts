/** Which work helps readers most for the fewest words. */
import type { SectionChange } from "./compare.js";
import type { FileStatus } from "./status.js";

export interface Job {
  file: FileStatus;
  section: SectionChange;
  worth: number;
}

/** Finding a place and reading around it takes about as long as translating this many words. */
const overhead = 20;

/** The words that readers can trust afterwards, for each word of work. A section counts more if many references lead to it. */
export function worthOf({
  prose,
  music,
  words,
  totalWords,
  links,
}: Pick<SectionChange, "prose" | "music" | "words" | "totalWords" | "links">): number {
  return prose || music ? ((totalWords + overhead) * (1 + Math.log2(1 + links))) / (words + overhead) : 0;
}

/** The changed and untranslated sections of some files, the worthiest first. */
export function jobsOf(files: readonly FileStatus[]): Job[] {
  return files
    .flatMap((file) =>
      [
        ...file.sections.filter(({ name }) => !file.skeletons.some((one) => one.name === name)),
        ...file.skeletons,
      ].map((section) => ({ file, section, worth: worthOf(section) })),
    )
    .sort((a, b) => b.worth - a.worth);
}

/** That of its worthiest section, or of translating it whole. */
export function worthOfFile(file: FileStatus): number {
  const { state, words, totalWords } = file;
  if (state === "untranslated")
    return words ? worthOf({ prose: true, music: false, words, totalWords, links: 0 }) : 0;
  return jobsOf([file])[0]?.worth ?? 0;
}
