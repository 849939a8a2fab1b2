import { parseLength, pointsPerMillimetre } from "../../../engine/options.js";
import type { Block, ContainerName, NodeStart } from "../../document/tree.js";
import { besideLabel, plainText } from "../../document/visit.js";
import type { Token } from "../expand/tokens.js";
import { endLine, lineArgument, lineText, skipLine, textNode, trimPhrase } from "./arguments.js";
import { caption, listOfFloats } from "./floats.js";
import type { State } from "./State.js";
import { translationOf } from "./translationOf.js";
import { typeset } from "./typography.js";

type Handler = (state: State, command: Token) => Block[] | undefined;

const pointsPerLine = 12;

function marker(type: "pageBreak" | "contents"): Handler {
  return (state, command) => {
    endLine(state);
    return [{ type, position: state.spanFrom(command) }];
  };
}

function oneLine(name: ContainerName): Handler {
  return (state, command) => {
    const children = lineArgument(state);
    const position = state.spanFrom(command);
    return [{ type: "container", name, children: [{ type: "paragraph", children, position }], position }];
  };
}

/** A handler for a command that only changes the state, given its line as typed. */
function setting(change: (state: State, line: string, command: Token) => unknown): Handler {
  return (state, command) => void change(state, lineText(state), command);
}

function defineIndex(isCode: boolean): Handler {
  return setting((state, name, command) => {
    state.forget(`${name}index`);
    if (/^\w+$/.test(name)) state.settings.indices.set(name, { isCode, target: name });
    else state.report("error", command.start, `@${command.value} needs the name of an index`);
  });
}

function mergeIndex(isCode: boolean): Handler {
  return setting(({ settings: { indices }, report }, line, command) => {
    const [from = "", to = ""] = line.split(" ");
    const [source, target] = [indices.get(from), indices.get(to)?.target];
    if (!source || !target)
      return report("error", command.start, `there is no index "${source ? to : from}"`);
    source.isCode = isCode;
    for (const index of indices.values()) if (index.target === from) index.target = target;
  });
}

const node: Handler = (state, command) => {
  const name = trimPhrase(
    state.within({ code: true, oneLine: true }, () => state.phrase({ until: "line", comma: true })),
  );
  const pointers: string[] = [];
  while (state.accept("comma"))
    pointers.push(
      plainText(
        state.within({ code: true, oneLine: true }, () => state.phrase({ until: "line", comma: true })),
      ),
    );
  skipLine(state);
  if (name.length === 0) return void state.report("error", command.start, "@node needs a name");
  const start: NodeStart = {
    type: "node",
    name: plainText(name),
    children: typeset(name),
    position: state.spanFrom(command),
  };
  if (pointers.some(Boolean)) start.pointers = pointers;
  state.lastStart = start;
  state.lastNode = start;
  state.lastHeading = undefined;
  const beside = besideLabel(name);
  for (const { type, position } of beside)
    if (type === "footnote")
      state.report("warning", position.start, "leaving out this footnote in a node's name");
  return [start, ...beside.filter((one) => one.type === "anchor")];
};

export const lineCommands: Record<string, Handler> = {
  node,
  page: marker("pageBreak"),
  contents: marker("contents"),
  shortcontents: marker("contents"),
  summarycontents: marker("contents"),
  insertcopying(state, command) {
    endLine(state);
    return [{ type: "insertCopying", children: [], position: state.spanFrom(command) }];
  },
  maketitle: setting(({ settings }) => Object.assign(settings, { makesTitle: true })),
  center: oneLine("center"),
  author: oneLine("author"),
  title: oneLine("title"),
  subtitle: oneLine("subtitle"),
  defindex: defineIndex(false),
  defcodeindex: defineIndex(true),
  synindex: mergeIndex(false),
  syncodeindex: mergeIndex(true),
  raisesections: setting((state) => state.levelShift--),
  lowersections: setting((state) => state.levelShift++),
  xrefautomaticsectiontitle: setting(({ settings }, line) =>
    Object.assign(settings, { refersByName: line === "off" }),
  ),
  dircategory(state) {
    state.settings.directory = [...(state.settings.directory ?? []), plainText(lineArgument(state))];
    return undefined;
  },
  paragraphindent: setting(({ settings }, line) => {
    settings.paragraphIndent = /^\d{1,2}$/.test(line) ? Number(line) : 0;
  }),
  firstparagraphindent: setting(({ settings }, line) => {
    settings.indentsFirstParagraph = line === "insert";
  }),
  footnotestyle: setting(({ settings }, line) => {
    settings.hasFootnoteNodes = line === "separate";
  }),
  deftypefnnewline: setting(({ settings }, line) =>
    Object.assign(settings, { putsTypesApart: line === "on" }),
  ),
  clickstyle: setting(({ settings }, click) => Object.assign(settings, { click })),
  documentlanguage: setting(({ settings }, line) => (settings.language ??= line)),
  translationof: setting(translationOf),
  untranslated: setting(({ lastStart }) => lastStart && Object.assign(lastStart, { untranslated: true })),
  xrefname(state, command) {
    const title = lineArgument(state);
    if (state.lastNode && state.lastNode === state.lastStart) state.lastNode.title = title;
    else state.report("warning", command.start, "leaving out this @xrefname, which does not follow a @node");
    return undefined;
  },
  nodedescription: (state) => void Object.assign(state.lastNode ?? {}, { description: lineArgument(state) }),
  settitle: (state) => void Object.assign(state.settings, { title: lineArgument(state) }),
  shorttitlepage: (state, command) =>
    void state.settings.titlePage.push(...(oneLine("title")(state, command) ?? [])),
  caption,
  shortcaption: caption,
  listoffloats: listOfFloats,

  pagesizes: setting(({ settings }, line) => {
    const lineWidth = parseLength(line.split(",")[1] ?? "");
    if (lineWidth && lineWidth > 0) settings.paper = { ...settings.paper, lineWidth };
  }),

  // Its unit is a character of the code font, about half an em of 11 points.
  exampleindent: setting(({ settings }, line) => {
    if (/^\d{1,2}$/.test(line))
      settings.paper = { ...settings.paper, exampleIndent: (Number(line) * 5.75) / pointsPerMillimetre };
  }),

  printindex(state, command) {
    const index = lineText(state);
    if (!state.settings.indices.has(index))
      return void state.report("error", command.start, `there is no index "${index}"`);
    return [{ type: "printIndex", index, position: state.spanFrom(command) }];
  },

  exdent(state, command) {
    const { preformatted } = state.mode;
    const children = lineArgument(state, { code: false });
    if (preformatted) children.push(textNode("\n", command));
    return [{ type: "paragraph", children, preformatted, position: state.spanFrom(command) }];
  },

  sp: (state, command) => [
    {
      type: "space",
      points: Math.abs(Number.parseFloat(lineText(state)) || 1) * pointsPerLine,
      position: state.spanFrom(command),
    },
  ],

  vskip(state, command) {
    const glue = lineText(state);
    const points = /fil/.test(glue)
      ? Infinity
      : (parseLength(glue.split(" ")[0] ?? "") ?? 0) * pointsPerMillimetre;
    return [{ type: "space", points, position: state.spanFrom(command) }];
  },
};
