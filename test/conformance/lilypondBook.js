// The Notation Reference of a checkout, with the pictures that the engine's own lilypond-book makes.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { dirname, join } from "node:path";
import { versionMacros } from "../../dist/builder/project/lilypond/macros.js";
import { findLilyPond } from "../../dist/engine/lilypond/installation.js";
import { tree, work } from "./corpus.js";

function run(program, words, cwd) {
  execFileSync(program, words, { cwd, stdio: ["ignore", "ignore", "pipe"], maxBuffer: 1 << 28 });
}

/** Returns the folder of `notation-big-page.html`. Cairo draws the pictures, and Ghostscript those with PostScript. */
export function bookPictures() {
  const { path, version, id } = findLilyPond({ path: process.env.PARTBOOK_LILYPOND });
  const folder = join(work, `lilypond-book-${id}`);
  const [generated, out] = [join(folder, "generated"), join(folder, "out")];
  if (existsSync(join(out, "notation-big-page.html"))) return out;
  mkdirSync(join(generated, "en"), { recursive: true });
  writeFileSync(join(generated, "en/start.ly"), '\\include "generate-documentation.ly"');
  run(path, ["-s", "start.ly"], join(generated, "en"));
  writeFileSync(
    join(generated, "version.itexi"),
    versionMacros({ own: version, stable: version, devel: version }),
  );
  const own = ["", "en", "en/included", "snippets", "pictures"].map((name) =>
    join(tree, "Documentation", name),
  );
  const includes = [...own, generated, join(generated, "en")].flatMap((one) => ["-I", one]);
  const engine = `${path} -djob-count=${availableParallelism()} -dbackend=cairo -dseparate-page-formats=eps`;
  const source = join(tree, "Documentation/en/notation.tely");
  run(
    join(dirname(path), "lilypond-book"),
    ["--format=texi-html", `--process=${engine}`, ...includes, "-o", out, source],
    folder,
  );
  const hasPostScript = (name) =>
    /postscript|epsfile|embedded-ps|\.eps"/.test(readFileSync(join(out, name), "utf8"));
  for (const name of readdirSync(out, { recursive: true }).filter(
    (one) => /lily-\w+\.ly$/.test(one) && hasPostScript(one),
  ))
    run(
      path,
      [...includes, "-dtall-page-formats=png", "-danti-alias-factor=2", join(out, name)],
      dirname(join(out, name)),
    );
  const flags = ["--html", "--no-split", "--force", "--no-warn", "--no-validate", "-I", out, ...includes];
  run("texi2any", [...flags, "-o", "notation-big-page.html", "notation.texi"], out);
  return out;
}
