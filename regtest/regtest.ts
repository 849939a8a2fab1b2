import { join } from "node:path";
import type { Project } from "../builder/project/Project.js";
import { Sources } from "../builder/project/Sources.js";
import type { Engraving } from "../engine/Engraver.js";
import { SetupError } from "../engine/errors.js";
import { buildProject } from "../site/build.js";
import { Build } from "../site/context/Build.js";
import { Machine } from "../site/context/Machine.js";
import { openProject } from "../site/context/openProject.js";
import type { BuildOptions, BuildResult } from "../site/options.js";
import { guardOutput } from "../site/output/guard.js";
import { parseVersioned, textIfAny } from "../site/output/manifest.js";
import { Output } from "../site/output/Output.js";
import { countExamples } from "../site/plan/countExamples.js";
import { themeContents } from "../site/theme/themeFiles.js";
import { type Baseline, readBaseline, readResult, resultDigest, writeBaseline } from "./baseline.js";
import { pictureDistance } from "./distance.js";
import { engraveTests, type Result, resultOf } from "./Result.js";
import { type Finding, writeReport } from "./report.js";
import { findSuite, listTests } from "./suite.js";

type Summary = Omit<BuildResult, "files">;

/** The tests that differed in the last check, for `redo`. */
const lastName = "last-check.json";

function lastCheck(out: string): { version: 1; differed: string[] } | undefined {
  const path = join(out, lastName);
  const last = parseVersioned<{ version: 1; differed: string[] }>(textIfAny(path), path);
  return Array.isArray(last?.differed) ? last : undefined;
}

export async function collate(options: BuildOptions & { title?: string }): Promise<BuildResult> {
  const project = await openProject(options, (path) => findSuite(path, options.title));
  if (!project.single?.isTestSuite)
    throw new SetupError(
      `${options.path} is no folder of tests; to collate one with a tree's site, name it under "regressionTests" in partbook.json`,
    );
  return buildProject(project, options);
}

async function withSuite<Outcome>(
  options: BuildOptions,
  work: (build: Build, sources: Sources, output: Output) => Promise<Outcome>,
): Promise<Outcome> {
  const project: Project = { ...(await openProject(options, findSuite)), home: "index.html" };
  const out = guardOutput(options.out ?? "out", project, options);
  const output = new Output(out, options);
  if (lastCheck(out)) output.inherit([lastName]);
  const build = new Build(project, options, new Machine(project, options));
  try {
    return await work(build, new Sources(build.disk, build.diagnostics.report), output);
  } finally {
    output.close();
    build.machine.close();
  }
}

function summarize(build: Build, engravings: ReadonlyMap<string, Engraving>): Summary {
  return {
    examples: countExamples([[...engravings.values()].map(({ id, status }) => [id, status] as const)]),
    diagnostics: build.diagnostics.all,
  };
}

export function recordBaseline(
  options: BuildOptions,
): Promise<Summary & { tests: number; failed: string[] }> {
  return withSuite(options, async (build, sources, output) => {
    const engravings = await engraveTests(build, await listTests(build, sources), sources);
    function* results(): Generator<[string, Result]> {
      for (const [name, engraving] of engravings) yield [name, resultOf(engraving)];
    }
    writeBaseline(output, build.machine.lilypond()?.version ?? "", results());
    delete output.parts[lastName];
    output.finish(new Set());
    return {
      ...summarize(build, engravings),
      tests: engravings.size,
      failed: [...engravings].filter(([, { load }]) => !load).map(([name]) => name),
    };
  });
}

async function compare(
  file: string,
  engraving: Engraving | undefined,
  baseline: Baseline,
  out: string,
): Promise<Finding | undefined> {
  const id = Object.hasOwn(baseline.tests, file) ? baseline.tests[file] : undefined;
  const loaders = {
    before: () => (id ? readResult(out, id) : undefined),
    after: () => engraving && resultOf(engraving),
  };
  const finding = { file, distance: 0, log: false, midi: false, isKnown: false, ...loaders };
  const after = loaders.after();
  if (!after) return { ...finding, kind: "removed" };
  if (after.failed) return { ...finding, kind: "failed", isKnown: id === resultDigest(after) };
  const before = id === resultDigest(after) ? after : loaders.before();
  if (!before) return { ...finding, kind: "added" };
  const changes = {
    distance: before.failed ? 1 : await pictureDistance(before, after),
    log: before.log !== after.log,
    midi: before.midi.join() !== after.midi.join(),
  };
  return Object.values(changes).some(Boolean) ? { ...finding, ...changes, kind: "changed" } : undefined;
}

/** With `isRedo`, only the tests that differed in the last check are engraved and compared. */
export function checkAgainstBaseline(
  options: BuildOptions,
  isRedo: boolean,
): Promise<Summary & { findings: Finding[]; tests: number; report: string }> {
  return withSuite(options, async (build, sources, output) => {
    const out = output.folder;
    const baseline = readBaseline(out);
    const last = isRedo ? lastCheck(out) : undefined;
    if (isRedo && !last)
      throw new SetupError(`there is nothing to redo in ${out}; run "partbook regtest check" first`);
    const isWanted = (name: string): boolean => last?.differed.includes(name) ?? true;
    const engravings = await engraveTests(
      build,
      (await listTests(build, sources)).filter(({ name }) => isWanted(name)),
      sources,
    );
    const findings: Finding[] = [];
    for (const name of [
      ...new Set([...engravings.keys(), ...Object.keys(baseline.tests).filter(isWanted)]),
    ].sort()) {
      const finding = await compare(name, engravings.get(name), baseline, out);
      if (finding) findings.push(finding);
    }
    findings.sort((a, b) => b.distance - a.distance);

    const files = themeContents([]);
    await writeReport(build, files, findings, engravings.size, [
      baseline.lilypond,
      build.machine.lilypond()?.version ?? "",
    ]);
    const paths = output.writePart("report", files);
    output.write(
      lastName,
      `${JSON.stringify({ version: 1, differed: findings.filter(({ isKnown }) => !isKnown).map(({ file }) => file) })}\n`,
    );
    output.setPart(lastName, [lastName]);
    output.finish(new Set(paths));
    return {
      ...summarize(build, engravings),
      findings,
      tests: engravings.size,
      report: join(out, "index.html"),
    };
  });
}
