import { startOf } from "../../builder/document/diagnostics.js";
import { selectEditions } from "../../builder/project/findProject.js";
import type { Edition } from "../../builder/project/Project.js";
import type { NodeMemory } from "../../builder/texinfo/NodeMemory.js";
import type { Build } from "../context/Build.js";
import { chosenFormats, type Format, formatNames, formats } from "../formats/table.js";
import type { Neighbours } from "../formats/Writer.js";
import type { BuildResult } from "../options.js";
import { guardOutput } from "../output/guard.js";
import { isGone, type Part, type Parts, type Publication, partKey, suffixOf } from "../output/manifest.js";
import { Output } from "../output/Output.js";
import { TranslationChecks } from "../translations/TranslationChecks.js";
import { Coordinator } from "./Coordinator.js";
import { countExamples } from "./countExamples.js";
import { demandsOf } from "./demands.js";
import type { PartsOrder } from "./makeParts.js";
import { isCommission, type PartRecord, PartRecords, type Result } from "./PartRecords.js";
import { ThreadError } from "./scheduler/messages.js";
import { writeSiteFiles } from "./writeSiteFiles.js";

/** The page that somebody is looking at. */
export interface OpenPage {
  path: string;
  onWritten(): void;
  /** Lasts from build to build. */
  memory: NodeMemory;
}

