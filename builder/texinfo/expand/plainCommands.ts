/** Plain TeX's commands work outside `@tex` too, with `@` for the backslash: `@medskip`, `@hskip 1in`, `@hbox{...}`. */
import type { Place } from "../../document/tree.js";
import { textCommands } from "../tex/textCommands.js";
import type { Context, Macro } from "./context.js";
import { compileMacro } from "./macros.js";

const length = String.raw`[-+]?(?:[\d.]+ ?(?:true ?)?(?:fil+|[a-z]{2})|[\d.]*@[a-z]+)`;
const glue = new RegExp(String.raw`[ \t]*${length}(?: *plus *${length})?(?: *minus *${length})?`, "y");

const lineBoxes = new Map([
  ["hbox", "@w{\\text\\}"],
  ["centerline", "\n@center \\text\\\n"],
  ["leftline", "\n@flushleft\n\\text\\\n@end flushleft\n"],
  ["rightline", "\n@flushright\n\\text\\\n@end flushright\n"],
]);

/** The macro that does its work, if it has a plain meaning. A length after it is read and passed over. */
export function plainCommand({ input, report }: Context, name: string, start: Place): Macro | undefined {
  const known = /^[a-z]{2,}$/.test(name) ? textCommands.get(name) : undefined;
  if (known?.kind === "text" || (known?.kind === "glue" && input.match(glue)))
    return compileMacro(known.texinfo, []);
  if (name === "input") {
    const file = input.match(/[ \t]*(\S*)/y)?.[1];
    report("warning", start, `no TeX runs, so the PDF is made without "${file}"`);
    return compileMacro("", []);
  }
  const hasArgument = input.peek() === "{";
  if (known?.kind === "font" && !hasArgument) {
    report("warning", start, `the PDF keeps its font after @${name}; write @${known.style ?? "r"}{...}`);
    return compileMacro("", []);
  }
  const style =
    known?.kind === "font" ? (known.style ?? "r") : known?.kind === "box" && (known.style ?? "asis");
  const body = style ? `@${style}{\\text\\}` : lineBoxes.get(name);
  return body && hasArgument ? compileMacro(body, ["text"]) : undefined;
}
