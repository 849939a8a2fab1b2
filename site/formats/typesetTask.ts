import { runTypst } from "../../builder/pdf/runTypst.js";
import type { Delivery } from "../../builder/pdf/typesetProcess.js";
import type { Task } from "../plan/tasks.js";

export function typesetTask(order: Parameters<typeof runTypst>[0], { build }: Task): Promise<Delivery> {
  return runTypst(order, build.machine.jobs);
}
