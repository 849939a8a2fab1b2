import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Project } from "../../builder/project/Project.js";
import { Disk } from "../../builder/project/Sources.js";
import { digest } from "../../engine/cache/files.js";
import { Engraver } from "../../engine/Engraver.js";
import type { Draw } from "../../engine/lilypond/outcome.js";
import type { BuildOptions } from "../options.js";
import { Folder } from "../output/Folder.js";
import type { Parts } from "../output/manifest.js";
import { Diagnostics } from "./Diagnostics.js";
import type { Machine } from "./Machine.js";

/** What only Partbook's own commands ask of a build. */
export interface OwnOptions extends BuildOptions {
  /** The pages are for a web server: at this URL, beside other versions. */
  deployment?: {
    baseUrl?: string;
    version?: string;
    /** The site's folder within its version's. */
    inner?: string;
    /** By URL, the pages of other sites that the same server has, from this site's root. */
    localCopies?: Record<string, string>;
    /** From this site's root. */
    icon?: string;
  };
  /** The parts that the pages will stand beside, if not those of the output folder. */
  standing?: Parts;
  /** Somebody is reading the output, so each part is shown as soon as it is made. */
  isWatched?: boolean;
  /** It follows an edit, so it has little to do and starts no thread. */
  isEdit?: boolean;
  signal?: AbortSignal;
}

/** Changes with every change of Partbook's own code, theme and templates. */
export const codeStamp = readFileSync(new URL("../../stamp", import.meta.url), "utf8");

/** One pass over a project, during which its files count as fixed. Each thread has its own. */
export class Build {
  readonly project: Project;
  readonly disk: Disk;
  readonly diagnostics: Diagnostics;
  /** All that the result depends on besides the files that are read and the engine. */
  readonly signature: string;
  private startedEngraver: Engraver | undefined;

  constructor(
    given: Project,
    readonly options: OwnOptions,
    readonly machine: Machine,
  ) {
    const { ignoresCase } = new Folder(resolve(options.out ?? "out"));
    const nameLimits = { ignoresCase, reservesDevices: process.platform === "win32" };
    const project = { ...given, nameLimits };
    this.project = project;
    this.disk = new Disk(machine.sandbox?.tree);
    this.diagnostics = new Diagnostics(this.disk, (diagnostic) =>
      options.onEvent?.({ kind: "diagnostic", diagnostic }),
    );
    const { music = true, convert = false, sandbox = false, deployment } = options;
    this.signature = digest(
      codeStamp,
      JSON.stringify([project, music, convert, sandbox, deployment, process.env.SOURCE_DATE_EPOCH]),
    );
  }

  /** For a command that has no plan, and so no tasks. */
  readonly engraver = (): Engraver => {
    this.startedEngraver ??= this.newEngraver();
    return this.startedEngraver;
  };

  newEngraver(draw?: Draw): Engraver {
    const { machine, options } = this;
    return new Engraver({
      cacheFolder: machine.cacheFolder,
      pool: machine.pool(),
      draw,
      onProgress: (finished, queued) => options.onEvent?.({ kind: "engraving", finished, queued }),
    });
  }
}
