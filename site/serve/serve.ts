import { join, relative, resolve } from "node:path";
import { h } from "../../builder/html/element.js";
import { toHtml } from "../../builder/html/toHtml.js";
import { configName } from "../../builder/project/config.js";
import { languageFolders } from "../../builder/project/findProject.js";
import type { Project } from "../../builder/project/Project.js";
import { NodeMemory } from "../../builder/texinfo/NodeMemory.js";
import { translatedLanguages } from "../../translations/pairs.js";
import { Build } from "../context/Build.js";
import { Machine } from "../context/Machine.js";
import { openProject } from "../context/openProject.js";
import type { BuildOptions, BuildResult, Diagnostic } from "../options.js";
import { Plan } from "../plan/Plan.js";
import { reviewPath } from "../translations/jobs.js";
import type { Generated, Reviewer } from "../translations/review/Reviewer.js";
import { Server } from "./Server.js";
import { SourceFinder } from "./SourceFinder.js";
import { Watcher } from "./Watcher.js";

export interface ServeListener {
  /** `review` is where translations can be reviewed, if there are any. */
  onListening(url: string, review?: string): void;
  onStart(): void;
  onBuilt(result: BuildResult): void;
  /** A build could not go on; returns what to show in the page. */
  describeFailure(error: unknown): string;
}

export interface ServeOptions extends BuildOptions {
  /** A command or URL that opens `{file}` at `{line}` and `{column}`. */
  editor?: string;
}

/** An editor's save is several events within a moment. */
const settlingTime = 10;

/** Builds again whenever a source changes, with LilyPond kept warm. A newer change ends the build that is running. */
class Session {
  private readonly watcher: Watcher;
  private readonly memory = new NodeMemory();
  private controller = new AbortController();
  private running: Promise<void> = Promise.resolve();
  private timer: NodeJS.Timeout | undefined;
  private machine: Machine;
  private hasBuilt = false;
  private reviewer: Promise<Reviewer> | undefined;

  constructor(
    private project: Project,
    private readonly options: ServeOptions & { out: string },
    private readonly server: Server,
    private readonly listener: ServeListener,
  ) {
    this.machine = new Machine(project, options);
    this.watcher = new Watcher(options.out, () => this.schedule());
    server.generate = (address) => this.review(address);
    const quiet = { ...options, onEvent: undefined, isEdit: true };
    const finder = new SourceFinder(
      () => new Build(this.project, quiet, this.machine),
      options.out,
      options.editor,
    );
    server.consult = async (question, about) =>
      finder.answer(question, about)?.catch((error) => ({ fault: listener.describeFailure(error) }));
  }

  /** A fault shows in the page, as a build's does, and the next save may mend it. */
  private async review(address: string): Promise<Generated | undefined> {
    this.reviewer ??= import("../translations/review/Reviewer.js").then(
      ({ Reviewer }) =>
        new Reviewer(
          async () =>
            new Build(await openProject(this.options), { ...this.options, onEvent: undefined }, this.machine),
          ({ disk }) => this.watcher.follow(disk),
        ),
    );
    try {
      return await (await this.reviewer).answer(address);
    } catch (error) {
      const page = [
        { type: "doctype" } as const,
        h("title", {}, "Error"),
        h("pre", {}, this.listener.describeFailure(error)),
      ];
      return { body: toHtml(page), isFound: false };
    }
  }

  /** Throws if the options are wrong, which no edit can mend. */
  prepare(): Plan {
    return new Plan(
      new Build(
        this.project,
        { ...this.options, isWatched: true, isEdit: this.hasBuilt, signal: this.controller.signal },
        this.machine,
      ),
    );
  }

  schedule(): void {
    this.controller.abort();
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      // A review page need not wait for the build.
      void this.reviewer?.then((reviewer) => {
        reviewer.forget();
        this.server.refresh();
      });
      const controller = new AbortController();
      this.controller = controller;
      this.running = this.running.then(() =>
        controller.signal.aborted ? undefined : this.build(controller.signal),
      );
    }, settlingTime);
  }

  private faultsOf(diagnostics: readonly Diagnostic[]): string[] {
    return diagnostics
      .filter(({ severity }) => severity === "error")
      .map(
        ({ file, line, column, message, source }) =>
          `${relative(this.project.root, file)}:${line}:${column}: ${message}${source ? `\n  ${source}` : ""}`,
      );
  }

  private async build(signal: AbortSignal): Promise<void> {
    const { server, listener } = this;
    let build = new Build(this.project, this.options, this.machine);
    listener.onStart();
    try {
      const project = await openProject(this.options);
      const isSame = JSON.stringify(project.config.engine) === JSON.stringify(this.project.config.engine);
      if (!isSame || !this.machine.isCurrent) {
        this.machine.close();
        this.machine = new Machine(project, this.options);
      }
      this.project = project;
      const plan = this.prepare();
      build = plan.build;
      this.noteLayout(build);
      const path = server.openPage;
      const result = await plan.carryOut(
        path === undefined
          ? undefined
          : {
              path,
              memory: this.memory,
              onWritten: () => server.refresh(this.faultsOf(build.diagnostics.all)),
            },
      );
      server.refresh(this.faultsOf(result.diagnostics));
      this.hasBuilt = true;
      listener.onBuilt(result);
      if (result.examples.total > 0) this.machine.pool()?.warmUp();
    } catch (error) {
      if (!signal.aborted) server.refresh([listener.describeFailure(error)]);
    }
    this.noteLayout(build);
    await this.watcher.follow(build.disk);
  }

  /** What decides which manuals there are. */
  private noteLayout({ disk, project }: Build): void {
    const folders = project.isTree ? [project.folder, ...languageFolders(project).values()] : [];
    for (const path of [
      join(project.root, configName),
      ...folders.map((folder) => `${folder}/`),
      ...(project.single ? [project.single.path] : []),
    ])
      disk.fingerprint(path);
  }
}

/** Returns once the server listens; it runs until the process ends. */
export async function serve(given: ServeOptions, port: number, listener: ServeListener): Promise<void> {
  const options = {
    ...given,
    out: resolve(given.out ?? "out"),
    formats: given.formats ?? (["split"] as const),
  };
  const server = new Server(options.out);
  const project = await openProject(options);
  const session = new Session(project, options, server, listener);
  session.prepare();
  const url = await server.listen(port);
  listener.onListening(url, translatedLanguages(project).length ? url + reviewPath : undefined);
  session.schedule();
}
