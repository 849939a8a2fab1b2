/** Reads the places that `driver/origins.scm` writes. */
import { basename } from "node:path";
import type { Origin } from "../drawing/spots.js";
import { searchName } from "./notes.js";
import { ownFile } from "./Workshop.js";

/** Marks a file that is not on the project's search path. No path of this machine stays in a picture. */
const foreign = "\0";

export function originOf(encodedFile = "", ends = ""): Origin {
  if (encodedFile === ownFile) return `${ends}:`;
  // `\sourcefilename` can give any bytes for a name.
  const path = new URLSearchParams(`f=${encodedFile}`).get("f") ?? "";
  return `${ends}:${searchName(path) ?? foreign + basename(path)}`;
}

/** Lines count from 1 and columns from 0, with a tab stop at every eighth. */
export interface Ends {
  /** Its name on the search path, or "" for the example itself. */
  file: string;
  start: [line: number, column: number];
  end: [line: number, column: number];
}

/** Undefined if it is in no file of the project. */
export function endsOf(origin: Origin): Ends | undefined {
  const [line, column, endLine, endColumn, ...name] = origin.split(":");
  const file = name.join(":");
  if (file.startsWith(foreign)) return undefined;
  return { file, start: [Number(line), Number(column)], end: [Number(endLine), Number(endColumn)] };
}
