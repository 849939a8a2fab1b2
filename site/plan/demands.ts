/** Estimates of a task's size. They decide where and when it runs, never what it makes. */
import { statSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Edition } from "../../builder/project/Project.js";
import { findFile, isFile, namesIn } from "../../engine/source/searchPath.js";
import type { Build } from "../context/Build.js";
import type { Demands } from "./scheduler/Queue.js";

/** Of an include and a whole manual that a preset generates. */
const generatedBytes = { include: 40_000, manual: 2_000_000 };
const shortFile = 10_000;
const deepest = 2;
/** A tree with its resolved names and its pages, for each megabyte of source text. */
const megabytesPerMegabyte = 100;

function sizeOf(path: string): number {
  try {
    return statSync(path).size;
  } catch {
    return 0;
  }
}

/** With what it includes. Only short files are looked into: they are the ones that list a book's chapters. */
function withIncludes(build: Build, path: string, folders: readonly string[], depth: number): number {
  const size = sizeOf(path);
  const text = depth === 0 || (depth < deepest && size < shortFile) ? String(build.disk.bytes(path)) : "";
  return [...text.matchAll(/^@include +(.*\S)/gm)].reduce((sum, [, name = ""]) => {
    const found = findFile(name, folders);
    if (found) return sum + withIncludes(build, found, folders, depth + 1);
    return sum + (build.project.preset ? generatedBytes.include : 0);
  }, size);
}

function sourceBytes(build: Build, { path, folders, generated }: Edition): number {
  if (generated?.from === "preset") return generatedBytes.manual;
  if (isFile(path)) return withIncludes(build, path, folders, 0);
  const folder = generated ? dirname(path) : path;
  return namesIn(folder).reduce((sum, name) => sum + sizeOf(join(folder, name)), 0);
}

/** Of a task that parses the edition. */
export function demandsOf(build: Build, edition: Edition): Demands {
  const bytes = sourceBytes(build, edition);
  return { bytes, megabytes: 10 + (megabytesPerMegabyte * bytes) / 1e6 };
}
