import { existsSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import type { Project } from "../../builder/project/Project.js";
import { SetupError } from "../../engine/errors.js";
import { isFile } from "../../engine/source/searchPath.js";
import type { BuildOptions } from "../options.js";
import { Folder } from "../output/Folder.js";
import { refuseTreeLinks } from "../output/guard.js";
import { conflictError } from "../output/ownership.js";
import type { Release } from "./manifest.js";
import { namesHost } from "./openTarget.js";

export const archiveName = /\.(?:tar\.gz|tgz)$/;

/** The one folder in an archive, so that it unpacks tidily. */
export function folderIn(file: string): string {
  return basename(file).replace(archiveName, "") || "manuals";
}

/** Undefined unless it is packed as Partbook packs: plain files without an owner, in the one folder. */
async function releaseIn(file: string): Promise<Release | undefined> {
  const { list } = await import("tar");
  const prefix = `${folderIn(file)}/`;
  const files: Release["files"] = {};
  let isOurs = true;
  await list({
    file,
    strict: true,
    onReadEntry({ type, path, uid, uname }) {
      isOurs &&= type === "File" && uid === undefined && !uname && path.startsWith(prefix);
      files[path.slice(prefix.length)] = "";
    },
  }).catch(() => {
    isOurs = false;
  });
  return isOurs ? { files } : undefined;
}

/** What the archive that is to be replaced holds. Throws if it is somebody else's. */
export async function claimArchive(
  file: string,
  project: Project,
  options: BuildOptions,
): Promise<Release | undefined> {
  if (namesHost(file))
    throw new SetupError(
      `cannot publish to ${file}: an archive is written on this machine, and this names a host`,
    );
  if (options.sandbox) refuseTreeLinks(file, project.root);
  if (existsSync(file) && !isFile(file)) throw new SetupError(`cannot publish to ${file}: it is no file`);
  const folder = new Folder(dirname(resolve(file)));
  const kind = folder.kindOf(basename(file));
  const release = kind === "file" ? await releaseIn(file) : undefined;
  if (!kind || release || options.force) return release;
  const cause = kind === "link" ? "is a link" : "is no archive of Partbook's";
  throw conflictError(folder.name, new Map([[basename(file), cause]]));
}

/** Packs the files at `paths` in `built`. */
export async function writeArchive(file: string, built: string, paths: readonly string[]): Promise<void> {
  const { create } = await import("tar");
  const mtime = new Date(Number(process.env.SOURCE_DATE_EPOCH) * 1000 || Date.now());
  const folder = new Folder(dirname(resolve(file)));
  folder.sweep();
  try {
    const staged = folder.stage("");
    await create(
      { file: staged, cwd: built, prefix: folderIn(file), gzip: true, portable: true, mtime },
      paths.toSorted().map((path) => path.replace(/^@/, "./@")),
    );
    folder.place(staged, basename(file));
  } finally {
    folder.close();
  }
}
