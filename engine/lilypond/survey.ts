/** Asks a LilyPond what it is made of. */
import { existsSync, readdirSync, readFileSync, realpathSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { SetupError } from "../errors.js";
import { runProgramSync } from "../programs.js";
import { isFile } from "../source/searchPath.js";

/** Files and folders by their absolute paths; they need not exist. */
export interface Survey {
  version: string;
  /** What to add to its environment. */
  env: Record<string, string>;
  /** The real program, also behind a wrapper. */
  program: string;
  dataFolder: string;
  /** Guile's own modules, and the compiled ones of Guile and LilyPond. */
  modules: string[];
  libraries: string[];
  fontSettings: string[];
  fontFolders: string[];
}

// Each part may fail by itself: only Linux has /proc.
const question = `(begin
  (use-modules (ice-9 rdelim))
  (define (answer key value) (simple-format #t "~%~a: ~a~%" key value) (force-output))
  (answer "Data" (ly:get-option 'datadir))
  (for-each (lambda (folder) (answer "Modules" folder)) (cons (%library-dir) %load-compiled-path))
  (false-if-exception (answer "Program" (readlink "/proc/self/exe")))
  (false-if-exception (answer "Maps" (call-with-input-file "/proc/self/maps" read-string)))
  (false-if-exception (begin (ly:reset-all-fonts) (ly:font-config-display-fonts)))
  (flush-all-ports)
  (primitive-_exit 0))`;

/**
 * Debian's LilyPond comes with its Scheme files compiled, but looks for them under a path that was never expanded,
 * and so interprets the sources. Guile passes over a compiled file that is older than its source.
 */
function bytecodeEnvironment(path: string, version: string): Record<string, string> {
  const { GUILE_LOAD_COMPILED_PATH, LILYPOND_DATADIR } = process.env;
  const libraries = join(realpathSync(path), "../../lib");
  if (GUILE_LOAD_COMPILED_PATH || LILYPOND_DATADIR || !existsSync(libraries)) return {};
  const folder = readdirSync(libraries)
    .filter((name) => name.includes("-linux-"))
    .map((name) => join(libraries, name, "lilypond", version, "ccache"))
    .find(existsSync);
  return folder ? { GUILE_LOAD_COMPILED_PATH: folder } : {};
}

/** Fontconfig lists only the files that it found, and a user's first settings would be among the others. */
function includedBy(file: string): string[] {
  const text = isFile(file) ? readFileSync(file, "utf8") : "";
  return [...text.matchAll(/<include\b([^>]*)>\s*([^<]+?)\s*</g)].map(([, attributes = "", name = ""]) => {
    if (/prefix=.xdg/.test(attributes))
      return join(process.env.XDG_CONFIG_HOME || join(homedir(), ".config"), name);
    return name.startsWith("~") ? join(homedir(), name.slice(1)) : resolve(dirname(file), name);
  });
}

export function survey(path: string): Survey {
  const version = /LilyPond (\d+\.\d+\.\d+)/.exec(runProgramSync(path, ["--version"]).output.toString())?.[1];
  if (!version) throw new SetupError(`${path} does not answer --version as LilyPond does`);
  const env = bytecodeEnvironment(path, version);
  const { output, log, failure } = runProgramSync(path, ["--loglevel=INFO", "-e", question], env);
  const text = `${output}\n${log}`;
  const answers = (key: string): string[] => [
    ...new Set(
      [...text.matchAll(new RegExp(`^${key}(.+?)\r?$`, "gm"))]
        .map(([, value = ""]) => value)
        .filter((value) => isAbsolute(value))
        .map((value) => resolve(value)),
    ),
  ];
  const [dataFolder] = answers("Data: ");
  if (!dataFolder)
    throw new SetupError(
      `${path} ${failure ?? "does not run Scheme code"}: ${log.trim().split("\n").at(-1)}`,
    );
  const fontSettings = answers("Config (?:files|dir): ");
  return {
    version,
    env,
    program: answers("Program: ")[0] ?? realpathSync(path),
    dataFolder,
    modules: answers("Modules: "),
    libraries: answers("\\S+ r-xp \\S+ \\S+ \\S+ +").sort(),
    fontSettings: [...new Set([...fontSettings, ...fontSettings.flatMap(includedBy)])],
    fontFolders: answers("Font dir: "),
  };
}
