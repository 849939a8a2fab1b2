import { joinIdeographicLines } from "../../document/lineJoins.js";
import type { Block, Inline, Paragraph } from "../../document/tree.js";
import type { Token } from "../expand/tokens.js";
import { endLine, isInvisible, lineArgument, textNode, trimPhrase } from "./arguments.js";
import { blockCommands, container } from "./blockCommands.js";
import { definition } from "./definitions.js";
import { lineCommands } from "./lineCommands.js";
import { interruptsPhrase } from "./phrases.js";
import type { State } from "./State.js";

const listBlocks = new Set(["itemize", "enumerate", "table", "ftable", "vtable", "multitable"]);

/** Whether a token belongs to an enclosing block, and so ends the blocks inside it. */
function endsBlocks(state: State, token: Token): boolean {
  const { open } = state;
  if (token.kind === "eof") return true;
  if (token.kind === "end") return open.includes(token.value);
  if (token.kind === "close") return open.at(-1) === "}";
  const command = state.commandOf(token);
  if (command?.kind === "item") return open.some((name) => listBlocks.has(name));
  if (command?.kind === "definition" && command.isExtra) return open.at(-1)?.startsWith("def") ?? false;
  return (
    open.length > 0 && (command?.kind === "section" || (command?.kind === "line" && token.value === "node"))
  );
}

function paragraph(state: State): Block[] {
  const first = state.peek();
  const { preformatted } = state.mode;
  const read = state.phrase({ until: "paragraph" });
  const children = preformatted ? read : trimPhrase(read);
  if (children.every(isInvisible)) return children as (Inline & Block)[];
  if (!preformatted) joinIdeographicLines(children);
  const node: Paragraph = { type: "paragraph", children, position: state.spanFrom(first) };
  if (preformatted) node.preformatted = preformatted;
  if (first.kind === "command" && /^(?:no)?indent$/.test(first.value))
    node.isIndented = first.value === "indent";

  return [node];
}

function command(state: State, token: Token): Block[] {
  const known = state.commandOf(token);
  switch (known?.kind) {
    case "line":
      return lineCommands[token.value]?.(state, token) ?? [];
    case "block":
      return blockCommands[token.value]?.(state, token) ?? [];
    case "container":
      return [container(state, token, known)];
    case "definition":
      return [definition(state, token, known)];
    case "paper":
      state.settings.paper = known.paper;
      endLine(state);
      return [];
    case "heading":
      state.lastHeading = {
        type: "heading",
        level: known.level,
        children: lineArgument(state),
        position: state.spanFrom(token),
      };
      return [state.lastHeading];
    case "section": {
      const level = known.level && Math.min(4, Math.max(1, known.level + state.levelShift));
      const children = lineArgument(state);
      state.lastStart = {
        type: "section",
        level,
        kind: known.numbering,
        children,
        position: state.spanFrom(token),
      };
      state.lastHeading = undefined;
      return [state.lastStart];
    }
    default:
      state.report("error", token.start, `@${token.value} stands outside any list or table`);
      return [];
  }
}

function block(state: State): Block[] {
  const token = state.next();
  if (token.kind === "music") return [token.music];
  if (token.kind === "command") return command(state, token);
  if (token.kind === "verbatim") {
    return [
      {
        type: "paragraph",
        preformatted: "code",
        children: [textNode(token.value, token)],
        position: state.spanFrom(token),
      },
    ];
  }
  state.report("error", token.start, `@end ${token.value} has no @${token.value} to close`);
  return [];
}

/** Reads blocks up to, but not including, what ends the innermost open block. */
export function blocks(state: State): Block[] {
  const nodes: Block[] = [];
  let hasText = false;
  for (;;) {
    if (!state.mode.preformatted) state.skipBlankLines(hasText);
    // The indentation of a line that holds a block command is no text.
    else if (state.isSpace() && state.peek(1).kind !== "command" && interruptsPhrase(state, state.peek(1)))
      state.next();
    const token = state.peek();
    if (endsBlocks(state, token)) return nodes;
    if (state.recallNode(nodes)) continue;
    for (const node of interruptsPhrase(state, token) ? block(state) : paragraph(state)) {
      if (node.type === "node" || node.type === "section") hasText = false;
      else
        hasText ||=
          node.type === "paragraph" &&
          node.children.some((one) => one.type === "text" && /\S/.test(one.value));
      const last = nodes.at(-1);
      // A @group in an example must not split it.
      if (
        state.mode.preformatted &&
        node.type === "paragraph" &&
        last?.type === "paragraph" &&
        last.preformatted === node.preformatted
      ) {
        last.children.push(...node.children);
      } else {
        nodes.push(node);
      }
    }
  }
}
