import type { Edition } from "../../builder/project/Project.js";
import { SetupError } from "../../engine/errors.js";
import { translatedLanguages } from "../../translations/pairs.js";
import { Repository, shallowNotice } from "../../translations/Repository.js";
import type { Build } from "../context/Build.js";
import type { OutdatedLines } from "../formats/Writer.js";
import type { Parts } from "../output/manifest.js";
import type { Output } from "../output/Output.js";
import {
  type Commission,
  isCommission,
  type Made,
  type PartRecord,
  type PartRecords,
  type Result,
} from "../plan/PartRecords.js";
import { allDone } from "../plan/scheduler/allDone.js";
import type { Demands } from "../plan/scheduler/Queue.js";
import type { Run } from "../plan/tasks.js";
import { type StoredStatus, shelfOf } from "./statusCache.js";
import type { StatusOrder } from "./statusTask.js";

interface LanguageStatus extends StatusOrder {
  files: StoredStatus[];
}

/** About how much text a translated file and its original have. */
const bytesPerFile = 10_000;

function demandsOf(files: number): Demands {
  return { bytes: files * bytesPerFile, megabytes: 100 };
}

/** Applies the translation checks in a build. A language is checked again only after a commit or an edit. */
export class TranslationChecks {
  private repository: Promise<Repository | undefined> | undefined;
  private readonly statuses = new Map<string, Promise<LanguageStatus | undefined>>();

  constructor(
    private readonly build: Build,
    private readonly run: Run,
    private readonly records: PartRecords,
  ) {}

  async outdatedLines({ language, manual }: Edition): Promise<OutdatedLines> {
    const { project } = this.build;
    if (!translatedLanguages(project).includes(language) || project.config.translationNotices === false)
      return {};
    const files = (await this.status(language))?.files ?? [];
    const concerned = files.filter(
      (file) =>
        file.sections.some(({ notice }) => notice) &&
        (file.manuals.includes(manual) ||
          !project.editions.some((one) => one.manual === file.manual) ||
          file.path.endsWith(".texidoc")),
    );
    return Object.fromEntries(
      concerned.map(({ fullPath, sections }) => [
        fullPath,
        sections.filter(({ notice }) => notice).map(({ line, lastLine }) => [line, lastLine]),
      ]),
    );
  }

  /** What the edition's pages have or lack: without the history, their notices. */
  async noticesOf({ language }: Edition, outdated: OutdatedLines): Promise<Result["contents"]> {
    if (!this.statuses.has(language) || this.build.project.config.translationNotices === false) return {};
    const hasHistory = await this.hasHistory();
    return hasHistory && Object.keys(outdated).length === 0
      ? {}
      : { "the notices on outdated sections, which need the whole git history": hasHistory };
  }

  /** Undefined if there is no translation among these languages, or no history. `parts` are those of the site. */
  async writeDashboard(
    output: Output,
    parts: Parts,
    languages: readonly string[],
  ): Promise<Result | undefined> {
    const { project, options } = this.build;
    if (project.single) return undefined;
    const translated = translatedLanguages(project).filter((language) => languages.includes(language));
    const statuses = (await Promise.all(translated.map((language) => this.status(language)))).flatMap(
      (status) => status ?? [],
    );
    const live = translated.length ? options.standing?.translations : undefined;
    // A published dashboard is worth more than none, or than one that knows no commit.
    if (live && live.contents?.history !== false && !(await this.hasHistory())) return undefined;
    if (statuses.length === 0) {
      for (const all of [parts, output.parts]) delete all.translations;
      return undefined;
    }
    const all = statuses.flatMap(({ files }) => files);
    const records = await allDone([
      this.obtain("translations", statuses.map(({ key }) => key).join(), (commission) =>
        this.run("dashboard", { all, commission }),
      ),
      ...statuses.map(({ language, key, files }) =>
        this.obtain(`diffs ${language}`, key, (commission) =>
          this.run("diffs", { language, key, commission }, demandsOf(files.length)),
        ),
      ),
    ]);
    const files = records.flatMap((record) => Object.keys(record.files));
    output.setPart("translations", files);
    return { files, examples: [], contents: { history: await this.hasHistory() } };
  }

  private async obtain(
    key: string,
    given: string,
    make: (commission: Commission) => Promise<Made>,
  ): Promise<PartRecord> {
    const reviewed = await this.records.review(key, given);
    return isCommission(reviewed) ? this.records.accept(key, await make(reviewed)) : reviewed;
  }

  private async hasHistory(): Promise<boolean> {
    return (await this.repository)?.isShallow === false;
  }

  private async open(): Promise<Repository | undefined> {
    const say = (message: string): void => this.build.options.onEvent?.({ kind: "notice", message });
    try {
      const repository = await Repository.open(this.build.project, this.build.options.sandbox);
      if (repository.isShallow) say(shallowNotice);
      return repository;
    } catch (error) {
      if (!(error instanceof SetupError)) throw error;
      say(error.message);
      return undefined;
    }
  }

  private status(language: string): Promise<LanguageStatus | undefined> {
    const status = this.statuses.get(language) ?? this.load(language);
    this.statuses.set(language, status);
    return status;
  }

  private async load(language: string): Promise<LanguageStatus | undefined> {
    const { project, disk, machine } = this.build;
    this.repository ??= this.open();
    const repository = await this.repository;
    if (!repository) return undefined;
    const shelf = await shelfOf<StoredStatus>(
      { project, repository, disk, cacheFolder: machine.cacheFolder },
      language,
      "build",
    );
    const { key } = shelf;
    if (shelf.files) return { language, key, files: shelf.files };
    const files = await this.run("status", { language, key }, demandsOf(shelf.pairs));
    shelf.store(files);
    return { language, key, files };
  }
}
