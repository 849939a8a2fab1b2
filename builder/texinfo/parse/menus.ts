import type { Block, Inline, Menu, MenuEntry } from "../../document/tree.js";
import type { Token } from "../expand/tokens.js";
import { skipLine, textNode, trimPhrase, untilEnd } from "./arguments.js";
import { referenceTo } from "./references.js";
import type { State } from "./State.js";
import { typeset } from "./typography.js";

/** Splits a phrase at the first match in its own text. */
function splitPhrase(nodes: readonly Inline[], pattern: RegExp): [Inline[], Inline[]] | undefined {
  for (const [index, node] of nodes.entries()) {
    const match = node.type === "text" ? pattern.exec(node.value) : null;
    if (!match || node.type !== "text") continue;
    const head = textNode(node.value.slice(0, match.index), node.position);
    const tail = textNode(node.value.slice(match.index + match[0].length), node.position);
    return [trimPhrase([...nodes.slice(0, index), head]), trimPhrase([tail, ...nodes.slice(index + 1)])];
  }
  return undefined;
}

/** Reads `* node:: description` or `* label: node. description`. */
function entry(line: readonly Inline[]): MenuEntry | undefined {
  const [first] = line;
  if (first?.type !== "text" || !/^\*\s/.test(first.value)) return undefined;
  const { position } = first;
  const rest = [textNode(first.value.slice(2), position), ...line.slice(1)];
  const short = splitPhrase(rest, /::/);
  const [label, after = []] = short ? [] : (splitPhrase(rest, /:/) ?? []);
  const [target, description] = short ?? splitPhrase(after, /[,\t]|\.(?:\s|$)/) ?? [after, []];
  if (target.length === 0) return undefined;
  return {
    type: "menuEntry",
    reference: referenceTo(target, label && typeset(label), position),
    children: typeset(description),
    position,
  };
}

function readLines(state: State, children: Menu["children"]): void {
  let open: Menu["children"][number] | undefined;
  for (;;) {
    const first = state.peek();
    if (first.kind === "command" && first.value === "detailmenu") {
      skipLine(state);
      untilEnd(state, first, () => readLines(state, children));
      continue;
    }
    const line = state.within({ code: true }, () => state.phrase({ until: "line" }));
    const isIndented = first.kind === "text" && /^\s/.test(first.value);
    const found = entry(line);
    const text = found ? [] : typeset(trimPhrase(line));
    if (text.length && open && (isIndented || open.type === "paragraph")) {
      open.children.push(textNode("\n", first), ...text);
    } else {
      open =
        found ??
        (text.length ? { type: "paragraph", children: text, position: state.spanFrom(first) } : undefined);
      if (open) children.push(open);
    }
    if (!state.accept("newline")) return;
  }
}

export function menu(state: State, command: Token): Block[] {
  skipLine(state);
  const children: Menu["children"] = [];
  const rest = untilEnd(state, command, () => {
    readLines(state, children);
    return state.blocks();
  });
  return [{ type: "menu", children, position: state.spanFrom(command) }, ...rest];
}
