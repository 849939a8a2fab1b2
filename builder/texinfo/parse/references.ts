import type { Inline, Reference, Span } from "../../document/tree.js";
import { plainText } from "../../document/visit.js";
import type { Token } from "../expand/tokens.js";
import { braceArguments, textNode } from "./arguments.js";
import type { State } from "./State.js";
import { typeset } from "./typography.js";

/** A reference to `target`, which is a node's name or `(manual)node`. */
export function referenceTo(
  target: Inline[],
  label: Inline[] | undefined,
  position: Span,
  manual?: string,
): Reference {
  const written = plainText(target);
  // `@asis{(}` starts a node's own name.
  const isOwnName = manual || target[0]?.type !== "text";
  const [, inParentheses, rest = ""] = (isOwnName ? undefined : /^\(([^()]+)\)\s*(.*)$/.exec(written)) ?? [];
  const node = (inParentheses ? rest : written) || "Top";
  const name = inParentheses ? [textNode(rest || inParentheses, position)] : typeset(target);
  return {
    type: "reference",
    kind: "ref",
    node,
    manual: (manual || inParentheses)?.replace(/\.info$/, ""),
    isLabelled: Boolean(label?.length),
    children: label?.length ? label : name,
    position,
  };
}

export function reference(state: State, command: Token): Inline[] {
  const hasTitle = command.value !== "link" && command.value !== "inforef";
  const values = braceArguments(
    state,
    command,
    hasTitle ? [true, false, false, true, false] : [true, false, true],
  );
  const [target = [], label, title, manual = [], printed = []] = hasTitle
    ? values
    : values.toSpliced(2, 0, []);
  const position = state.spanFrom(command);
  if (target.length === 0 && manual.length === 0) {
    const own = (title?.length ? title : label) ?? [];
    // With only a title, it names a printed book.
    const book: Inline = { type: "style", name: "cite", children: printed, position };
    if (printed.length) return own.length ? [...own, textNode(", ", position), book] : [book];
    if (values.length === 0) return [];
  }
  const node = referenceTo(target, title?.length ? title : label, position, plainText(manual));
  node.kind = command.value === "inforef" ? "xref" : (command.value as Reference["kind"]);
  if (label?.length && title?.length) node.onlineLabel = label;
  if (target.length === 0 && manual.length === 0) node.node = "";
  if (state.refersByName) node.isByName = true;
  node.manualTitle = plainText(printed) || undefined;
  if (node.children.length === 0) node.children = [textNode(node.manualTitle ?? node.manual ?? "", position)];
  return [node];
}

export function link(state: State, command: Token): Inline[] {
  const [address = [], label, replacement] = braceArguments(state, command, [true, false, false]);
  const position = state.spanFrom(command);
  const url = (command.value === "email" ? "mailto:" : "") + plainText(address);
  const bare: Inline = { type: "style", name: "typewriter", children: address, position };
  const children = replacement?.length ? replacement : label?.length ? label : [bare];
  const hidesUrl = replacement?.length ? { hidesUrl: true } : {};
  return address.length ? [{ type: "link", url, ...hidesUrl, children, position }] : children;
}
