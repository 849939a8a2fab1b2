// Times Partbook beside the tools that it replaces. Needs ../shared, or PARTBOOK_SHARED.
// Usage: npm run bench [-- learning cold warm serve texinfo latex scale translations]
import { cpus } from "node:os";
import { join } from "node:path";
import { shared } from "../conformance/corpus.js";
import { floor } from "./floor.js";
import { generatedManual } from "./generatedManual.js";
import { timeLatexBook } from "./latexBook.js";
import { faster, folder, fresh, median, partbook, row, timed } from "./measure.js";
import { edit, peer, tree } from "./peer.js";
import { timeServing } from "./serving.js";

const places = (name) => ["--out", join(folder, `${name}/out`), "--cache", join(folder, `${name}/cache`)];
const manualFlags = (name) => [tree, "--manual", name, "--lang", "en", ...places(name)];
const build = (name, formats) => partbook("build", ...manualFlags(name), "--format", formats);
const after = (prepare, measure) => () => {
  prepare();
  return measure();
};

const parts = {
  async learning() {
    const ours = await median(
      3,
      after(
        () => fresh("learning"),
        () => build("learning", "split,big"),
      ),
    );
    fresh("peer-learning");
    faster("Learning Manual, cold, split and big", ours, peer("learning"), 3.3);
  },

  async cold() {
    for (const name of ["notation", "peer-notation"]) fresh(name);
    const ours = build("notation", "split,big,pdf");
    const bare = await floor(join(folder, "notation/out/lily"));
    row(
      "Notation Reference, cold, three formats, against the floor",
      ours,
      bare,
      ours.seconds / bare.seconds,
      { most: 1.4 },
    );
    faster("Notation Reference, cold, three formats", ours, peer("notation", "--pdf"), 7);
  },

  async warm() {
    const [ours, theirs] = [(formats) => () => build("notation", formats), () => peer("notation")];
    ours("split,big,pdf")();
    theirs();
    const idle = await median(3, theirs);
    faster("Notation Reference, nothing changed", await median(3, ours("split,big,pdf")), idle, 10);
    const edited = (measure) =>
      median(
        3,
        after(() => edit("text"), measure),
      );
    faster(
      "Notation Reference, one paragraph changed, split and big",
      await edited(ours("split,big")),
      await edited(theirs),
      3,
    );
    const pdf = await edited(ours("pdf"));
    row(
      "Notation Reference, PDF, music cached, against the peer's HTML",
      pdf,
      idle,
      pdf.seconds / idle.seconds,
      { most: 2 },
    );
  },

  async serve() {
    const ours = await timeServing(manualFlags("notation"));
    peer("notation");
    for (const [kind, least] of [
      ["text", 20],
      ["music", 10],
    ])
      faster(
        `Serving the Notation Reference, ${kind} edit`,
        ours[kind],
        await median(
          3,
          after(
            () => edit(kind),
            () => peer("notation"),
          ),
        ),
        least,
      );
  },

  async texinfo() {
    const path = join(shared, "corpus/texinfo-6.8/texinfo.texi");
    const ours = await median(
      5,
      after(
        () => fresh("texinfo"),
        () => partbook("build", path, "--format", "big", ...places("texinfo")),
      ),
    );
    const theirs = await median(5, () =>
      timed([
        ["texi2any", "--html", "--no-split", "--no-warn", "-o", join(folder, "texinfo/peer.html"), path],
      ]),
    );
    faster("texinfo.texi, cold, one page", ours, theirs, 2);
  },

  latex: timeLatexBook,

  async scale() {
    const run = (scale) => {
      fresh("scale/out");
      return partbook("build", generatedManual(scale), "--format", "split,big", ...places("scale"));
    };
    run(1);
    const [small, large] = [run(1), run(10)];
    row("Ten times the size, against one: time", large, small, large.seconds / small.seconds, { most: 12 });
    row("Ten times the size, against one: memory", large, small, large.megabytes / small.megabytes, {
      most: 12,
    });
  },

  /** Needs a full clone of LilyPond, which PARTBOOK_CLONE names. */
  async translations() {
    const clone = process.env.PARTBOOK_CLONE;
    if (!clone) return console.error("Translations are left out: PARTBOOK_CLONE names no clone of LilyPond");
    const ours = await median(3, () =>
      partbook("translations", "status", clone, "--lang", "ja", "--cache", fresh("history")),
    );
    const script =
      "python3 ../scripts/auxiliar/check_translation.py $(find ja -name '*.*tely' -o -name '*.*texi' -o -name '*.texidoc')";
    const env = {
      ...process.env,
      PYTHONDONTWRITEBYTECODE: "1",
      PYTHONPATH: `${clone}/python:${clone}/python/auxiliar`,
    };
    faster(
      "Status of the Japanese translation, nothing cached",
      ours,
      await median(3, () => timed([["sh", "-c", script]], { cwd: join(clone, "Documentation"), env })),
      2,
    );
  },
};

console.log(`${cpus().length} cores, ${cpus()[0].model}, Node.js ${process.versions.node}\n`);
console.log("| Work | Partbook | Compared with | Ratio | Target |\n| --- | --- | --- | --- | --- |");
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts)) {
  if (!parts[name]) throw new Error(`there is no part "${name}"; there are ${Object.keys(parts).join(", ")}`);
  await parts[name]();
}
