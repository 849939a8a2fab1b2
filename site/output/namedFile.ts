import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { isFolder } from "../../builder/project/findProject.js";
import { SetupError } from "../../engine/errors.js";
import { isFile } from "../../engine/source/searchPath.js";
import { Folder } from "./Folder.js";
import { followLinks } from "./links.js";
import { conflictError } from "./ownership.js";

/** Throws unless a file that the user named is new, empty, or of the kind that Partbook is about to write. */
export function claimFile(
  path: string,
  kind: string,
  isOfKind: (bytes: Buffer) => boolean,
  force = false,
): void {
  if (isFolder(path)) throw new SetupError(`cannot write to ${path}: it is a folder, not a file`);
  if (
    force ||
    !existsSync(path) ||
    isStream(path) ||
    statSync(path).size === 0 ||
    isOfKind(readFileSync(path))
  )
    return;
  throw conflictError(dirname(resolve(path)), new Map([[basename(path), `is no ${kind} of Partbook's`]]));
}

/** The user chose the name, so it may be a link, or a stream such as standard output. */
export function writeNamedFile(path: string, content: string | Uint8Array): void {
  if (isStream(path)) writeFileSync(path, content, { flag: "a" });
  else Folder.replace(new Map([[followLinks(resolve(path)).real, content]]));
}

function isStream(path: string): boolean {
  return /^\/(?:dev\/(?:std|fd\/)|proc\/)/.test(path) || (existsSync(path) && !isFile(path));
}
