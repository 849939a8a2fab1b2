import { basename } from "node:path";
import type { Reference } from "../builder/document/tree.js";
import { isMarkdown } from "../builder/project/findProject.js";
import type { Edition } from "../builder/project/Project.js";
import { type Disk, Sources } from "../builder/project/Sources.js";
import { declaredEncoding } from "../engine/source/edit.js";

/** An edition's files as they are written, with all that conditionals leave out: a node may exist for another reader. */
export class WrittenText {
  readonly files = new Map<string, string>();
  readonly encoding: string | undefined;
  /** Every file that it may include was found. */
  isComplete = true;

  constructor(edition: Edition, disk: Disk) {
    const sources = new Sources(disk, () => {});
    if (edition.generated || isMarkdown(edition)) {
      this.isComplete = false;
      return;
    }
    this.encoding = declaredEncoding(sources.read(edition.path).text);
    sources.encoding = this.encoding;
    this.files.set(edition.path, sources.read(edition.path).text);
    const generated = new Set([...disk.generated.keys()].map((path) => basename(path)));
    for (const [path, text] of this.files) {
      for (const [, name = ""] of text.matchAll(/^[ \t]*@include[ \t]+(.*?)\s*(?:@c\b.*)?$/gm)) {
        const file = sources.open(name, edition.folders, path);
        if (file) this.files.set(file.path, file.text);
        else this.isComplete &&= generated.has(basename(name));
      }
    }
  }

  /** Whether any line but those of these references matches. */
  has(pattern: RegExp, references: readonly Reference[]): boolean {
    return [...this.files].some(([path, text]) => {
      const own = references.map(({ position }) => position).filter(({ start }) => start.file === path);
      const isOwn = (line: number): boolean =>
        own.some(({ start, end }) => line >= start.line && line <= end.line);
      return text.split("\n").some((line, index) => pattern.test(line) && !isOwn(index + 1));
    });
  }
}
