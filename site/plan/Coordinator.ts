import { totalmem } from "node:os";
import { toPlainProject } from "../../builder/project/plainProject.js";
import type { Engraver } from "../../engine/Engraver.js";
import type { Installation } from "../../engine/lilypond/installation.js";
import { type Finished, outcomeOf, type Unfit } from "../../engine/lilypond/outcome.js";
import type { Build } from "../context/Build.js";
import type { Output } from "../output/Output.js";
import { Catalogs } from "./Catalogs.js";
import { demandsOf } from "./demands.js";
import { Services } from "./Services.js";
import { Scheduler } from "./scheduler/Scheduler.js";
import type { ThreadStart } from "./scheduler/Thread.js";
import { perform, type Run } from "./tasks.js";
import type { ThreadData } from "./thread.js";

export const megabytesPerJob = 1000;

/** Tasks get half of what the machine or its container has. */
function memoryFor(jobs: number): number {
  const bytes = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return Math.min(bytes / 2 ** 21, jobs * megabytesPerJob);
}

/** What the main thread keeps for the tasks of one build: their scheduler, the engraver and the catalogs. */
export class Coordinator {
  readonly catalogs: Catalogs;
  readonly run = ((...words) => this.scheduler.run(...words)) as Run;
  private readonly scheduler: Scheduler;
  private engraver: Engraver | undefined;
  private isOpen = true;

  constructor(
    private readonly build: Build,
    private readonly output: Output,
  ) {
    const { project, machine, options } = build;
    this.catalogs = new Catalogs(build, (edition, kind) =>
      this.run("catalog", [project.editions.indexOf(edition), kind], demandsOf(build, edition)),
    );
    const engraver = (): Engraver => (this.engraver ??= build.newEngraver((finished) => this.draw(finished)));
    this.scheduler = new Scheduler({
      jobs: machine.jobs,
      megabytes: memoryFor(machine.jobs),
      perform: (...words) => perform(build, output.stage, ...words),
      services: new Services(build, this.catalogs, engraver, this.run),
      threadStart: options.isEdit ? undefined : () => this.threadStart(),
      onLoad: (cores) => machine.cede(this.isOpen ? cores : 0),
    });
    options.signal?.addEventListener("abort", () => this.stop(options.signal?.reason));
  }

  stop(reason: unknown): void {
    this.scheduler.stop(reason);
  }

  async close(): Promise<void> {
    await this.scheduler.close();
    this.isOpen = false;
    this.build.machine.cede(0);
  }

  /** What LilyPond has made is kept even if no thread is there to draw it: the next build will want it. */
  private async draw(finished: Finished): Promise<Unfit> {
    const drawn = this.scheduler.usesThreads && (await this.run("draw", finished).catch(() => undefined));
    return drawn || outcomeOf(finished, this.build.machine.lilypond() as Installation);
  }

  private threadStart(): ThreadStart {
    const { project, options } = this.build;
    const { out, cache, jobs, music, convert, sandbox, lilypond, deployment } = options;
    const data: ThreadData = {
      project: toPlainProject(project),
      options: { out, cache, jobs, music, convert, sandbox, lilypond, deployment },
      out: this.output.folder,
      room: this.output.newRoom(),
    };
    return { entry: new URL("thread.js", import.meta.url), data };
  }
}
