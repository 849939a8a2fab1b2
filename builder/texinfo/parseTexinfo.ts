import type { VFile } from "vfile";
import { diagnostic, type Report, startOf } from "../document/diagnostics.js";
import type { Root } from "../document/tree.js";
import { letterPaper, standardIndices } from "./commands.js";
import { Expander } from "./expand/Expander.js";
import type { TexinfoOptions } from "./options.js";
import { blocks } from "./parse/blocks.js";
import { phrase } from "./parse/phrases.js";
import { Recaller } from "./parse/Recaller.js";
import { State } from "./parse/State.js";
import { makeTitlePage } from "./parse/titlePage.js";

/** Never throws: faults become messages on the file. */
export function parseTexinfo(text: string, file: VFile, options: TexinfoOptions): Root {
  const path = file.path ?? "";
  const record: Report = (severity, place, message) =>
    file.messages.push(diagnostic(severity, place, message));
  const recaller = options.memory && new Recaller(options.memory, options, record);
  const report = recaller?.report ?? record;
  const data: Root["data"] = {
    language: options.language,
    paper: letterPaper,
    copying: [],
    titlePage: [],
    indices: new Map(
      Object.entries(standardIndices).map(([name, isCode]) => [name, { isCode, target: name }]),
    ),
    flagsRead: new Set(),
  };
  const state = new State(
    new Expander({ path, text }, recaller?.options ?? options, data, report),
    { phrase, blocks },
    recaller,
    data,
    report,
  );
  const children = state.blocks();
  const position = { start: startOf(path), end: state.peek().start };
  makeTitlePage(data, position);
  return { type: "root", children, data, position };
}
