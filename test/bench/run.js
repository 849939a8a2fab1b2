// Times Partbook beside the tools that it replaces. Needs ../shared, or PARTBOOK_SHARED.
// Usage: npm run bench [-- learning cold pdf warm serve texinfo latex scale tree translations]
import { cpus } from "node:os";
import { join } from "node:path";
import { command, shared } from "../conformance/corpus.js";
import { generatedManual } from "./generatedManual.js";
import { timeLatexBook } from "./latexBook.js";
import { earlier, faster, folder, fresh, median, medians, partbook, row, runWith, timed } from "./measure.js";
import { edit, hasCairo, lilypond, peer, tree } from "./peer.js";
import { timeServing } from "./serving.js";
import { timeWholeTree } from "./wholeTree.js";

const places = (name) => ["--out", join(folder, `${name}/out`), "--cache", join(folder, `${name}/cache`)];
const manualFlags = (name) => [tree, "--manual", name, "--lang", "en", ...places(name)];
const build = (name, formats) => partbook("build", ...manualFlags(name), "--format", formats);
const after = (prepare, measure) => () => {
  prepare();
  return measure();
};
const coldOurs = (name, formats) =>
  after(
    () => fresh(name),
    () => build(name, formats),
  );
const coldPeer = (name, way) =>
  after(
    () => fresh(`peer-${name}`),
    () => peer(name, way),
  );

/** The checkouts to measure: this one, and the earlier one if there is any. */
const commands = [command, ...(earlier ? [earlier] : [])];

function noWorse(name, ours, before) {
  if (before) faster(`${name}, against the earlier checkout`, ours, before, 1);
}

const parts = {
  async learning() {
    const [ours, theirs] = await medians(3, coldOurs("learning", "split,big"), coldPeer("learning"));
    faster("Learning Manual, cold, split and big", ours, theirs, 1.5);
    if (hasCairo) faster("The same, against Ghostscript", ours, coldPeer("learning", { isCairo: false })());
  },

  pdf() {
    const [ours, theirs] = [
      coldOurs("notation", "split,big,pdf"),
      coldPeer("notation", { flags: ["--pdf"] }),
    ];
    faster("Notation Reference, cold, with PDF", ours(), theirs(), 1.7);
  },

  cold() {
    faster(
      "Notation Reference, cold, split and big",
      coldOurs("notation", "split,big")(),
      coldPeer("notation")(),
      2,
    );
  },

  async warm() {
    const both = [() => build("notation", "split,big"), () => peer("notation")];
    for (const measure of both) measure();
    faster("Notation Reference, nothing changed", ...(await medians(3, ...both)), 20);
    const edited = await medians(
      3,
      after(() => edit("text"), both[0]),
      both[1],
    );
    faster("Notation Reference, one paragraph changed", ...edited, 6);
  },

  async serve() {
    const results = [];
    for (const one of commands) results.push(await timeServing(one, manualFlags("notation")));
    const [ours, before] = results;
    peer("notation");
    for (const [kind, least] of [
      ["text", 20],
      ["music", 10],
    ]) {
      edit(kind);
      faster(`Serving the Notation Reference, ${kind} edit`, ours[kind], peer("notation"), least);
      noWorse("The same", ours[kind], before?.[kind]);
    }
  },

  async texinfo() {
    const path = join(shared, "corpus/texinfo-6.8/texinfo.texi");
    const cold = (one) =>
      after(
        () => fresh("texinfo"),
        () => runWith(one, "build", path, "--format", "big", ...places("texinfo")),
      );
    const texi2any = ["texi2any", "--html", "--no-split", "--no-warn", "-o", join(folder, "peer.html"), path];
    const [theirs, ours, before] = await medians(5, () => timed([texi2any]), ...commands.map(cold));
    faster("texinfo.texi, cold, one page", ours, theirs, 2);
    noWorse("The same", ours, before);
  },

  latex: timeLatexBook,

  scale() {
    const run = (scale, one = command) => {
      fresh("scale/out");
      return runWith(one, "build", generatedManual(scale), "--format", "split,big", ...places("scale"));
    };
    for (const one of commands) run(1, one);
    const [small, large] = [run(1), run(10)];
    row("Ten times the size, against one: time", large, small, large.seconds / small.seconds, { most: 12 });
    row("Ten times the size, against one: memory", large, small, large.megabytes / small.megabytes, {
      most: 12,
    });
    noWorse("Ten times the size", large, earlier && run(10, earlier));
  },

  tree: timeWholeTree,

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

console.log(`${cpus().length} cores, ${cpus()[0].model}, Node.js ${process.versions.node}`);
console.log(`LilyPond ${lilypond.version}; the peer draws with ${hasCairo ? "Cairo" : "Ghostscript"}\n`);
console.log("| Work | Partbook | Compared with | Figure | Target |\n| --- | --- | --- | --- | --- |");
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts)) {
  if (!parts[name]) throw new Error(`there is no part "${name}"; there are ${Object.keys(parts).join(", ")}`);
  await parts[name]();
}
