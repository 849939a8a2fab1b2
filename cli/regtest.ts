import type { Command } from "commander";
import { counted } from "../engine/counted.js";
import { printJson, shownPath } from "./shared/diagnostics.js";
import { finishBuild } from "./shared/finishBuild.js";
import { buildOptions, declare, type Flags } from "./shared/flags.js";
import { Progress } from "./shared/Progress.js";
import { claimReport } from "./shared/report.js";

const shared = ["out", "cache", "manual", "lang", "jobs", "sandbox", "lilypond", "force", "json"] as const;

async function compare(path: string, flags: Flags, isRedo: boolean): Promise<void> {
  const progress = new Progress();
  const { checkAgainstBaseline } = await import("../regtest/regtest.js");
  const { findings, tests, report, examples } = await checkAgainstBaseline(
    { ...buildOptions(path, flags), onEvent: progress.onEvent },
    isRedo,
  );
  const files = (wanted: string): string[] =>
    findings.filter(({ kind }) => kind === wanted).map(({ file }) => file);
  if (flags.json) {
    const changed = findings
      .filter(({ kind }) => kind === "changed")
      .map(({ file, distance, log, midi }) => ({ file, distance, log, midi }));
    printJson({
      changed,
      added: files("added"),
      removed: files("removed"),
      failed: files("failed"),
      examples,
    });
  } else {
    for (const { kind, file, distance, log, midi, isKnown } of findings) {
      const notes = [
        distance && `distance ${distance}`,
        log && "log",
        midi && "MIDI",
        isKnown && "as in the baseline",
      ].filter(Boolean);
      process.stdout.write(`${kind.padEnd(8)} ${file}${notes.length ? ` (${notes.join(", ")})` : ""}\n`);
    }
    const counts = ["changed", "added", "removed", "failed"].map((kind) => `${files(kind).length} ${kind}`);
    process.stdout.write(
      `${counted(tests, "test")}: ${counts.join(", ")}. The report is ${shownPath(report)}\n`,
    );
  }
  process.exitCode = Number(findings.some(({ isKnown }) => !isKnown));
}

export function regtestCommand(program: Command): void {
  const group = declare(
    program,
    "regtest",
    "publish a folder of scores as one document, and see what a change does to their pictures",
    [],
    [
      "regtest collate input/regression",
      "regtest baseline input/regression --out results",
      "regtest check input/regression --out results --lilypond build/out/bin/lilypond",
    ],
  );

  declare(
    group,
    "collate <dir>",
    "write collated-files.html and .pdf, with each test's name, description and picture",
    [...shared, "format", "music", "strict", "report"],
    ["regtest collate tests --out site"],
  )
    .option("--title <text>", "the document's title")
    .action(async (path: string, flags: Flags & { title?: string }) => {
      const progress = new Progress();
      await claimReport(path, flags, (await import("../regtest/suite.js")).findSuite);
      const { collate } = await import("../regtest/regtest.js");
      await finishBuild(
        await collate({ ...buildOptions(path, flags), title: flags.title, onEvent: progress.onEvent }),
        progress,
        flags,
      );
    });

  declare(
    group,
    "baseline <dir>",
    "record the pictures, logs and MIDI of a folder of tests or a documentation tree",
    shared,
    ["regtest baseline tests --out results"],
  ).action(async (path: string, flags: Flags) => {
    const progress = new Progress();
    const { recordBaseline } = await import("../regtest/regtest.js");
    const { tests, failed, ...summary } = await recordBaseline({
      ...buildOptions(path, flags),
      onEvent: progress.onEvent,
    });
    if (flags.json) printJson({ tests, failed, examples: summary.examples });
    else process.stdout.write(`Recorded ${counted(tests, "test")}: ${progress.summary(summary)}`);
    process.exitCode = Number(failed.length > 0);
  });

  declare(
    group,
    "check <dir>",
    "engrave again, compare with the baseline, and write a report; exit with status 1 if anything differs",
    shared,
    ["regtest check tests --out results --json"],
  ).action((path: string, flags: Flags) => compare(path, flags, false));

  declare(group, "redo <dir>", "check only the tests that differed the last time", shared, [
    "regtest redo tests --out results",
  ]).action((path: string, flags: Flags) => compare(path, flags, true));
}
