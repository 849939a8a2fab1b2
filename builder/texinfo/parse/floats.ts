import type { Block, Container, Float } from "../../document/tree.js";
import { plainText } from "../../document/visit.js";
import type { Token } from "../expand/tokens.js";
import { braceBlocks, lineText, untilEnd } from "./arguments.js";
import type { State } from "./State.js";
import { withLigatures } from "./typography.js";

function kindOf(written: string): string {
  return withLigatures(written).replace(/\s+/g, " ");
}

function isCaption(block: Block): block is Container {
  return block.type === "container" && block.name === "caption";
}

export function caption(state: State, command: Token): Block[] {
  const children = braceBlocks(state, command);
  const isShort = command.value === "shortcaption" ? { isShort: true } : {};
  return [{ type: "container", name: "caption", ...isShort, children, position: state.spanFrom(command) }];
}

export function float(state: State, command: Token): Block[] {
  const written = state.within({ code: true, oneLine: true }, () =>
    state.phrase({ until: "line", comma: true }),
  );
  state.accept("comma");
  const name = lineText(state) || undefined;
  const children = untilEnd(state, command, () => state.blocks());
  const kind = kindOf(plainText(written));
  const node: Float = { type: "float", kind, name, children, position: state.spanFrom(command) };
  const captions = children.filter(isCaption);
  const short = captions.find(({ isShort }) => isShort);
  // A short caption alone is the caption.
  if (!short || captions.every(({ isShort }) => isShort)) return [node];
  node.shortCaption = short.children.flatMap((block) => (block.type === "paragraph" ? block.children : []));
  node.children = children.filter((block) => block !== short);
  return [node];
}

export function listOfFloats(state: State, command: Token): Block[] {
  return [{ type: "listOfFloats", kind: kindOf(lineText(state)), position: state.spanFrom(command) }];
}
