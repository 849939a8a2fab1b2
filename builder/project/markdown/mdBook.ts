/** mdBook: `book.toml`, and the helpers in double braces. */
import { dirname, resolve } from "node:path";
import type { Dialect, Line } from "../../markdown/Book.js";
import type { Data } from "../../markdown/Data.js";
import { factsOf } from "../../markdown/metadata.js";
import type { Sources } from "../Sources.js";
import { Includer } from "./includes.js";
import { indexIn } from "./pages.js";
import { summaryBook } from "./summary.js";
import type { Tool } from "./Tool.js";

const helper = /(\\)?\{\{\s*#(\w+)\s+([^{}\s][^{}]*)\}\}/g;
const anchorMark = /ANCHOR(?::\s*(?<start>[\w-]+)|_END:\s*(?<end>[\w-]+))/;
/** What these preprocessors do, Partbook does too. */
const covered = /^(?:links|index|admonish|alerts|callouts|katex|lilypond)$/;

/** `file:2`, `file:2:`, `file::10`, `file:2:10` and `file:name`. */
function chosen(lines: Line[], choice: string[], includer: Includer, { place }: Line): Line[] {
  const [from = "", to = from] = choice;
  if (/\D/.test(from)) return includer.part(lines, from, anchorMark, place);
  return lines.slice(Math.max(0, Number(from) - 1), to ? Number(to) : undefined);
}

function expand(lines: readonly Line[], includer: Includer, sources: Sources): Line[] {
  return lines.flatMap((line) => {
    const made: Line[] = [{ ...line, text: "" }];
    const append = ([first, ...rest]: readonly Line[]): void => {
      const last = made.pop() as Line;
      made.push(
        first ? { text: last.text + first.text, place: last.text.trim() ? last.place : first.place } : last,
      );
      for (const one of rest) made.push(one);
    };
    const write = (text: string): void => {
      if (text) append([{ ...line, text }]);
    };
    let end = 0;
    for (const { 0: whole, 1: backslash, 2: name = "", 3: given = "", index } of line.text.matchAll(helper)) {
      write(line.text.slice(end, index));
      end = index + whole.length;
      if (backslash || !/^(?:include|rustdoc_include|playground|title)$/.test(name))
        write(whole.replace(/^\\/, ""));
      // The title is that of the browser's window.
      else if (name !== "title") {
        const [file = "", ...choice] = (given.split(/\s/)[0] as string).split(":");
        const path = sources.find(file, [dirname(line.place.file)]);
        const own = includer.include(given.trim(), path, line.place, (all) =>
          expand(chosen(all, choice, includer, line), includer, sources),
        );
        append(
          name === "playground" ? [{ ...line, text: "```rust" }, ...own, { ...line, text: "```" }] : own,
        );
      }
    }
    write(line.text.slice(end));
    return made;
  });
}

/** A listing may have lines that are only there for it to compile. */
function withoutHiddenLines(prefixes: Data): Dialect["shownCode"] {
  return (code, language, words) => {
    const prefix =
      words.find((word) => word.startsWith("hidelines="))?.slice(10) ?? prefixes.get(language).text;
    const lines = code.split("\n");
    if (prefix) return lines.filter((line) => !line.trimStart().startsWith(prefix)).join("\n");
    if (language !== "rust") return code;
    return lines
      .flatMap((line) => (/^\s*#(?: |$)/.test(line) ? [] : line.replace(/^(\s*)##/, "$1#")))
      .join("\n");
  };
}

export const mdBook: Tool = {
  folders: (root, settings) => [resolve(root, settings.get("book").get("src").text ?? "src")],
  fits: () => true,

  read({ folder, settings, sources }) {
    for (const [name, { place }] of settings.get("preprocessor").entries)
      if (!covered.test(name))
        sources.report(
          "warning",
          place,
          `the preprocessor "${name}" is not run, so its markup stays as it is written`,
        );
    const html = settings.get("output").get("html");
    const dialect: Dialect = {
      expand: (lines) => expand(lines, new Includer(sources), sources),
      shownCode: withoutHiddenLines(html.get("code").get("hidelines")),
      formulaDelimiters: html.get("mathjax-support").isTrue
        ? [
            ["\\\\(", "\\\\)"],
            ["\\\\[", "\\\\]"],
          ]
        : [],
    };
    const facts = factsOf(settings.get("book"), sources.report);
    // To mdBook a README is a chapter like any other, but it can give a book the title that it lacks.
    const front = facts.title ? undefined : indexIn(folder, sources);
    return { ...summaryBook(folder, sources, front), ...facts, dialect };
  },
};
