/** Uses only the flags of rsync 2.6.9, which macOS has long shipped, and needs no shell at the other end. */
import {
  chmodSync,
  constants,
  copyFileSync,
  linkSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
} from "node:fs";
import { dirname, join, posix, relative, sep } from "node:path";
import { SetupError } from "../../engine/errors.js";
import { type Run, runProgram } from "../../engine/programs.js";
import { isFile } from "../../engine/source/searchPath.js";
import { folded, foldersAbove, type Kind } from "../output/ownership.js";
import type { Target } from "./Target.js";

const kinds: Record<string, Kind> = { "-": "file", d: "folder", l: "link" };

/** A drive's letter would be read as a host. */
export function localName(folder: string): string {
  const way = relative(".", folder).replaceAll(sep, "/");
  return process.platform === "win32" ? `./${way}/` : `${folder}/`;
}

function escaped(path: string): string {
  return path.replace(/[*?[\\]/g, "\\$&");
}

/** Backslashes are escapes only in a pattern that has wildcards. */
function pattern(path: string): string {
  return /[*?[]/.test(path) ? escaped(path) : path;
}

function folderPatterns(paths: readonly string[]): string[] {
  return [...new Set(paths.flatMap(foldersAbove))].map((folder) => `/${pattern(folder)}/`);
}

/** Includes these of the files `found`. Rsync tries each pattern on each name, so a whole folder gets just one. */
function filePatterns(paths: readonly string[], found: ReadonlyMap<string, Kind>): string[] {
  const folderOf = (path: string): string => path.slice(0, path.lastIndexOf("/") + 1);
  const wanted = new Set(paths);
  const others = [...found].filter(([path, kind]) => kind !== "folder" && !wanted.has(path));
  const mixed = new Set(others.map(([path]) => folderOf(path)));
  const patterns = paths.map((path) =>
    mixed.has(folderOf(path)) ? `/${pattern(path)}` : `/${escaped(folderOf(path))}*`,
  );
  return [...folderPatterns(paths), "- */", ...new Set(patterns)];
}

/** Reads the lines of `--list-only`, in which a byte that cannot be shown is `\#` and its octal value. */
function readListing(output: Buffer): Map<string, Kind> {
  const lines = output.toString("latin1").matchAll(/^([-a-z])[-\w]{9}\S* +\S+ [\d/]{10} [\d:]{8} (.*)$/gm);
  return new Map(
    [...lines].map(([, type = "", shown = ""]) => {
      const name = (type === "l" ? shown.replace(/ -> .*/, "") : shown).replace(
        /\\#([0-7]{3})/g,
        (_, octal) => String.fromCharCode(Number.parseInt(octal, 8)),
      );
      return [Buffer.from(name, "latin1").toString(), kinds[type] ?? "device"];
    }),
  );
}

/** Groups in which no two names differ only by case, so that each fits on any disk. */
function distinctGroups(paths: readonly string[]): string[][] {
  const groups: Map<string, string>[] = [];
  for (const path of paths) {
    const group = groups.find((one) => !one.has(folded(path)));
    if (group) group.set(folded(path), path);
    else groups.push(new Map([[folded(path), path]]));
  }
  return groups.map((group) => [...group.values()]);
}

/** Rsync gives new files the permissions of these, and a web server must be able to read them whatever our umask. */
function makeFolders(root: string, paths: readonly string[]): void {
  for (const folder of new Set(["", ...paths.flatMap(foldersAbove)])) {
    mkdirSync(join(root, folder), { recursive: true });
    chmodSync(join(root, folder), 0o755);
  }
}

/** Rsync replaces a file and never writes into it, so a hard link is as good as a copy. */
function seed(from: string, to: string): void {
  mkdirSync(dirname(to), { recursive: true });
  try {
    linkSync(from, to);
  } catch {
    copyFileSync(from, to, constants.COPYFILE_FICLONE);
  }
}

/** `remote` is the folder as rsync takes it, ready for a path to follow. */
export function rsyncTarget(name: string, remote: string, scratch: string): Target {
  let isMissing = false;
  const attempt = (flags: readonly string[], places: string[], list: readonly string[] = []): Promise<Run> =>
    runProgram("rsync", [...flags, "--", ...places], {
      seconds: 86_400,
      input: list.map((line) => `${line}\0`).join(""),
    });
  const must = ({ failure, log }: Run): void => {
    const cause = log.split("\n").find((line) => line.trim() && !/^warning:/i.test(line));
    if (failure)
      throw new SetupError(`cannot publish to ${name}: rsync ${failure}${cause ? `: ${cause.trim()}` : ""}`);
  };

  /** Enters only the folders above the paths, and those named like one of the files: the rest is none of our business. */
  async function list(paths: readonly string[]): Promise<Map<string, Kind>> {
    const endings = paths.map((path) =>
      posix.extname(path) ? `*${escaped(posix.extname(path))}/` : `/${pattern(path)}/`,
    );
    const flags = ["--list-only", "--recursive", "--from0", "--include-from=-", "--exclude=*/"];
    const run = await attempt(flags, [remote], [...folderPatterns(paths), ...new Set(endings)]);
    const found = readListing(run.output);
    isMissing =
      found.size === 0 && /^(?:open)?rsync.*(?:change_dir|chdir|stat)\b.*No such file/m.test(run.log);
    if (!isMissing) must(run);
    if (!isMissing && found.get(".") !== "folder")
      throw new SetupError(`cannot publish to ${name}: rsync lists no folder there`);
    return found;
  }

  return {
    name,
    async survey(paths, likely) {
      const found = await list(paths);
      const copies = new Map<string, string>();
      for (const group of distinctGroups([...new Set(paths)].filter((path) => found.get(path) === "file"))) {
        const mirror = mkdtempSync(join(scratch, "mirror"));
        for (const path of group) {
          const twin = likely?.(path);
          if (twin && isFile(twin)) seed(twin, join(mirror, path));
          copies.set(path, join(mirror, path));
        }
        // Not --files-from, with which a daemon may not find the files of a folder within its module.
        const flags = [
          "--recursive",
          "--checksum",
          "--compress",
          "--from0",
          "--include-from=-",
          "--exclude=*",
        ];
        must(await attempt(flags, [remote, localName(mirror)], filePatterns(group, found)));
      }
      return {
        name,
        ignoresCase: false,
        kindOf: (path) => found.get(path),
        read: (path) => readFileSync(copies.get(path) as string),
      };
    },

    async send(files) {
      for (const group of distinctGroups([...files.keys()])) {
        const parcel = mkdtempSync(join(scratch, "parcel"));
        makeFolders(parcel, group);
        for (const path of group) {
          copyFileSync(files.get(path) as string, join(parcel, path), constants.COPYFILE_FICLONE);
          chmodSync(join(parcel, path), 0o644);
        }
        const flags = ["--recursive", "--ignore-times", "--compress"];
        const run = await attempt(flags, [localName(parcel), remote]);
        // Every rsync makes the destination's last folder; only a newer one makes those above it.
        const needsFolders = isMissing && run.failure && /mkdir.*No such file/.test(run.log);
        const retry = needsFolders ? await attempt([...flags, "--mkpath"], [localName(parcel), remote]) : run;
        must(retry.failure ? run : retry);
        isMissing = false;
        rmSync(parcel, { recursive: true });
      }
    },

    // What the patterns include and the source lacks is deleted.
    async remove(paths) {
      if (paths.length === 0) return;
      const empty = mkdtempSync(join(scratch, "empty"));
      makeFolders(empty, paths);
      const flags = [
        "--recursive",
        "--delete",
        `--max-delete=${paths.length}`,
        "--from0",
        "--include-from=-",
        "--exclude=*",
      ];
      const patterns = [...folderPatterns(paths), ...paths.map((path) => `/${pattern(path)}`)];
      must(await attempt(flags, [localName(empty), remote], patterns));
    },
  };
}
