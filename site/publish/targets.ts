import { copyFileSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { digest } from "../../engine/cache/files.js";
import { inScratchFolder } from "../../engine/cleanUp.js";
import { SetupError } from "../../engine/errors.js";
import { runProgram } from "../../engine/programs.js";
import { isFile } from "../../engine/source/searchPath.js";
import { Folder } from "../output/Folder.js";

/** A place to publish to. Paths start at its root; `staged` is a folder with the files to send at the same paths. */
export interface Target {
  name: string;
  /** Those of the files that exist, with their contents. */
  fetch(paths: readonly string[]): Promise<Map<string, Buffer>>;
  /** Each file appears whole or not at all. */
  send(staged: string, paths: readonly string[]): Promise<void>;
  remove(paths: readonly string[]): Promise<void>;
  /** The digest of a file as it is there, if that is cheap to know; "" if it is missing. */
  digestOf?(path: string): string;
  /** For a target that shows nothing of a run before its end. */
  commit?(message: string): Promise<void>;
}

function readAll(folder: string, paths: readonly string[]): Map<string, Buffer> {
  return new Map(
    paths
      .filter((path) => isFile(join(folder, path)))
      .map((path) => [path, readFileSync(join(folder, path))]),
  );
}

export function folderTarget(folder: string): Target {
  // One name, so that the next run takes away what a killed one left.
  const temporary = join(folder, ".partbook-sending.tmp");
  return {
    name: folder,
    fetch: async (paths) => readAll(folder, paths),
    digestOf: (path) => (isFile(join(folder, path)) ? digest(readFileSync(join(folder, path))) : ""),
    async send(staged, paths) {
      for (const path of paths) {
        mkdirSync(dirname(join(folder, path)), { recursive: true });
        copyFileSync(join(staged, path), temporary);
        renameSync(temporary, join(folder, path));
      }
      rmSync(temporary, { force: true });
    },
    async remove(paths) {
      for (const path of paths) new Folder(folder).remove(path);
    },
  };
}

/** `destination` is anything that rsync takes: `host:path`, `rsync://host/module/path` or a local folder. */
export function rsyncTarget(destination: string): Target {
  const remote = `${/^[^/]*:/.test(destination) ? destination : resolve(destination)}/`.replace(/\/+$/, "/");
  const rsync = async (
    flags: readonly string[],
    from: string,
    to: string,
    paths: readonly string[],
  ): Promise<string | undefined> => {
    const input = paths.map((path) => `${path}\0`).join("");
    const run = await runProgram("rsync", ["--from0", "--files-from=-", ...flags, "--", from, to], {
      seconds: 86_400,
      input,
    });
    return run.failure && `rsync ${run.failure}${run.log && `: ${run.log.trim().split("\n")[0]}`}`;
  };
  const must = (failure: string | undefined): void => {
    if (failure) throw new SetupError(`cannot publish to ${destination}: ${failure}`);
  };
  return {
    name: destination,
    fetch: (paths) =>
      inScratchFolder(async (folder) => {
        const failure = await rsync(["--ignore-missing-args"], remote, `${folder}/`, paths);
        // Before the first run, the folder itself may be missing.
        if (!/change_dir.*No such file/.test(failure ?? "")) must(failure);
        return readAll(folder, paths);
      }),
    async send(staged, paths) {
      if (paths.length)
        must(
          await rsync(
            ["--copy-links", "--ignore-times", "--mkpath", "--compress", "--chmod=D755,F644"],
            `${staged}/`,
            remote,
            paths,
          ),
        );
    },
    // What the list names and the source lacks is deleted; the folders above must exist in the source.
    remove: (paths) =>
      inScratchFolder(async (folder) => {
        for (const path of paths) mkdirSync(dirname(join(folder, path)), { recursive: true });
        if (paths.length) must(await rsync(["--delete-missing-args"], `${folder}/`, remote, paths));
      }),
  };
}

/** Packs a site into one file. `staged` has a single folder, so that it unpacks tidily. */
export async function writeArchive(file: string, staged: string, paths: readonly string[]): Promise<void> {
  const { create } = await import("tar");
  const temporary = `${file}.partial`;
  mkdirSync(dirname(resolve(file)), { recursive: true });
  writeFileSync(temporary, "");
  const mtime = new Date(Number(process.env.SOURCE_DATE_EPOCH) * 1000 || Date.now());
  await create(
    { file: temporary, cwd: staged, gzip: true, portable: true, follow: true, mtime },
    paths.toSorted().map((path) => path.replace(/^@/, "./@")),
  );
  renameSync(temporary, file);
}
