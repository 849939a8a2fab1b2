import { selectEditions } from "../../builder/project/findProject.js";
import type { Edition, Project } from "../../builder/project/Project.js";
import { Build, type OwnOptions } from "../context/Build.js";
import { Machine } from "../context/Machine.js";
import { openProject } from "../context/openProject.js";
import { chosenFormats, type Format, formatNames, formats } from "../formats/table.js";
import type { Neighbours } from "../formats/Writer.js";
import type { BuildOptions, BuildResult } from "../options.js";
import { guardOutput } from "../output/guard.js";
import { isGone, type Part, type Parts, type Publication, partKey, suffixOf } from "../output/manifest.js";
import { Output } from "../output/Output.js";
import { TranslationChecks } from "../translations/TranslationChecks.js";
import { countExamples } from "./countExamples.js";
import { Draft } from "./Draft.js";
import { type Focus, makeParts } from "./makeParts.js";
import { writeSiteFiles } from "./writeSiteFiles.js";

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
    this.formats = chosenFormats(options.formats);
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
    const order = (one: Publication): string =>
      `${one.manual}${one.suffix} ${formatNames.indexOf(one.format)}`;
    this.planned = [...new Map([...earlier, ...chosen].map((one) => [order(one), one]))]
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

  private formatsOf(edition: Edition): Format[] {
    return this.formats.filter((format) => formats[format].suits?.(edition) ?? true);
  }

  private publicationOf(
    { manual, language, suffix, isTestSuite }: Edition,
    format: Format,
    title: string,
  ): Publication {
    return { manual, language, suffix, isTestSuite, format, title, ofTree: !this.build.project.single };
  }

  private async neighboursOf(edition: Edition, format: Format): Promise<Neighbours> {
    if (!formats[format].isWeb) return { siblings: [], outdated: {} };
    const siblings = this.planned
      .filter(({ manual }) => manual === edition.manual)
      .map((one) => {
        const { path, label } = formats[one.format];
        return { language: one.language, format: one.format, path: path(one), label: label(one.language) };
      });
    return { siblings, outdated: await this.checks.outdatedLines(edition) };
  }

  private async buildEdition(edition: Edition, focus?: Focus): Promise<void> {
    const own = this.formatsOf(edition);
    const groups = [...new Set(own.map((format) => formats[format].medium.conditions))].map((conditions) =>
      own.filter((format) => formats[format].medium.conditions === conditions),
    );
    await settled(groups.map((group) => this.buildGroup(edition, group, focus)));
  }

  private async buildGroup(edition: Edition, group: readonly Format[], focus?: Focus): Promise<void> {
    const { build, output } = this;
    const orders = await Promise.all(
      group.map(async (format) => {
        const neighbours = await this.neighboursOf(edition, format);
        const draft = new Draft(build, output, partKey(edition, format), JSON.stringify(neighbours));
        return { format, neighbours, draft, isUnchanged: await draft.resume() };
      }),
    );
    await makeParts(
      edition,
      orders.filter(({ isUnchanged }) => !isUnchanged),
      focus,
    );
    for (const { format, neighbours, draft, isUnchanged } of orders) {
      if (formats[format].isWeb) await this.checks.noteNotices(draft, edition, neighbours.outdated);
      this.drafts.push(draft);
      // A PDF that could not be made leaves the last one in its place.
      if (draft.files.length === 0) continue;
      output.setPart(draft.key, draft.files, {
        publication: this.publicationOf(edition, format, draft.title),
      });
      this.parts[draft.key] = output.parts[draft.key] as Part;
      if (build.options.isWatched) output.flush();
      const { manual, language } = edition;
      build.options.onEvent?.({ kind: "output", manual, language, format, isUnchanged });
    }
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
