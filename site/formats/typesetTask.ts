import { runTypst } from "../../builder/pdf/runTypst.js";
import type { Delivery } from "../../builder/pdf/typesetProcess.js";
import type { Task } from "../plan/tasks.js";

type Order = Parameters<typeof runTypst>[0];

/** From this size on, the memory of idle LilyPonds is worth the time of starting them again. */
const largeMegabytes = 600;

/** About the most that Typst takes, by what it took for LilyPond's manuals. */
export function typstMegabytes({ source, files }: Order): number {
  const pictures = [...files.values()].reduce((sum, { length }) => sum + length, 0);
  return 150 + (300 * source.length + 10 * pictures) / 1e6;
}

export function typesetTask(order: Order, { build }: Task): Promise<Delivery> {
  if (typstMegabytes(order) > largeMegabytes) build.machine.stopIdleWorkers();
  return runTypst(order, build.machine.jobs);
}
