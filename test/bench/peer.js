// The tools that Partbook replaces, on a copy of the corpus that may be edited.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { versionMacros } from "../../dist/builder/project/lilypond/macros.js";
import { corpus } from "../conformance/corpus.js";
import { folder, fresh, timed } from "./measure.js";

export const tree = fresh("tree");
cpSync(corpus, tree, { recursive: true, preserveTimestamps: true });
execFileSync("chmod", ["-R", "u+w", tree]);
const documentation = join(tree, "Documentation");

// LilyPond's makefile generates these first. That is not counted for the peer, while Partbook's cold runs include it.
const generated = join(folder, "generated");
if (!existsSync(join(generated, "version.itexi"))) {
  mkdirSync(join(generated, "en"), { recursive: true });
  writeFileSync(join(generated, "en/start.ly"), '\\include "generate-documentation.ly"');
  execFileSync("lilypond", ["-s", "start.ly"], { cwd: join(generated, "en") });
  writeFileSync(
    join(generated, "version.itexi"),
    versionMacros({ own: "2.24.1", stable: "2.24.1", devel: "2.25.1" }),
  );
}

export function peer(manual, ...flags) {
  const out = join(folder, `peer-${manual}`);
  const own = ["", "en", "en/included", "snippets", "pictures"].map((name) => join(documentation, name));
  const includes = [...own, generated, join(generated, "en")].flatMap((path) => ["-I", path]);
  const texi2any = [
    "texi2any",
    "--html",
    "--force",
    "--no-warn",
    "--no-validate",
    "-I",
    out,
    ...includes,
    join(out, `${manual}.texi`),
  ];
  return timed(
    [
      [
        "lilypond-book",
        "--format=texi-html",
        "--process=lilypond -djob-count=2",
        ...flags,
        ...includes,
        "-o",
        out,
        join(documentation, "en", `${manual}.tely`),
      ],
      [...texi2any, "-o", join(out, "split")],
      [...texi2any, "--no-split", "-o", join(out, "big.html")],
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
