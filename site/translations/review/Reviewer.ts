import { Sources } from "../../../builder/project/Sources.js";
import { SetupError } from "../../../engine/errors.js";
import { translatedLanguages } from "../../../translations/pairs.js";
import { Repository } from "../../../translations/Repository.js";
import { type Checked, checkTranslations } from "../../../translations/status.js";
import type { Build } from "../../context/Build.js";
import { reviewPath } from "../jobs.js";
import { Excerpts } from "./Excerpts.js";
import { listPage, messagePage, sectionPage } from "./pages.js";

/** What is known of the sources between two saves or commits. */
interface Pass {
  build: Build;
  head?: string;
  checked: Map<string, Checked[]>;
  pages: Map<string, Generated>;
}

export interface Generated {
  body: string | Buffer;
  isFound: boolean;
}

/** Makes the review pages when they are asked for. It writes nothing but the cache, and an address only chooses among the files that it has found itself. */
export class Reviewer {
  private readonly excerpts = new Excerpts();
  private pass: Pass | undefined;
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly newBuild: () => Promise<Build>,
    /** Is told of each build that has read files. */
    private readonly onRead: (build: Build) => Promise<void>,
  ) {}

  forget(): void {
    this.pass = undefined;
  }

  /** `address` starts at the site's root. Pages are made one at a time, since they share their parsed manuals. */
  async answer(address: string): Promise<Generated | undefined> {
    const { pathname, searchParams } = new URL(address, "http://localhost/");
    const body = this.excerpts.files.get(pathname.slice(1));
    if (pathname !== `/${reviewPath}`) return body === undefined ? undefined : { body, isFound: true };
    const made = this.turn.then(() => this.page(searchParams));
    this.turn = made.catch(() => {});
    return made;
  }

  private async page(query: URLSearchParams): Promise<Generated> {
    this.pass ??= { build: await this.newBuild(), checked: new Map(), pages: new Map() };
    const { pass } = this;
    const { project, options } = pass.build;
    try {
      const repository = await Repository.open(project, options.sandbox);
      if (repository.head !== pass.head) for (const known of [pass.checked, pass.pages]) known.clear();
      pass.head = repository.head;
      const known = pass.pages.get(`${query}`);
      if (known) return known;
      const made = await this.make(pass, repository, query);
      pass.pages.set(`${query}`, made);
      await this.onRead(pass.build);
      return made;
    } catch (error) {
      if (!(error instanceof SetupError)) throw error;
      return { body: messagePage(pass.build, error.message), isFound: false };
    }
  }

  private async make(pass: Pass, repository: Repository, query: URLSearchParams): Promise<Generated> {
    const { build } = pass;
    const { project, options, disk, machine } = build;
    const [language, file, node] = ["lang", "file", "node"].map((name) => query.get(name));
    const languages = translatedLanguages(project).filter((one) =>
      language ? one === language : (options.languages?.includes(one) ?? true),
    );
    const checking = {
      project,
      repository,
      sources: new Sources(disk, () => {}),
      cacheFolder: machine.cacheFolder,
    };
    const missing = languages.filter((one) => !pass.checked.has(one));
    const fresh = missing.length ? await checkTranslations(checking, missing) : [];
    for (const one of missing)
      pass.checked.set(
        one,
        fresh.filter(({ status }) => status.language === one),
      );
    const all = languages.flatMap((one) => pass.checked.get(one) ?? []);
    const checked = all.find(({ status }) => status.path === file);
    const beside = all.filter(({ status }) => (file ? status.language === checked?.status.language : true));
    const chosen = beside.filter(
      (one) =>
        one === checked || (options.manuals?.some((manual) => one.status.manuals.includes(manual)) ?? true),
    );
    if (!file) return { body: listPage(build, chosen), isFound: true };
    const tie = checked?.ties.find(({ after, before }) => (after ?? before)?.id === (node ?? ""));
    if (checked && tie)
      return { body: await sectionPage(build, this.excerpts, chosen, checked, tie), isFound: true };
    return {
      body: messagePage(build, checked ? `${file} has no section "${node}".` : `${file} is no translation.`),
      isFound: false,
    };
  }
}
