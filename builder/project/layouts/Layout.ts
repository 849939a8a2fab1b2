import { existsSync, statSync } from "node:fs";
import type { Project } from "../Project.js";

/** One way in which people arrange their sources in a folder. */
export interface Layout {
  /** What such a folder holds, for someone whose folder fits no layout. */
  holds: string;
  /** Undefined if the folder is not of this kind. */
  find(folder: string): Promise<Project | undefined>;
}

export function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}
