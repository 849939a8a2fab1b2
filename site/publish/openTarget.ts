import type { Project } from "../../builder/project/Project.js";
import { SetupError } from "../../engine/errors.js";
import { isWithin } from "../../engine/source/searchPath.js";
import type { BuildOptions } from "../options.js";
import { guardOutput } from "../output/guard.js";
import { realPlace } from "../output/links.js";
import { folderTarget } from "./folderTarget.js";
import { gitTarget } from "./gitTarget.js";
import { localName, rsyncTarget } from "./rsyncTarget.js";
import type { Target } from "./Target.js";

/** As for rsync, a colon before any slash ends a host's name. On Windows, one letter is a drive. */
export function namesHost(destination: string): boolean {
  return /^[^/\\]+:/.test(destination) && !(process.platform === "win32" && /^[a-z]:/i.test(destination));
}

export async function openTarget(
  to: string,
  project: Project,
  options: BuildOptions & { out: string },
  scratch: string,
): Promise<Target> {
  const [, remote, branch = "gh-pages"] =
    /^git:(?!\/\/)(.+?)(?:#(.*))?$/.exec(to) ??
    /^(.+\.git\/?)(?:#(.*))?$/.exec(to) ??
    /^(.+)#(.*)$/.exec(to) ??
    [];
  if (remote && !to.startsWith("rsync:"))
    return gitTarget(remote, branch, { root: project.root, isSandboxed: options.sandbox ?? false }, scratch);
  const destination = to.replace(/^rsync:(?!\/\/)/, "");
  // A slash after the bare colon would turn the home folder into the root.
  if (namesHost(destination))
    return rsyncTarget(
      to,
      /^(?:[^:]*|.*\]):$|\/$/.test(destination) ? destination : `${destination}/`,
      scratch,
    );
  const folder = guardOutput(destination, project, options);
  const [live, built] = [realPlace(folder), realPlace(options.out)];
  if (isWithin(live, built) || isWithin(built, live))
    throw new SetupError(`cannot publish to ${to}: the site is built there; choose another --out`);
  return destination === to ? folderTarget(folder) : rsyncTarget(to, localName(folder), scratch);
}
