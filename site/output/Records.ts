import { join } from "node:path";
import type { Folder } from "./Folder.js";
import { filesOf, type Manifest, manifestName, type Parts, parseVersioned, soundParts } from "./manifest.js";
import { anyContent, isOwnPath } from "./ownership.js";

/** Lists the files that the manifest does not know yet, so that those of a build that is killed are still Partbook's. */
const journalName = ".partbook-journal";

/** What an output folder says of itself: its manifest, and the journal of builds that have not finished. */
export class Records {
  parts: Parts = {};
  ledger = new Map<string, string[]>();
  private text: string | undefined;
  private journal = "";

  constructor(private readonly folder: Folder) {
    this.refresh();
  }

  /** Another process may have written here meanwhile. */
  refresh(): void {
    const [text, journal] = [this.folder.text(manifestName), this.folder.text(journalName)];
    if (text === this.text && journal === this.journal) return;
    [this.text, this.journal] = [text, journal];
    const manifest = parseVersioned<Manifest>(text, join(this.folder.name, manifestName));
    const digests = new Map(Object.entries(manifest?.digests ?? {}));
    this.parts = soundParts(manifest?.parts);
    this.ledger = new Map(filesOf(this.parts).map((path) => [path, [digests.get(path) ?? anyContent]]));
    for (const line of journal.split("\n").slice(0, -1)) {
      const [, path, own = anyContent] = /^(.*?)(?:\t([\da-f]{32}))?$/.exec(line) ?? [];
      if (isOwnPath(path)) this.allow(path, own);
    }
  }

  /** Called before the files are written. */
  announce(files: readonly (readonly [path: string, digest: string])[]): void {
    if (files.length === 0) return;
    // The slash spoils a line that a kill cut short.
    const lines = `/\n${files.map(([path, own]) => `${path}\t${own}\n`).join("")}`;
    this.folder.append(journalName, lines);
    this.journal += lines;
    for (const [path, own] of files) this.allow(path, own);
  }

  store(parts: Parts, digests: ReadonlyMap<string, string>): void {
    const sorted = <Value>(entries: Iterable<[string, Value]>): Record<string, Value> =>
      Object.fromEntries([...entries].sort(([a], [b]) => (a < b ? -1 : 1)));
    const manifest: Manifest = { version: 1, parts: sorted(Object.entries(parts)), digests: sorted(digests) };
    const text = `${JSON.stringify(manifest)}\n`;
    if (text !== this.text) this.folder.write(manifestName, text);
    this.folder.remove(journalName);
  }

  private allow(path: string, own: string): void {
    this.ledger.set(path, [...(this.ledger.get(path) ?? []), own]);
  }
}
