/** The includes of `pymdownx.snippets`: `--8<-- "file"`, or names between two lines of `--8<--`. */
import { resolve } from "node:path";
import type { Dialect, Line } from "../../markdown/Book.js";
import type { Data } from "../../markdown/Data.js";
import type { Sources } from "../Sources.js";
import { Includer } from "./includes.js";

const scissors = /^([>\s]*)(;*)-+8<-+(?:\s+(["'])(.+)\3)?\s*$/;
const sectionMark = /-+8<-+\s+\[\s*(?:start\s*:\s*(?<start>[\w-]+)|end\s*:\s*(?<end>[\w-]+))\s*\]/;

/** `file:name`, or ranges such as `file:4:6,9:`. A negative number counts from the end. */
function chosen(lines: Line[], choice: string, includer: Includer, { place }: Line): Line[] {
  if (/^[A-Za-z]/.test(choice)) return includer.part(lines, choice, sectionMark, place);
  return choice.split(",").flatMap((range) => {
    const [from = 0, to] = range.split(":").map(Number);
    return lines.slice(from > 0 ? from - 1 : from, to || undefined);
  });
}

export function snippets(root: string, settings: Data, sources: Sources): Dialect["expand"] {
  const given = settings.get("base_path").items.flatMap(({ text }) => text ?? []);
  // `!relative $config_dir` is the root too.
  const bases = (given.length ? given : ["."]).map((path) => resolve(root, path.replace("$config_dir", ".")));

  const include = (written: string, line: Line, indent: string, includer: Includer): Line[] => {
    if (!written || written.startsWith(";")) return [{ ...line, text: indent }];
    if (/^https?:/.test(written)) {
      sources.report("warning", line.place, "leaving out this snippet, which is no file of the project");
      return [];
    }
    const [, name = "", choice = ""] = /^([^:]*):?(.*)$/.exec(written) ?? [];
    return includer
      .include(written, sources.find(name, bases), line.place, (all) =>
        expand(chosen(all, choice, includer, line), includer),
      )
      .map((one) => ({ ...one, text: indent + one.text }));
  };

  const expand = (lines: readonly Line[], includer: Includer): Line[] => {
    let isInList = false;
    return lines.flatMap((line) => {
      const [whole, indent = "", escapes, , name] = scissors.exec(line.text) ?? [];
      if (escapes || /;-+8<-+\s+\[/.test(line.text))
        return { ...line, text: line.text.replace(/;(?=-+8<)/, "") };
      if (name) return include(name, line, indent, includer);
      if (whole) isInList = !isInList;
      if (whole || sectionMark.test(line.text)) return [];
      return isInList ? include(line.text.trim(), line, /^\s*/.exec(line.text)?.[0] ?? "", includer) : line;
    });
  };

  return (lines) => {
    const includer = new Includer(sources);
    const appended = settings.get("auto_append").items.flatMap(({ text = "", place }) => {
      const blank = { text: "", place };
      return [blank, ...include(text, blank, "", includer)];
    });
    return [...expand(lines, includer), ...appended];
  };
}
