/** Where a thread starts. It makes its own view of the build, and runs the tasks that it is given. */
import { workerData } from "node:worker_threads";
import { fromPlainProject, type PlainProject } from "../../builder/project/plainProject.js";
import { Build, type OwnOptions } from "../context/Build.js";
import { Machine } from "../context/Machine.js";
import type { BuildEvent } from "../options.js";
import { Stage } from "../output/Stage.js";
import type { Line } from "./scheduler/Lane.js";
import { serveLane } from "./scheduler/Thread.js";
import { perform } from "./tasks.js";

export interface ThreadData {
  project: PlainProject;
  options: OwnOptions;
  /** The output folder, and a folder of this thread's own in which to stage its files. */
  out: string;
  room: string;
}

const { out, room, ...data }: ThreadData = workerData;
const lines = new Set<Line>();
/** Events belong to no task, so any that is under way carries them. */
const onEvent = (event: BuildEvent): void => [...lines].at(-1)?.tell("notify", event);
const options = { ...data.options, onEvent };
const project = fromPlainProject(data.project);
const build = new Build(project, options, new Machine(project, options));
const stage = new Stage(out, () => room);

serveLane(async (kind, input, line) => {
  lines.add(line);
  try {
    return await perform(build, stage, kind, input, line);
  } finally {
    lines.delete(line);
  }
});
