import { join } from "node:path";
import { isWithin } from "../../../engine/source/searchPath.js";
import { isPage } from "../../document/fileNames.js";
import { nameWithin } from "../../document/paths.js";
import { didYouMean } from "../../document/suggestions.js";
import type { Book, Chapter } from "../../markdown/Book.js";
import type { Sources } from "../Sources.js";
import { pagesBelow } from "./pages.js";

/** Checks the entries of a table of contents that an author wrote. */
export class Contents {
  readonly links: NonNullable<Book["links"]> = [];
  private readonly listed = new Set<string>();

  constructor(
    private readonly folder: string,
    private readonly sources: Sources,
  ) {}

  /** macOS may list a name with its accents decomposed. */
  has(path: string): boolean {
    return this.listed.has(path.normalize());
  }

  /** Nothing for an entry that is no chapter. `within` has the labels above it, which a link to elsewhere needs. */
  entry(
    { url: written, ...chapter }: Omit<Chapter, "path"> & { url: string },
    within: readonly string[] = [],
  ): Chapter[] {
    const { folder, sources } = this;
    const { label, place } = chapter;
    // A chapter that is yet to be written keeps its place and number.
    if (!written) return [chapter];
    const url = written.replace(/(?<=\.md|\.markdown)#.*/is, "");
    if (/^[a-z][\w+.-]*:|^\/\//i.test(url) || !isPage(url)) {
      this.links.push({ label: [...within, label ?? written].join(": "), url: written, place });
      return [];
    }
    const path = join(folder, url);
    // The contents have each of a page's headings anyway.
    if (url !== written && this.has(path)) return [];
    if (!sources.has(path)) {
      const names = pagesBelow(folder, sources).map((one) => nameWithin(folder, one));
      sources.report("error", place, `cannot find the chapter "${url}"${didYouMean(url, names)}`);
    } else if (!isWithin(path, folder))
      sources.report("error", place, `leaving out "${url}", which is not in the folder of the book's pages`);
    else if (this.has(path))
      sources.report("warning", place, `leaving out this entry: "${url}" is listed already`);
    else {
      this.listed.add(path.normalize());
      return [{ ...chapter, path }];
    }
    return [];
  }
}
