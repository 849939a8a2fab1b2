/** Admonitions in all their spellings. A tab is a box with a title too, so that every format has all the tabs. */
import type { Blockquote, Code, Nodes, PhrasingContent } from "mdast";
import type { Block, Container, Inline } from "../document/tree.js";
import { attributesOf, wordsIn } from "./attributes.js";
import { toneOf, usualTitle } from "./boxKinds.js";
import { type Fence, isLilyPond } from "./Fence.js";
import { asFence } from "./foreign.js";
import { phrases } from "./phrases.js";
import { type State, spanOf, textAt } from "./State.js";
import type { Indented, Marker } from "./syntax/nodes.js";

interface Box {
  kind: string;
  /** As Markdown, or already read. Without one it has that of its kind, and with an empty one none. */
  title?: string | Inline[];
  fold?: Container["fold"];
}

function titleOf(state: State, node: Nodes, { kind, title }: Box): Inline[] {
  const position = spanOf(state, node);
  if (title === undefined)
    return [textAt(usualTitle(kind, state.settings.language ?? state.usualLanguage), position)];
  if (typeof title !== "string") return title;
  const [only] = state.parse(title, node.position?.start.line ?? 1);
  // A title such as "1. Breathe" would be a list.
  return only?.type === "paragraph" ? phrases(state, only.children) : title ? [textAt(title, position)] : [];
}

export function box(state: State, node: Nodes, own: Box, body: () => Block[]): Block {
  const position = spanOf(state, node);
  const title = titleOf(state, node, own);
  const caption: Block[] = title.length ? [{ type: "paragraph", children: title, position }] : [];
  return {
    type: "container",
    name: "admonition",
    tone: toneOf(own.kind) ?? "note",
    isTitled: title.length > 0,
    fold: title.length ? own.fold : undefined,
    children: [...caption, ...body()],
    position,
  };
}

/** GitHub's `> [!NOTE]`, and Obsidian's with a title after it. Undefined for any other quotation. */
export function alert(state: State, node: Blockquote): Block | undefined {
  const [first, ...rest] = node.children;
  const [lead, ...more] = first?.type === "paragraph" ? first.children : [];
  const [mark, kind, sign] =
    (lead?.type === "text" && /^\[!([A-Za-z-]+)\]([+-]?)[ \t]*/.exec(lead.value)) || [];
  if (!mark || !kind || lead?.type !== "text" || first?.type !== "paragraph") return undefined;
  const title: PhrasingContent[] = [];
  const text: PhrasingContent[] = [];
  let into = title;
  for (const one of [{ ...lead, value: lead.value.slice(mark.length) }, ...more]) {
    if (into === title && one.type === "break") into = text;
    else if (into === title && one.type === "text" && one.value.includes("\n")) {
      const end = one.value.indexOf("\n");
      title.push({ ...one, value: one.value.slice(0, end) });
      const position = one.position && {
        ...one.position,
        start: { line: one.position.start.line + 1, column: 1 },
      };
      text.push({ ...one, value: one.value.slice(end + 1), position });
      into = text;
    } else into.push(one);
  }
  const [named, said] = [title, text].map((all) => all.filter((one) => one.type !== "text" || one.value));
  return box(
    state,
    node,
    {
      kind,
      title: named?.length ? phrases(state, named) : undefined,
      fold: sign ? (sign === "+" ? "open" : "closed") : undefined,
    },
    () => state.blocks([...(said?.length ? [{ ...first, children: said }] : []), ...rest]),
  );
}

/** `!!! note "Title"`, `??? note` for one that is folded, and `=== "Tab"`. */
export function indentedBox(state: State, node: Indented): Block {
  const [, sign = "", words = "", quoted] = /^([!?=+]+)([^"]*)(?:"(.*)")?/.exec(node.opener) ?? [];
  const [kind = "note", ...more] = wordsIn(words).filter((word) => !/^(?:inline|end)$/.test(word));
  const own: Box = {
    kind: sign.startsWith("=") ? "tab" : kind,
    title: quoted ?? (more.join(" ") || undefined),
    fold: sign.startsWith("?") ? (sign.endsWith("+") ? "open" : "closed") : undefined,
  };
  return box(state, node, own, () => state.blocks(node.children));
}

/** `:::note Title`, `:::note[Title]`, `:::{note} Title`, `::: {.note title="Title"}` and `/// note | Title`. */
export function markedBox(state: State, node: Marker, inner: readonly Nodes[]): Block[] {
  const written = node.value.replace(/^[:/]+\s*|\s+:+$/g, "");
  const [, name, bracketed, braced = "", after = ""] =
    /^([\w-]+)?(?:\[(.*)\])?\s*(?:\{(.*?)\})?\s*\|?\s*(.*)$/.exec(written) ?? [];
  const { id, classes, values, others } = attributesOf(wordsIn(braced));
  const names = [...(name ? [name] : []), ...others, ...classes].map((one) => one.replace(/^callout-/, ""));
  if (names.some((one) => isLilyPond(one.toLowerCase())))
    state.report("warning", spanOf(state, node).start, `this block is not engraved: ${asFence}`);
  const kind = names.find(toneOf);
  const title = bracketed ?? values.get("title") ?? (after.replace(/^"(.*)"$/, "$1") || undefined);
  const place = id ? [state.anchor([id], spanOf(state, node), id)] : [];
  // What has neither is there for a style sheet.
  if (!kind && title === undefined) return [...place, ...state.blocks(inner)];
  const fold = kind === "details" ? "closed" : undefined;
  return [...place, box(state, node, { kind: kind ?? "admonition", title, fold }, () => state.blocks(inner))];
}

/** The fences of mdbook-admonish and MyST: `admonish tip title="Title"` and `{tip} Title`. */
export function fencedBox(state: State, node: Code, { language, words }: Fence): Block[] | undefined {
  const { values, others } = attributesOf(words);
  let own: Box;
  if (language === "admonish") {
    const [kind = "note", title] = others;
    const fold = values.get("collapsible") === "true" ? "closed" : undefined;
    own = { kind, title: values.get("title") ?? title?.replace(/^"(.*)"$/, "$1"), fold };
  } else if (node.lang === `{${language}}` && toneOf(language))
    own = { kind: language, title: node.meta ?? undefined };
  else return undefined;
  return [
    box(state, node, own, () => state.blocks(state.parse(node.value, (node.position?.start.line ?? 0) + 1))),
  ];
}
