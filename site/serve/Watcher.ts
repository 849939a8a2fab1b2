import { statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { type FSWatcher, watch } from "chokidar";
import { isFolder } from "../../builder/project/findProject.js";
import type { Disk } from "../../builder/project/Sources.js";
import { followLinks } from "../output/links.js";

/** Editors' own files come and go beside those that are saved. */
const editorFile = /^[.#]|~$|\.(?:sw\w|tmp)$|^\d+$/;

function existingFolder(path: string): string {
  return isFolder(path) || dirname(path) === path ? path : existingFolder(dirname(path));
}

/**
 * Watches the folders of all that a build read or looked for. A watch on the file itself would miss a new
 * file, and would be lost when an editor or git replaces it.
 */
export class Watcher {
  private readonly files = new Set<string>();
  /** Folders in which any new or deleted name matters. */
  private readonly listed = new Set<string>();
  private readonly ancestors = new Set<string>();
  private readonly watches = new Map<string, { watcher: FSWatcher; identity: string }>();

  constructor(
    private readonly out: string,
    private readonly onChange: () => void,
  ) {}

  /** Adds what a build has seen. A change from before the watch began counts too. */
  async follow(disk: Disk): Promise<void> {
    const known = new Map<string, boolean>();
    for (const given of disk.paths) {
      const { real, links } = followLinks(given, known);
      // An edit shows where a link leads, and a link that is set anew shows where it stands.
      for (const link of links) this.add(link, this.files);
      for (const path of [resolve(given), real])
        this.add(path, given.endsWith("/") ? this.listed : this.files);
    }
    const folders = new Set(
      [...new Set([...this.listed, ...[...this.files].map(dirname)])].map(existingFolder),
    );
    const started = await Promise.all([...folders].map((folder) => this.watch(folder)));
    if (started.includes(true) && !disk.isCurrent) this.onChange();
  }

  private add(path: string, paths: Set<string>): void {
    paths.add(path);
    for (let folder = dirname(path); !this.ancestors.has(folder); folder = dirname(folder))
      this.ancestors.add(folder);
  }

  private matters(path: string): boolean {
    if (path === this.out) return false;
    return (
      this.files.has(path) ||
      this.ancestors.has(path) ||
      this.listed.has(path) ||
      (this.listed.has(dirname(path)) && !editorFile.test(basename(path)))
    );
  }

  /** A branch switch may put another folder in the place of the one being watched. */
  private async watch(folder: string): Promise<boolean> {
    const status = statSync(folder, { throwIfNoEntry: false });
    const identity = `${status?.ino} ${status?.birthtimeMs}`;
    const known = this.watches.get(folder);
    if (known?.identity === identity) return false;
    await known?.watcher.close();
    // The system's own events come at once and name every file; chokidar's wait for an editor's next step.
    const watcher = watch(folder, { depth: 0, ignoreInitial: true, ignored: (path) => path !== folder });
    this.watches.set(folder, { watcher, identity });
    watcher.on("raw", (_event, name) => {
      if (!name || name === basename(folder) || this.matters(join(folder, name))) this.onChange();
    });
    await new Promise<void>((ready) => watcher.on("ready", ready).on("error", () => ready()));
    return true;
  }
}
