/** Estimates of a task's size. They decide where and when it runs, never what it makes. */
import { statSync } from "node:fs";
import { join } from "node:path";
import type { Edition } from "../../builder/project/Project.js";
import { findFile, namesIn } from "../../engine/source/searchPath.js";
import type { Build } from "../context/Build.js";
import type { Demands } from "./scheduler/Queue.js";

/** Of an include and a whole manual that a preset generates. */
const generatedBytes = { include: 40_000, manual: 2_000_000 };
/** A tree with its resolved names and its pages, for each megabyte of source text. */
const megabytesPerMegabyte = 100;

function sizeOf(path: string): number {
  try {
    return statSync(path).size;
  } catch {
    return 0;
  }
}

/** Its main file and what that includes, or the files in its folder. */
function sourceBytes({ disk, project }: Build, { path, folders, generated }: Edition): number {
  if (generated?.from === "preset") return generatedBytes.manual;
  const text = disk.bytes(path);
  const folder = generated ? join(path, "..") : path;
  const sizes =
    text instanceof Error
      ? namesIn(folder).map((name) => sizeOf(join(folder, name)))
      : [...text.toString("latin1").matchAll(/^@include +(.*\S)/gm)].map(([, name = ""]) => {
          const found = findFile(name, folders);
          return found ? sizeOf(found) : project.preset ? generatedBytes.include : 0;
        });
  return sizes.reduce((sum, size) => sum + size, text instanceof Error ? 0 : text.length);
}

/** Of a task that parses the edition. */
export function demandsOf(build: Build, edition: Edition): Demands {
  const bytes = sourceBytes(build, edition);
  return { bytes, megabytes: 10 + (megabytesPerMegabyte * bytes) / 1e6 };
}
