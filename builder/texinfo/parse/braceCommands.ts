import type { Anchor, Inline } from "../../document/tree.js";
import { asLabel, plainText } from "../../document/visit.js";
import type { Token } from "../expand/tokens.js";
import { braceArgument, braceArguments, braceBlocks, textNode } from "./arguments.js";
import { inlineHtml } from "./rawHtml.js";
import { link, reference } from "./references.js";
import type { State } from "./State.js";

type Handler = (state: State, command: Token) => Inline[];

function typedArgument(state: State, command: Token): string {
  return plainText(braceArgument(state, command, { code: true }));
}

function anchor(state: State, command: Token, name: string): Anchor[] {
  if (!name) state.report("error", command.start, `@${command.value} needs a name`);
  return name ? [{ type: "anchor", name, position: state.spanFrom(command) }] : [];
}

const abbreviation: Handler = (state, command) => {
  const [short = [], meaning] = braceArguments(state, command, [false, false]);
  return meaning?.length ? [...short, textNode(" (", command), ...meaning, textNode(")", command)] : short;
};

function sideNote(side: "left" | "right"): Handler {
  return (state, command) => {
    const children = braceArgument(state, command);
    return [{ type: "marginNote", even: side, odd: side, children, position: state.spanFrom(command) }];
  };
}

/** It stands in the outer margin, and may have another text for right-hand pages. */
const marginNote: Handler = (state, command) => {
  const [left = [], right = []] = braceArguments(state, command, [false, false]);
  const note = { type: "marginNote", position: state.spanFrom(command) } as const;
  if (right.length === 0) return [{ ...note, even: "left", odd: "right", children: left }];
  return [
    { ...note, even: "left", children: left },
    { ...note, odd: "right", children: right },
  ];
};

const nothing: Handler = (state) => {
  state.skipSpace();
  state.accept("newline");
  return [];
};

const outsideIndexEntry: Handler = (state, command) => {
  // A macro may give an entry a sort key that holds the author's own.
  if (!state.mode.indexEntry)
    state.report("warning", command.start, `@${command.value} has no meaning outside an index entry`);
  if (command.value !== "subentry") braceArgument(state, command);
  return [];
};

function today(): Date {
  const epoch = Number(process.env.SOURCE_DATE_EPOCH);
  return epoch >= 0 ? new Date(epoch * 1000) : new Date();
}

export const braceCommands: Record<string, Handler> = {
  ref: reference,
  xref: reference,
  pxref: reference,
  link: reference,
  inforef: reference,
  uref: link,
  url: link,
  email: link,
  abbr: abbreviation,
  acronym: abbreviation,
  inlineraw: inlineHtml,
  // The expander leaves these only if they lack their braces, which is right after `@table` and `@itemize`.
  verb: braceArgument,
  inlinefmt: braceArgument,
  inlinefmtifelse: braceArgument,
  inlineifset: braceArgument,
  inlineifclear: braceArgument,
  inmargin: marginNote,
  inleftmargin: sideNote("left"),
  inrightmargin: sideNote("right"),
  noindent: nothing,
  indent: nothing,
  refill: () => [],
  sortas: outsideIndexEntry,
  seeentry: outsideIndexEntry,
  seealso: outsideIndexEntry,
  subentry: outsideIndexEntry,

  "*": (state, command) => [{ type: "break", position: state.spanFrom(command) }],
  dmn: (state, command) => [textNode("\u202f", command), ...braceArgument(state, command)],
  footnote: (state, command) => [
    { type: "footnote", children: braceBlocks(state, command), position: state.spanFrom(command) },
  ],
  dotless: (state, command) => [
    textNode(typedArgument(state, command).replace("i", "ı").replace("j", "ȷ"), command),
  ],

  anchor: (state, command) => anchor(state, command, typedArgument(state, command)),

  namedanchor(state, command) {
    const [name = [], title = []] = braceArguments(state, command, [true, false]);
    return anchor(state, command, plainText(name)).map((node) => ({ ...node, title: asLabel(title) }));
  },

  image(state, command) {
    const values = braceArguments(state, command, [true, true, true, false, true]);
    const [name, width, height, alt, extension] = values.map((value) => plainText(value) || undefined);
    if (!name) state.report("error", command.start, "@image needs a file name");
    return name
      ? [{ type: "image", name, width, height, alt, extension, position: state.spanFrom(command) }]
      : [];
  },

  U(state, command) {
    const hex = typedArgument(state, command);
    const code = /^[\da-f]{1,6}$/i.test(hex) ? Number.parseInt(hex, 16) : Infinity;
    if (code <= 0x10ffff && (code < 0xd800 || code > 0xdfff))
      return [textNode(String.fromCodePoint(code), command)];
    state.report("error", command.start, `@U{${hex}} is not a Unicode character in hexadecimal`);
    return [];
  },

  today(state, command) {
    braceArgument(state, command);
    const locale = /^[a-z]{2,3}/.exec(state.settings.language ?? "")?.[0] ?? "en";
    return [textNode(today().toLocaleDateString(locale, { dateStyle: "long", timeZone: "UTC" }), command)];
  },

  hyphenation(state, command) {
    braceBlocks(state, command);
    return [];
  },

  columnfractions(state, command) {
    state.report("warning", command.start, "@columnfractions has no meaning but directly after @multitable");
    return [];
  },

  errormsg(state, command) {
    state.report("error", command.start, typedArgument(state, command));
    return [];
  },
};
