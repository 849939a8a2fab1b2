import { selectEditions } from "../../builder/project/findProject.js";
import { servesBigPage } from "../../builder/project/loadTree.js";
import {
  formats as allFormats,
  type Edition,
  type Format,
  type Project,
} from "../../builder/project/Project.js";
import type { NodeMemory } from "../../builder/texinfo/NodeMemory.js";
import { SetupError } from "../../engine/errors.js";
import { Build, type OwnOptions } from "../context/Build.js";
import { Machine } from "../context/Machine.js";
import { openProject } from "../context/openProject.js";
import { type Neighbours, writeBigPage, writeOnePage, writeSplitPages } from "../formats/html/writePages.js";
import { type Manual, readManual } from "../formats/readManual.js";
import type { BuildOptions, BuildResult } from "../options.js";
import { guardOutput } from "../output/guard.js";
import { isGone, type Part, type Parts, type Publication, partKey, suffixOf } from "../output/manifest.js";
import { Output } from "../output/Output.js";
import { TranslationChecks } from "../translations/TranslationChecks.js";
import { countExamples } from "./countExamples.js";
import { Draft } from "./Draft.js";
import { writeSiteFiles } from "./writeSiteFiles.js";

/** A split page to write before all else. */
export interface Focus {
  path: string;
  onWritten(): void;
  /** Lasts from build to build. */
  memory: NodeMemory;
}

interface Read {
  manual: Manual;
  draft: Draft;
}

/** Waits for all, so that nothing still writes when the first failure is thrown. */
async function settled(promises: readonly Promise<unknown>[]): Promise<void> {
  for (const result of await Promise.allSettled(promises))
    if (result.status === "rejected") throw result.reason;
}

