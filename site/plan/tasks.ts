import type { Build } from "../context/Build.js";
import type { Stage } from "../output/Stage.js";
import type { Services } from "./Services.js";
import type { Line } from "./scheduler/Lane.js";
import type { Demands } from "./scheduler/Queue.js";

const tasks = {
  parts: async () => (await import("./makeParts.js")).makeParts,
  catalog: async () => (await import("./readCatalog.js")).catalogTask,
  draw: async () => (await import("./music.js")).draw,
  documentation: async () => (await import("./scripts.js")).documentation,
  musicXml: async () => (await import("./scripts.js")).musicXml,
  imported: async () => (await import("./scripts.js")).imported,
  upgrade: async () => (await import("./scripts.js")).upgrade,
  typeset: async () => (await import("../formats/typesetTask.js")).typesetTask,
  status: async () => (await import("../translations/statusTask.js")).statusTask,
  dashboard: async () => (await import("../translations/dashboard.js")).writeDashboard,
  diffs: async () => (await import("../translations/diffPages.js")).writeDiffs,
  placedPage: async () => (await import("../serve/placedPage.js")).placedPage,
};

type Kind = keyof typeof tasks;
type Body<Of extends Kind> = Awaited<ReturnType<(typeof tasks)[Of]>>;

/** Has a task run, and gives its result. */
export type Run = <Of extends Kind>(
  kind: Of,
  input: Parameters<Body<Of>>[0],
  demands?: Demands,
) => Promise<Awaited<ReturnType<Body<Of>>>>;

type Words<Name extends keyof Services> = Parameters<Services[Name]>;

/** What a task works with. */
export interface Task {
  /** That of its thread. */
  build: Build;
  stage: Stage;
  run: Run;
  ask<Name extends keyof Services>(
    name: Name,
    ...words: Words<Name>
  ): Promise<Awaited<ReturnType<Services[Name]>>>;
  tell<Name extends keyof Services>(name: Name, ...words: Words<Name>): void;
  /** Called between pieces of long work, so that the engravers are kept fed and a newer build can take over. */
  pause(): Promise<void>;
}

export async function perform(
  build: Build,
  stage: Stage,
  kind: string,
  input: unknown,
  line: Line,
): Promise<unknown> {
  const task: Task = {
    build,
    stage,
    run: ((...words) => line.ask("run", ...words)) as Run,
    ask: line.ask.bind(line) as Task["ask"],
    tell: line.tell.bind(line),
    async pause() {
      await line.pause();
      build.options.signal?.throwIfAborted();
    },
  };
  const body = (await tasks[kind as Kind]()) as (input: unknown, task: Task) => unknown;
  return body(input, task);
}