/** For each thing that a build can lack, whether the part has it. */
function contentsOf({ examples, contents }: Result): Part["contents"] {
  const things = [
    ...examples.map(
      ([id, status]) => [`example ${id.slice(0, 12)}`, status === "cached" || status === "engraved"] as const,
    ),
    ...Object.entries(contents),
  ];
  return Object.fromEntries(things.sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** The parts of a site. It has tasks make those that have changed, and then puts all in the output folder. */
export class Plan {
  /** Of the site that the pages will be in. */
  readonly parts: Parts;
  private readonly output: Output;
  private readonly editions: Edition[];
  private readonly formats: readonly Format[];
  /** All that the site will have, in the order that pages list it. */
  private readonly planned: Publication[];
  private readonly coordinator: Coordinator;
  private readonly records: PartRecords;
  private readonly checks: TranslationChecks;
  private readonly results = new Map<string, Result>();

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
    const earlier = Object.values(this.parts).flatMap(({ publication }) => publication ?? []);
    const order = (one: Publication): string =>
      `${one.manual}${one.suffix} ${formatNames.indexOf(one.format)}`;
    this.planned = [...new Map([...earlier, ...chosen].map((one) => [order(one), one]))]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([, one]) => one);
    this.coordinator = new Coordinator(build, this.output);
    this.records = new PartRecords(build, this.output, this.coordinator.catalogs);
    this.checks = new TranslationChecks(build, this.coordinator.run, this.records);
  }

  /** The parts that this build made, or found to be up to date. */
  get made(): Parts {
    const results = [...this.results].filter(([, { files }]) => files.length > 0);
    return Object.fromEntries(
      results
        .sort(([a], [b]) => (a < b ? -1 : 1))
        .map(([key, result]) => [key, { ...(this.output.parts[key] as Part), contents: contentsOf(result) }]),
    );
  }

  async carryOut(open?: OpenPage): Promise<BuildResult> {
    const { build, output, editions, results } = this;
    try {
      const first = editions.find(
        ({ manual, suffix }) => open?.path.startsWith(`${manual}/`) && suffixOf(open.path) === suffix,
      );
      if (first) await this.makeEditions([first], open);
      await this.makeEditions(editions.filter((edition) => edition !== first));
      for (const [key, result] of await writeSiteFiles(build, output, this.parts, this.checks))
        results.set(key, result);
      const files = output.finish(new Set([...results.values()].flatMap((result) => result.files)));
      const examples = countExamples([...results.values()].map((result) => result.examples));
      return { examples, diagnostics: build.diagnostics.all, files };
    } finally {
      await this.coordinator.close();
      output.close();
    }
  }

  private formatsOf(edition: Edition): Format[] {
    return this.formats.filter((format) => formats[format].suits?.(edition) ?? true);
  }

  private publicationOf(
    { manual, language, suffix, isTestSuite, infoName, isFront }: Edition,
    format: Format,
    title: string,
  ): Publication {
    return {
      manual,
      language,
      suffix,
      isTestSuite,
      infoName,
      isFront,
      format,
      title,
      ofTree: !this.build.project.single,
    };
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

  /** The formats of an edition that read it under the same conditions are one task. */
  private async makeEditions(editions: readonly Edition[], open?: OpenPage): Promise<void> {
    const makings = editions.flatMap((edition) => {
      const own = this.formatsOf(edition);
      const conditionsOf = (format: Format): string => formats[format].medium.conditions;
      return [...new Set(own.map(conditionsOf))].map((conditions) =>
        this.makeParts(
          edition,
          own.filter((format) => conditionsOf(format) === conditions),
          open,
        ),
      );
    });
    try {
      await Promise.all(makings);
    } catch (error) {
      this.coordinator.stop(error);
      await Promise.allSettled(makings);
      throw error;
    }
  }

  private async makeParts(edition: Edition, group: readonly Format[], open?: OpenPage): Promise<void> {
    const { build, records } = this;
    try {
      const parts: PartsOrder["parts"] = [];
      for (const format of group) {
        const neighbours = await this.neighboursOf(edition, format);
        const reviewed = await records.review(partKey(edition, format), JSON.stringify(neighbours));
        if (isCommission(reviewed)) parts.push({ format, neighbours, commission: reviewed });
        else await this.enter(edition, format, neighbours, reviewed, true);
      }
      if (parts.length === 0) return;
      const order = {
        edition: build.project.editions.indexOf(edition),
        parts,
        focus: open && this.focusOn(open),
      };
      // Edits are made on the main thread, whose code is quick only once it has run.
      const staysOnMain = Boolean(open) || (build.options.isWatched && this.editions.length === 1);
      const demands = { ...demandsOf(build, edition), isGoal: true, staysOnMain };
      for (const [index, made] of (await this.coordinator.run("parts", order, demands)).entries()) {
        const { format, neighbours, commission } = parts[index] as PartsOrder["parts"][number];
        await this.enter(edition, format, neighbours, records.accept(commission.key, made), false);
      }
    } catch (error) {
      if (!(error instanceof ThreadError)) throw error;
      const names = group.map((format) => formats[format].name).join(" and ");
      build.diagnostics.report("error", startOf(edition.path), `cannot make the ${names}: ${error.message}`);
    }
  }

  private focusOn({ path, memory, onWritten }: OpenPage): PartsOrder["focus"] {
    return {
      path,
      memory,
      show: (written, key) => {
        for (const [file, one] of written) this.output.accept(file, one, key);
        this.output.flush();
        onWritten();
      },
    };
  }

  private async enter(
    edition: Edition,
    format: Format,
    { outdated }: Neighbours,
    { title, examples, ...record }: PartRecord,
    isUnchanged: boolean,
  ): Promise<void> {
    const { output } = this;
    const { isWatched, onEvent } = this.build.options;
    const [key, files] = [partKey(edition, format), Object.keys(record.files)];
    const notices = formats[format].isWeb ? await this.checks.noticesOf(edition, outdated) : {};
    this.results.set(key, { files, examples, contents: { ...record.contents, ...notices } });
    // A part that could not be made leaves the last one in its place.
    if (files.length === 0) return;
    output.setPart(key, files, { publication: this.publicationOf(edition, format, title) });
    this.parts[key] = output.parts[key] as Part;
    if (isWatched) output.flush();
    onEvent?.({ kind: "output", manual: edition.manual, language: edition.language, format, isUnchanged });
  }
}
