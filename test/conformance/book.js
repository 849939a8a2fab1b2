// The cases of LilyPond's own tests for lilypond-book, as far as they are Texinfo or HTML.
import { spawnSync } from "node:child_process";
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { command, corpus, work } from "./corpus.js";

const folder = join(corpus, "input/regression/lilypond-book");

export function checkBook() {
  const cases = readdirSync(folder).filter((name) =>
    /^(?:html|suffix|texinfo)-.*\.(?:tely|texi|texinfo|html|htmly)$/.test(name),
  );
  const faults = cases.flatMap((name) => {
    const out = join(work, "book", name);
    rmSync(out, { recursive: true, force: true });
    const steps = [
      [process.execPath, command, "book", "-o", out, "-I", join(corpus, "Documentation"), join(folder, name)],
    ];
    if (!/\.html/.test(name))
      steps.push([
        "makeinfo",
        "-I",
        out,
        "-o",
        join(out, "result.info"),
        join(out, name.replace(/\w+$/, "texi")),
      ]);
    const failed = steps
      .map(([program, ...words]) => spawnSync(program, words, { encoding: "utf8" }))
      .find(({ status }) => status !== 0);
    return failed ? [`${name}: ${failed.stderr.trim().split("\n").slice(0, 3).join(" ")}`] : [];
  });
  console.log(
    `${cases.length - faults.length} of ${cases.length} cases convert, and those in Texinfo go through makeinfo`,
  );
  return faults;
}
