import { accessSync, constants, mkdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import type { Project } from "../../builder/project/Project.js";
import { defaultCacheFolder } from "../../engine/cache/files.js";
import { errorMessage, SetupError } from "../../engine/errors.js";
import { findLilyPond, type Installation } from "../../engine/lilypond/installation.js";
import { Pool } from "../../engine/lilypond/Pool.js";
import { Scripts } from "../../engine/lilypond/scripts.js";
import { isOlderSeries } from "../../engine/lilypond/versions.js";
import { Sandbox } from "../../engine/sandbox.js";
import type { BuildOptions } from "../options.js";
import { guardCache } from "../output/guard.js";

export function cacheFolderOf({ cache }: Pick<BuildOptions, "cache">): string {
  const folder = resolve(cache ?? defaultCacheFolder());
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    throw new SetupError(
      `cannot use ${folder} as the cache; choose another folder with --cache (${errorMessage(error)})`,
    );
  }
  return folder;
}

/** What lasts from build to build: the cores, the cache, the sandbox and LilyPond. Nothing is looked for before it is needed, so a manual without music needs none of it. */
export class Machine {
  readonly cacheFolder: string;
  readonly jobs: number;
  readonly sandbox: Sandbox | undefined;
  private found: Installation | SetupError | undefined;
  private startedPool: Pool | undefined;
  private ceded = 0;
  private startedScripts: Scripts | undefined;

  constructor(
    private readonly project: Pick<Project, "root" | "config" | "preset">,
    private readonly options: BuildOptions,
  ) {
    if (options.sandbox) guardCache(options.cache ?? defaultCacheFolder(), project.root);
    this.cacheFolder = cacheFolderOf(options);
    this.jobs = options.jobs ?? availableParallelism();
    this.sandbox = options.sandbox ? new Sandbox(project.root) : undefined;
  }

  /** Undefined if there is none and no music is asked for. */
  lilypond(): Installation | undefined {
    this.found ??= this.find();
    if (!(this.found instanceof SetupError)) return this.found;
    if (this.options.music === false) return undefined;
    throw this.found;
  }

  /** "" if there is no engine. */
  get engineId(): string {
    return this.lilypond()?.id ?? "";
  }

  /** Other work has this many of the cores, and LilyPond gets the rest. */
  cede(cores: number): void {
    this.ceded = cores;
    this.startedPool?.cede(cores);
  }

  stopIdleWorkers(): void {
    this.startedPool?.stopIdle();
  }

  /** Undefined if no music is asked for. */
  pool(): Pool | undefined {
    const lilypond = this.options.music === false ? undefined : this.lilypond();
    this.startedPool ??=
      lilypond &&
      new Pool(lilypond, this.jobs, (message) => this.options.onEvent?.({ kind: "notice", message }));
    this.startedPool?.cede(this.ceded);
    return this.startedPool;
  }

  scripts(): Scripts {
    this.startedScripts ??= new Scripts(this.cacheFolder, this.lilypond(), this.jobs);
    return this.startedScripts;
  }

  /** Hundreds of examples would fail one by one, so this is said before any does. */
  requireNewEnough(): void {
    const wanted = this.project.preset?.version;
    const lilypond = wanted && this.options.music !== false ? this.lilypond() : undefined;
    if (!wanted || !lilypond || !isOlderSeries(lilypond.version, wanted)) return;
    throw new SetupError(
      `LilyPond ${lilypond.version} is too old for these manuals, which are written for ${wanted}. Name a newer one with --lilypond, or build with --no-music`,
    );
  }

  /** False once the engine has changed since it was found. */
  get isCurrent(): boolean {
    const { found, startedPool } = this;
    return !(found instanceof SetupError) && (found?.isCurrent() ?? true) && (startedPool?.isCurrent ?? true);
  }

  close(): void {
    this.startedPool?.close();
  }

  private find(): Installation | SetupError {
    const { project, options, sandbox } = this;
    // The configuration comes with the tree, so a sandboxed build lets it choose no program.
    const { path: configured, ...settings } = project.config.engine ?? {};
    const own =
      sandbox || !configured
        ? undefined
        : /[\\/]/.test(configured)
          ? resolve(project.root, configured)
          : configured;
    try {
      return findLilyPond({
        ...settings,
        path: options.lilypond || process.env.PARTBOOK_LILYPOND || own,
        root: project.root,
        sandbox,
        cacheFolder: this.cacheFolder,
      });
    } catch (error) {
      if (error instanceof SetupError) return error;
      throw error;
    }
  }
}
