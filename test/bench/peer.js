// The tools that Partbook replaces, on a copy of the tree that may be edited.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, resolve } from "node:path";
import { versionMacros } from "../../dist/builder/project/lilypond/macros.js";
import { findLilyPond } from "../../dist/engine/lilypond/installation.js";
import { isOlder } from "../../dist/engine/lilypond/versions.js";
import { tree as given } from "../conformance/corpus.js";
import { folder, fresh, timed } from "./measure.js";

export const lilypond = findLilyPond({ path: process.env.PARTBOOK_LILYPOND });
/** From 2.26 on, every LilyPond has it. */
export const hasCairo = !isOlder(lilypond.version, "2.26");

export const tree = fresh("tree");
cpSync(given, tree, {
  recursive: true,
  preserveTimestamps: true,
  filter: (path) => path !== join(given, ".git"),
});
execFileSync("chmod", ["-R", "u+w", tree]);
const documentation = join(tree, "Documentation");

// LilyPond's makefile generates these first. That is not counted for the peer, while Partbook's cold runs include it.
const generated = join(folder, `generated-${lilypond.version}`);
if (!existsSync(join(generated, "version.itexi"))) {
  const { path, version } = lilypond;
  mkdirSync(join(generated, "en"), { recursive: true });
  writeFileSync(join(generated, "en/start.ly"), '\\include "generate-documentation.ly"');
  execFileSync(path, ["-s", "start.ly"], { cwd: join(generated, "en") });
  writeFileSync(
    join(generated, "version.itexi"),
    versionMacros({ own: version, stable: version, devel: version }),
  );
}

/** The fastest way that the engine has, unless `isCairo` is false. */
export function peer(manual, { isCairo = hasCairo, flags = [] } = {}) {
  const out = join(folder, `peer-${manual}`);
  const own = ["", "en", "en/included", "snippets", "pictures"].map((name) => join(documentation, name));
  const includes = [...own, generated, join(generated, "en")].flatMap((path) => ["-I", path]);
  const engine = `${lilypond.path} -djob-count=${availableParallelism()}${isCairo ? " -dbackend=cairo" : ""}`;
  const book = [resolve(lilypond.path, "../lilypond-book"), "--format=texi-html", `--process=${engine}`];
  const texi2any = ["texi2any", "--html", "--force", "--no-warn", "--no-validate", "-I", out, ...includes];
  return timed(
    [
      [...book, ...flags, ...includes, "-o", out, join(documentation, "en", `${manual}.tely`)],
      [...texi2any, join(out, `${manual}.texi`), "-o", join(out, "split")],
      [...texi2any, join(out, `${manual}.texi`), "--no-split", "-o", join(out, "big.html")],
    ],
    { cwd: folder },
  );
}

let count = 0;

/** Edits a paragraph or an example of the Notation Reference, never twice the same way. Returns what the page then shows. */
export function edit(kind) {
  const path = join(documentation, "en/notation/rhythms.itely");
  const word = `edit${Date.now()}x${count++}`;
  const place =
    kind === "text" ? /^Tuplets are made from /m : /(?<=@node Tuplets[\s\S]*?@lilypond\[[^\]]*\]\n)/;
  const text = readFileSync(path, "utf8");
  if (!place.test(text)) throw new Error(`cannot find the ${kind} to edit in ${path}`);
  writeFileSync(path, text.replace(place, kind === "text" ? `$&${word} ` : `% ${word}\n`));
  return word;
}