/** For each thing that a build can lack, whether this work has it. */
function contentsOf({ examples, sources, isProvisional }: Draft): Part["contents"] {
  const things = [
    ...[...examples].map(
      ([id, status]) => [`example ${id.slice(0, 12)}`, status === "cached" || status === "engraved"] as const,
    ),
    ...Object.entries(sources.contents),
    ["its sound, full-text search, drawings or some characters", !isProvisional] as const,
  ];
  return Object.fromEntries(things.sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** One build of a site: decides which of its parts must be made, and in what order. */
export class Plan {
  readonly output: Output;
  /** Of the site that the pages will be in. */
  readonly parts: Parts;
  private readonly editions: Edition[];
  private readonly formats: readonly Format[];
  private readonly planned: Publication[];
  private readonly checks: TranslationChecks;
  private readonly drafts: Draft[] = [];

  constructor(readonly build: Build) {
    const { project, options } = build;
    this.editions = selectEditions(project, options.manuals, options.languages);
    this.formats = allFormats.filter((format) => options.formats?.includes(format) ?? true);
    const wrong = options.formats?.find((format) => !allFormats.includes(format));
    if (wrong !== undefined)
      throw new SetupError(`there is no format "${wrong}"; there are ${allFormats.join(", ")}`);
    const out = guardOutput(options.out ?? "out", project, options);
    build.machine.requireNewEnough();
    this.output = new Output(out, options);

    const { parts } = this.output;
    for (const [key, { publication }] of Object.entries(parts))
      if (publication && isGone(publication, project)) delete parts[key];
    this.parts = { ...(options.standing ?? parts) };
    const chosen = this.editions.flatMap((edition) =>
      this.formatsOf(edition).map((format) => this.publicationOf(edition, format, "")),
    );
    const earlier = Object.values(this.parts).flatMap(({ publication }) =>
      publication ? [{ ...publication, title: "" }] : [],
    );
    this.planned = [...new Map([...earlier, ...chosen].map((one) => [partKey(one, one.format), one]))]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([, one]) => one);
    this.checks = new TranslationChecks(build);
  }

  async carryOut(focus?: Focus): Promise<BuildResult> {
    try {
      return await this.buildAll(focus);
    } finally {
      this.output.close();
    }
  }

  /** The parts that this build made, or found to be up to date. */
  get made(): Parts {
    const drafts = this.drafts.filter((draft) => draft.files.length > 0);
    return Object.fromEntries(
      drafts.map((draft) => [
        draft.key,
        { ...(this.output.parts[draft.key] as Part), contents: contentsOf(draft) },
      ]),
    );
  }

  private async buildAll(focus?: Focus): Promise<BuildResult> {
    const { build, output } = this;
    const focused = this.editions.find(
      ({ manual, suffix }) => focus?.path.startsWith(`${manual}/`) && suffixOf(focus.path) === suffix,
    );
    if (focused) await this.buildEdition(focused, focus);
    // While one edition waits for its music or its PDF, the next is read.
    const waiting = this.editions.filter((edition) => edition !== focused);
    const lane = async (): Promise<void> => {
      for (let edition = waiting.shift(); edition; edition = waiting.shift()) {
        await this.buildEdition(edition).catch((error: unknown) => {
          waiting.length = 0;
          throw error;
        });
      }
    };
    await settled(Array.from({ length: Math.max(2, Math.min(4, build.machine.jobs)) }, lane));
    this.drafts.push(...(await writeSiteFiles(build, output, this.parts, this.checks)));
    const files = output.finish(new Set(this.drafts.flatMap((draft) => draft.files)));
    return {
      examples: countExamples(this.drafts.map((draft) => draft.examples)),
      diagnostics: build.diagnostics.all,
      files,
    };
  }

  private formatsOf({ isTestSuite }: Edition): Format[] {
    return this.formats.filter((format) => format !== "split" || !isTestSuite);
  }

  private publicationOf(
    { manual, language, suffix, isTestSuite }: Edition,
    format: Format,
    title: string,
  ): Publication {
    return { manual, language, suffix, isTestSuite, format, title, ofTree: !this.build.project.single };
  }

  private async buildEdition(edition: Edition, focus?: Focus): Promise<void> {
    const formats = this.formatsOf(edition);
    const html = formats.filter((format) => format !== "pdf");
    const publications = this.planned.filter(({ manual }) => manual === edition.manual);
    const neighbours = {
      publications,
      outdated: html.length ? await this.checks.outdatedLines(edition) : {},
    };
    let bigPage: Promise<void> | undefined;
    const writeBig = async (read?: Read): Promise<void> => {
      const isShared = read && servesBigPage(this.build.project, edition, read.manual.document.root);
      if (html.includes("big"))
        bigPage ??= this.buildPart(edition, "big", neighbours, { shared: isShared ? read : undefined });
      await bigPage;
    };
    const pages = async (): Promise<void> => {
      if (html.includes("split"))
        await this.buildPart(edition, "split", neighbours, { focus, meanwhile: writeBig });
      await writeBig();
    };
    if (!formats.includes("pdf")) return pages();
    // Typst is the longest step and keeps only one core busy, so the pages are made while it works.
    let started: Promise<void> | undefined = focus && pages();
    const startPages = (): Promise<void> => {
      started ??= pages();
      started.catch(() => {});
      return started;
    };
    const book = this.buildPart(
      edition,
      "pdf",
      { publications: [], outdated: {} },
      { meanwhile: startPages },
    );
    await settled([book, book.then(startPages, () => started)]);
  }

  /** `meanwhile` is called when only another process is at work on the part. */
  private async buildPart(
    edition: Edition,
    format: Format,
    neighbours: Neighbours,
    { focus, shared, meanwhile }: { focus?: Focus; shared?: Read; meanwhile?: (read: Read) => Promise<void> },
  ): Promise<void> {
    const { build, output } = this;
    const draft = new Draft(build, output, partKey(edition, format), JSON.stringify(neighbours));
    const isUnchanged = await draft.resume();

    if (!isUnchanged) {
      await build.pause();
      const manual = shared?.manual ?? (await readManual(draft, edition, format, focus?.memory));
      if (!manual) return;
      if (shared) draft.inherit(shared.draft);
      if (focus && (await writeOnePage(draft, manual, neighbours, focus.path))) {
        output.flush();
        focus.onWritten();
      }
      // The reader's browser gets its answer before the thread is busy again.
      if (focus) await new Promise((resume) => setTimeout(resume, 150));
      const next = meanwhile && ((): Promise<void> => meanwhile({ manual, draft }));
      if (format === "pdf") await (await import("../formats/writePdf.js")).writePdf(draft, manual, next);
      else if (format === "split") await writeSplitPages(draft, manual, neighbours, next);
      else await writeBigPage(draft, manual, neighbours);
      draft.save();
    }
    if (format !== "pdf") await this.checks.noteNotices(draft, edition, neighbours.outdated);
    this.drafts.push(draft);
    // A PDF that could not be made leaves the last one in its place.
    if (draft.files.length === 0) return;
    output.setPart(draft.key, draft.files, { publication: this.publicationOf(edition, format, draft.title) });
    this.parts[draft.key] = output.parts[draft.key] as Part;
    if (build.options.isWatched) output.flush();
    build.options.onEvent?.({
      kind: "output",
      manual: edition.manual,
      language: edition.language,
      format,
      isUnchanged,
    });
  }
}

export async function buildParts(
  project: Project,
  options: OwnOptions,
): Promise<{ result: BuildResult } & Pick<Plan, "made" | "parts">> {
  const machine = new Machine(project, options);
  try {
    const plan = new Plan(new Build(project, options, machine));
    const result = await plan.carryOut();
    return { result, made: plan.made, parts: plan.parts };
  } finally {
    machine.close();
  }
}

export async function buildProject(project: Project, options: OwnOptions): Promise<BuildResult> {
  return (await buildParts(project, options)).result;
}

/**
 * Builds a tree or a single manual. Faults in the sources come back as diagnostics, and all that can be
 * built is; wrong options or a missing tool reject with a SetupError.
 */
export async function build(options: BuildOptions = {}): Promise<BuildResult> {
  return buildProject(await openProject(options), options);
}
