import type { Place } from "../../document/tree.js";
import type { SourceFile } from "../options.js";
import { texParameters } from "../tex/assignments.js";
import { conditionals } from "./conditionals.js";
import type { Context, Directive } from "./context.js";
import { defineMacro } from "./macros.js";
import { music } from "./music.js";
import { FileSource, fixedSource } from "./sources.js";

function flagValue({ flags, settings, report }: Context, flag: string, start: Place): string {
  settings.flagsRead.add(flag);
  const value = flags.get(flag);
  if (value === undefined) report("warning", start, `@value{${flag}} is not set`);
  return value ?? `[no value for ${flag}]`;
}

function includedFile(context: Context, command: string, start: Place): SourceFile | undefined {
  const expanded = context.takeExpanded(/[^@\n]+|@[@{}]/y);
  const name = (expanded + context.takeLine()).trim().replace(/@([@{}])/g, "$1");
  const file = name ? context.options.files.include(name, start.file) : undefined;
  if (!file)
    context.report(
      "error",
      start,
      name ? `cannot find the file "${name}" to include` : `@${command} needs a file name`,
    );
  if (!file || !("failure" in file)) return file;
  context.report("warning", start, `leaving out "${name}", which must be generated: ${file.failure}`);
  return undefined;
}

/** Makes a directive of a command that takes its line and gives no token. */
function lineDirective(
  pattern: RegExp,
  usage: string,
  act: (context: Context, ...words: string[]) => void,
): Directive {
  return (context, name, start) => {
    const match = pattern.exec(context.takeLine());
    if (match) act(context, ...match.slice(1));
    else context.report("error", start, `expected @${name} ${usage}`);
    return undefined;
  };
}

const verbArgument = /\{([\s\S])([\s\S]*?)\1\}/y;

const comment: Directive = (context, _name, start) => {
  const version = /^\\version\s*"(\d+\.\d+\.\d+)"/.exec(context.takeLine())?.[1];
  if (version) context.musicVersions.set(start.file, version);
  return undefined;
};

const texParameter: Directive = (context, name, start) => {
  if (context.options.format !== "tex") return { kind: "command", value: name, start, end: start };
  context.takeLine();
  return undefined;
};

const table: Record<string, Directive> = {
  ...conditionals,
  ...Object.fromEntries(
    [...texParameters, "global", "let", "urlcolor", "linkcolor"].map((name) => [name, texParameter]),
  ),
  c: comment,
  comment,
  macro: defineMacro,
  rmacro: defineMacro,
  linemacro: defineMacro,
  lilypond: music,
  lilypondfile: music,
  musicxmlfile: music,
  mudela: music,
  mudelafile: music,
  unmacro: lineDirective(/^(\S+)/, "NAME", ({ macros }, name) => macros.delete(name)),
  alias: lineDirective(/^([\w-]+)\s*=\s*([\w-]+)$/, "NEW = EXISTING", ({ aliases }, name, existing) =>
    aliases.set(name, aliases.get(existing) ?? existing),
  ),
  definfoenclose: lineDirective(
    /^([\w-]+)\s*,\s*([^,]*),\s*(.*)$/,
    "NAME, BEFORE, AFTER",
    ({ macros, aliases }, name, before = "", after = "") => {
      aliases.delete(name);
      macros.set(name, { arity: 1, body: [before, { parameter: 0, onOneLine: false }, after] });
    },
  ),
  set: lineDirective(/^(\S+)\s*(.*)$/, "NAME VALUE", ({ flags }, name, value) => flags.set(name, value)),
  clear: lineDirective(/^(\S+)/, "NAME", ({ flags }, name) => flags.delete(name)),

  value(context, _name, start) {
    context.input.reachesBrace();
    const flag = context.input.match(/\{([^{}\s]+)\}/y)?.[1];
    if (flag === undefined) context.report("error", start, "expected @value{NAME}");
    else context.input.push(fixedSource(flagValue(context, flag, start), start), start, `@value{${flag}}`);
    return undefined;
  },

  include(context, name, start) {
    // Asked first: reading the line may use up the file that holds it.
    const isOwnFile = (path: string): boolean => path === start.file || context.input.isReading(path);
    const file = includedFile(context, name, start);
    if (!file) return undefined;
    const text = file.text.endsWith("\n") ? file.text : `${file.text}\n`;
    if (isOwnFile(file.path)) context.report("error", start, `"${file.path}" includes itself`);
    else context.input.push(new FileSource(file.path, text), start, "@include", { path: file.path });
    return undefined;
  },

  verbatiminclude(context, name, start) {
    const file = includedFile(context, name, start);
    return file && { kind: "verbatim", value: file.text, start, end: start };
  },

  verbatim({ input, report }, name, start) {
    const rest = input
      .restOfLine()
      .text.replace(/@c(?:omment)?\b.*/, "")
      .trim();
    const [, stray = rest, end] = /^(.*?)\s*(@end\s+verbatim)$/.exec(rest) ?? [];
    if (stray)
      report("warning", start, `leaving out "${stray}": the text of @verbatim starts on the next line`);
    input.skipLineBreak();
    if (end) return undefined;
    return { kind: "verbatim", value: input.linesUntilEnd(name, start), start, end: start };
  },

  verb({ input, report }, name, start) {
    if (!input.reachesBrace()) return { kind: "command", value: name, start, end: start };
    const value = input.scan(({ text }, from) => {
      verbArgument.lastIndex = from;
      const match = verbArgument.exec(text);
      return match ? { value: match[2], end: verbArgument.lastIndex } : undefined;
    })?.value;
    if (value !== undefined) return { kind: "verb", value, start, end: input.place };
    report("error", start, "expected @verb{|TEXT|}, with the same character on both sides");
    return undefined;
  },

  lilypondversion({ input, options }, _name, start) {
    input.match(/[ \t]*\{\}/y);
    return { kind: "text", value: options.lilypondVersion?.() ?? "", start, end: start };
  },

  end(context, _name, start) {
    const written = context.input.match(/[ \t]*([\w-]*)/y)?.[1] ?? "";
    const value = context.isCommand(written) ? written : written + context.takeExpanded(/[\w-]+/y);
    const open = context.conditionals.findLastIndex(({ name }) => name === value);
    if (open >= 0) {
      context.endLine();
      context.conditionals.splice(open, 1);
      return undefined;
    }
    return { kind: "end", value, start, end: start };
  },

  bye: ({ input }) => void input.stop(),
};

/** The commands that shape the input itself, and that the parser never sees. */
export const directives: ReadonlyMap<string, Directive> = new Map(Object.entries(table));
