import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { digest } from "../cache/files.js";
import { runProgramSync } from "../programs.js";
import { isFile } from "../source/searchPath.js";

const question = `(begin
  (format #t "~%data ~a~%program ~a~%" (ly:get-option 'datadir) (false-if-exception (readlink "/proc/self/exe")))
  (force-output)
  (primitive-_exit 0))`;

/** Asking takes a start of LilyPond, so it is for a wrapper script or an unusual layout only. */
function ask(path: string): { dataFolder?: string; program?: string } {
  const answer = runProgramSync(path, ["-e", question]).output.toString();
  return { dataFolder: /^data (.+)$/m.exec(answer)?.[1], program: /^program (.+)$/m.exec(answer)?.[1] };
}

/** A build tree links to its sources, so links are followed. */
function filesBelow(folder: string, depth = 3): string[] {
  if (depth === 0 || !statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  return readdirSync(folder)
    .sort()
    .map((name) => join(folder, name))
    .flatMap((path) => (isFile(path) ? [path] : filesBelow(path, depth - 1)));
}

/** Changes when LilyPond is rebuilt or one of its Scheme, input or font files is edited, wherever it is installed. */
export function fingerprint(path: string, version: string): string {
  const real = realpathSync(path);
  const bytes = readFileSync(real);
  const share = join(dirname(dirname(real)), "share", "lilypond");
  const usual = [process.env.LILYPOND_DATADIR ?? "", join(share, "current"), join(share, version)].find(
    existsSync,
  );
  const { dataFolder, program } =
    usual && bytes[0] !== "#".charCodeAt(0) ? { dataFolder: usual, program: undefined } : ask(path);
  const files = dataFolder
    ? ["scm", "ly", "ps", "fonts/otf"].flatMap((name) => filesBelow(join(dataFolder, name)))
    : [];
  return digest(
    bytes,
    ...[...(program && isFile(program) ? [program] : []), ...files].map((file) => readFileSync(file)),
  );
}
