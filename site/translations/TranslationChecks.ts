import { join } from "node:path";
import type { Edition } from "../../builder/project/Project.js";
import { Sources } from "../../builder/project/Sources.js";
import { digest, entryPath, readEntry, writeEntry } from "../../engine/cache/files.js";
import { SetupError } from "../../engine/errors.js";
import { readCommittish } from "../../translations/marker.js";
import { findPairs, translatedLanguages } from "../../translations/pairs.js";
import { Repository } from "../../translations/Repository.js";
import type { Checked, FileStatus } from "../../translations/status.js";
import { type Build, codeStamp } from "../context/Build.js";
import type { OutdatedLines } from "../formats/Writer.js";
import type { Parts } from "../output/manifest.js";
import type { Output } from "../output/Output.js";
import { Draft } from "../plan/Draft.js";

export const statusSection = "status-1";

interface LanguageStatus {
  /** Changes with all that the status depends on. */
  key: string;
  files: (FileStatus & { fullPath: string })[];
  checked(): Promise<Checked[]>;
}

/** Applies the translation checks in a build. A language is checked again only after a commit or an edit. */
export class TranslationChecks {
  private repository: Promise<Repository | undefined> | undefined;
  private readonly statuses = new Map<string, Promise<LanguageStatus | undefined>>();

  constructor(private readonly build: Build) {}

  async outdatedLines({ language, manual }: Edition): Promise<OutdatedLines> {
    const { project } = this.build;
    if (!translatedLanguages(project).includes(language) || project.config.translationNotices === false)
      return {};
    const files = (await this.status(language))?.files ?? [];
    const concerned = files.filter(
      (file) =>
        file.state === "outdated" &&
        (file.manual === manual ||
          !project.editions.some((one) => one.manual === file.manual) ||
          file.path.endsWith(".texidoc")),
    );
    return Object.fromEntries(
      concerned.map(({ fullPath, sections }) => [
        fullPath,
        sections.filter(({ change }) => change !== "moved").map(({ line, lastLine }) => [line, lastLine]),
      ]),
    );
  }

  /** Without the history, a translation's pages lack their notices. */
  async noteNotices(draft: Draft, { language }: Edition, outdated: OutdatedLines): Promise<void> {
    if (!this.statuses.has(language) || this.build.project.config.translationNotices === false) return;
    const hasHistory = await this.hasHistory();
    if (!hasHistory || Object.keys(outdated).length > 0)
      draft.sources.note("the notices on outdated sections, which need the whole git history", hasHistory);
  }

  /** Undefined if there is no translation among these languages, or no history. `parts` are those of the site. */
  async writeDashboard(
    output: Output,
    parts: Parts,
    languages: readonly string[],
  ): Promise<Draft | undefined> {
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
    const draft = new Draft(this.build, output, "translations", statuses.map(({ key }) => key).join());
    if (!(await draft.resume())) {
      const { writeDashboard } = await import("./dashboard.js");
      await writeDashboard(draft, statuses);
      draft.save();
    }
    draft.sources.note("history", await this.hasHistory());
    output.setPart(draft.key, draft.files);
    return draft;
  }

  private async hasHistory(): Promise<boolean> {
    return (await this.repository)?.isShallow === false;
  }

  private async open(): Promise<Repository | undefined> {
    const say = (message: string): void => this.build.options.onEvent?.({ kind: "notice", message });
    try {
      const repository = await Repository.open(this.build.project.root, this.build.options.sandbox);
      if (repository.isShallow) say((await import("../../translations/status.js")).shallowNotice);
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
    // The build reports the files that it cannot read; here they would only count twice.
    const sources = new Sources(disk, () => {});
    const pairs = findPairs(project, language);
    const committishes = pairs.flatMap(
      ({ path }) => (sources.has(path) && readCommittish(sources.bytes(path).toString("latin1"))) || [],
    );
    const known = await repository.resolve(
      [...new Set(committishes)].filter((one) => /^[\da-f]+$/i.test(one)),
    );
    const fingerprints = pairs.flatMap(({ path, original }) => [
      path,
      disk.fingerprint(path),
      disk.fingerprint(original),
    ]);
    const key = digest(
      codeStamp,
      repository.head,
      JSON.stringify([repository.isShallow, known, fingerprints]),
    );
    let checking: Promise<Checked[]> | undefined;
    const checked = (): Promise<Checked[]> =>
      (checking ??= import("../../translations/status.js").then(({ checkTranslations }) =>
        checkTranslations({ project, repository, sources, cacheFolder: machine.cacheFolder }, [language]),
      ));
    const path = entryPath(join(machine.cacheFolder, statusSection), digest(project.root, language));
    const entry = readEntry<string, LanguageStatus["files"]>(path);
    if (entry?.head === key) return { key, files: entry.body(), checked };
    const files = (await checked()).map(({ status, pair }) => ({ ...status, fullPath: pair.path }));
    writeEntry(path, key, files);
    return { key, files, checked };
  }
}
