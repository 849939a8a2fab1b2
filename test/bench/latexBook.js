// A LaTeX book of 200 examples, through `partbook book` and through the engine's own lilypond-book.
import { realpathSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { dirname, join } from "node:path";
import { findLilyPond } from "../../dist/engine/lilypond/installation.js";
import { isOlder } from "../../dist/engine/lilypond/versions.js";
import { faster, fresh, median, partbook, timed } from "./measure.js";

/** No two are alike. Every fourth is a song of three systems with lyrics, and the rest fit one line. */
function example(number) {
  const note = (step) => "cdefgab"[(Math.floor(number / 7 ** (step % 3)) + step) % 7];
  const bars = (count) =>
    Array.from(
      { length: count },
      (_, bar) => `${note(bar)}4 ${note(bar + 1)}8( ${note(bar + 2)}) ${note(bar + 4)}2`,
    );
  if (number % 4) return `\\begin{lilypond}[quote]\n\\fixed c' { ${bars(3).join(" | ")} }\n\\end{lilypond}`;
  const lyrics = "\\repeat unfold 6 { Sing a -- long with the tune }";
  return `\\begin{lilypond}\n\\fixed c' { ${bars(12).join(" | ")} }\n\\addlyrics { ${lyrics} }\n\\end{lilypond}`;
}

export async function timeLatexBook() {
  const path = join(fresh("latex"), "book.lytex");
  const body = Array.from({ length: 200 }, (_, number) => `Example ${number}.\n\n${example(number)}\n`);
  writeFileSync(path, `\\documentclass{article}\n\\begin{document}\n${body.join("\n")}\\end{document}\n`);
  const { path: engine, version } = findLilyPond({ path: process.env.PARTBOOK_LILYPOND });
  // Cairo is the peer's fastest way, where LilyPond has it.
  const backend = isOlder(version, "2.26.0") ? "" : " -dbackend=cairo";
  const peer = [
    join(dirname(realpathSync(engine)), "lilypond-book"),
    `--process=${engine} -djob-count=${availableParallelism()}${backend}`,
  ];
  faster(
    "A LaTeX book of 200 examples, cold, without TeX's run",
    await median(3, () =>
      partbook("book", "--pdf", "-o", fresh("latex/out"), "--cache", fresh("latex/cache"), path),
    ),
    await median(3, () =>
      timed([[...peer, "--pdf", "-o", fresh("latex/peer"), path]], { cwd: dirname(path) }),
    ),
    1,
  );
}
