/** What the tools' ways to include a file have in common. */
import type { Place } from "../../document/tree.js";
import { type Line, linesOf } from "../../markdown/Book.js";
import type { Sources } from "../Sources.js";

/** On one page. Files that each include the next twice would fill any memory. */
const mostIncludes = 2000;

/** Reads the files that one page includes. */
export class Includer {
  private readonly open: string[] = [];
  private count = 0;

  constructor(private readonly sources: Sources) {}

  /** The lines that `use` makes of a file's. `path` is undefined if there is no file that `written` could mean. */
  include(written: string, path: string | undefined, place: Place, use: (lines: Line[]) => Line[]): Line[] {
    const fail = (cause: string): Line[] => {
      this.sources.report("error", place, `cannot include "${written}": ${cause}`);
      return [];
    };
    if (path === undefined) return fail("there is no such file");
    const key = `${place.file}:${place.line}:${written}`;
    if (this.open.includes(key)) return fail("it includes itself");
    if (++this.count > mostIncludes)
      return this.count === mostIncludes + 1 ? fail(`this page has more than ${mostIncludes} includes`) : [];
    const { text } = this.sources.read(path);
    this.open.push(key);
    const lines = use(linesOf({ path, text: text.replace(/\n$/, "") }));
    this.open.pop();
    return lines;
  }

  /** The lines between those that `marks` finds to start and end the part `name`. Other parts' marks are left out. */
  part(lines: readonly Line[], name: string, marks: RegExp, place: Place): Line[] {
    const found = lines.map(({ text }) => marks.exec(text)?.groups);
    const from = found.findIndex((mark) => mark?.start === name);
    if (from < 0) {
      this.sources.report("error", place, `the included file has no part "${name}"`);
      return [];
    }
    const to = found.findIndex((mark, index) => index > from && mark?.end === name);
    return lines.filter((_, index) => index > from && (to < 0 || index < to) && !found[index]);
  }
}
