import type { Project } from "../builder/project/Project.js";
import { Build, type OwnOptions } from "./context/Build.js";
import { Machine } from "./context/Machine.js";
import { openProject } from "./context/openProject.js";
import type { BuildOptions, BuildResult } from "./options.js";
import { Plan } from "./plan/Plan.js";

export async function buildParts(
  project: Project,
  options: OwnOptions,
): Promise<{ result: BuildResult } & Pick<Plan, "made" | "parts">> {
  const machine = new Machine(project, options);
  try {
    const plan = new Plan(new Build(project, options, machine));
    const result = await plan.carryOut();
    return { result, made: plan.made, parts: plan.parts };
  } finally {
    machine.close();
  }
}

export async function buildProject(project: Project, options: OwnOptions): Promise<BuildResult> {
  return (await buildParts(project, options)).result;
}

/**
 * Builds a tree or a single manual. Faults in the sources come back as diagnostics, and all that can be
 * built is; wrong options or a missing tool reject with a SetupError.
 */
export async function build(options: BuildOptions = {}): Promise<BuildResult> {
  return buildProject(await openProject(options), options);
}
