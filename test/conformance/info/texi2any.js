// The Info files that texi2any makes. They are kept in the work folder; delete it to have them made again.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { loadTree } from "../../../dist/builder/project/loadTree.js";
import { Disk, Sources } from "../../../dist/builder/project/Sources.js";
import { work } from "../corpus.js";

const folder = join(work, "info", "texi2any");

function run(program, words, cwd) {
  execFileSync(program, words, { cwd, stdio: ["ignore", "ignore", "pipe"], maxBuffer: 1 << 28 });
}

/** Writes the includes that LilyPond's makefile would generate, and returns the main file. */
async function withGenerated(project, edition, machine, generated) {
  const sources = new Sources(new Disk(), () => {});
  // lilypond-book opens the includes of every format.
  for (const conditions of ["info", "tex"])
    await loadTree(project, edition, {
      sources,
      medium: { conditions },
      scripts: () => machine.scripts(),
      lilypondVersion: () => machine.lilypond().version,
    });
  // A chapter of snippets goes by the name of the introduction that it is made from.
  const placeOf = (path) => join(generated, relative(project.folder, path).replace("-intro.itely", ".itely"));
  for (const [path, text] of sources.disk.generated) {
    mkdirSync(dirname(placeOf(path)), { recursive: true });
    writeFileSync(placeOf(path), text);
  }
  return edition.generated ? placeOf(edition.path) : edition.path;
}

/** As LilyPond's makefile does for Info without pictures, lilypond-book runs no LilyPond. */
export async function treeInfo(project, edition, machine) {
  const result = join(folder, `${edition.manual}.info`);
  if (existsSync(result)) return result;
  const scratch = join(folder, edition.manual);
  const generated = join(scratch, "generated");
  rmSync(scratch, { recursive: true, force: true });
  mkdirSync(join(scratch, "lilypond"), { recursive: true });
  symlinkSync(join(project.folder, "pictures"), join(scratch, "lilypond/pictures"));
  let main = await withGenerated(project, edition, machine, generated);
  const includes = [scratch, generated, join(generated, "en"), ...edition.folders].flatMap((one) => [
    "-I",
    one,
  ]);
  if (main.endsWith(".tely")) {
    const flags = ["--format=texi", "--process=true", "--skip-lily-check", "--skip-png-check"];
    run("lilypond-book", [...flags, ...includes.slice(2), "-o", scratch, main], folder);
    main = join(scratch, `${basename(main, ".tely")}.texi`);
  }
  run(
    "texi2any",
    ["--no-split", "--force", "--no-warn", "--error-limit=10000", ...includes, "-o", result, main],
    scratch,
  );
  return result;
}

export function fileInfo(path, name) {
  const result = join(folder, `${name}.info`);
  mkdirSync(folder, { recursive: true });
  if (!existsSync(result))
    run(
      "texi2any",
      ["--no-split", "--force", "--no-warn", "--error-limit=10000", "-o", result, path],
      dirname(path),
    );
  return result;
}
