import { findFile } from "../source/searchPath.js";
import type { Job } from "./job.js";

/** Scheme calls that only compute a value or set the file's own paper, with nothing but literals in them. */
const computation =
  /#\((?:ly:make-(?:moment|pitch|duration)|(?:rgb|x11|css|universal)-color|magstep|make-dynamic-script|set-(?:global-staff|paper)-size|[*/+-]|cons|list)(?:\s+(?:[-\d./]+|'?[\w-]+|"[\w ]*"))*\s*\)/g;

/** Files that come with LilyPond, and only define things for the file that includes them. */
const plainInclude =
  /\\include "((?:lilypond-book-preamble|gregorian|english|deutsch|italiano|bagpipe)\.ly)"/g;

/** Any other Scheme code, a file that may hold some, and the commands that fill LilyPond's own tables. */
const risk =
  /[#$]@?\s*[(`,]|[#$]'?[\w:-]+!|\\(?:include|store[A-Z]|add(?:Chord|Instrument)|define[A-Z]|register[A-Z]|setDefault|pointAndClick|apply[A-Z])/;

/**
 * Whether a file can change nothing but what LilyPond resets between files, so that it may share a process with
 * others of its kind. A wrong "no" only costs time.
 */
export function isHarmless({ text, folders }: Job): boolean {
  const rest = text
    .replace(computation, "")
    .replace(plainInclude, (include, name: string) => (findFile(name, folders) ? include : ""));
  return !risk.test(rest);
}
