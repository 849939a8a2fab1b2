/** HTML lets phrases and blocks stand side by side, and the tree does not. */
import type { AnyNode, Block, Inline } from "../tree.js";

export type Flow = (Block | Inline)[];

const phraseTypes = new Set(
  "text style reference link image footnote anchor indexEntry html break".split(" "),
);

function isInline(node: AnyNode): node is Inline {
  return node.type === "music" ? node.isInline : phraseTypes.has(node.type);
}

function isBlank(node: Inline): boolean {
  return node.type === "text" && !/[^ \t\n]/.test(node.value);
}

/** Replaces each run of phrases between the blocks. */
function mapRuns<Made>(flow: Flow, make: (run: [Inline, ...Inline[]]) => Made[]): (Made | Block)[] {
  const made: (Made | Block)[] = [];
  let run: Inline[] = [];
  for (const node of [...flow, undefined]) {
    if (node && isInline(node)) {
      run.push(node);
      continue;
    }
    if (run.length) made.push(...make(run as [Inline]));
    if (node) made.push(node);
    run = [];
  }
  return made;
}

/** A style or link around blocks applies to the phrases between them. */
export function wrapPhrases(flow: Flow, wrap: (phrase: Inline[]) => Inline): Flow {
  return mapRuns(flow, (run) => (run.every(isBlank) ? run : [wrap(run)]));
}

export function asBlocks(flow: Flow): Block[] {
  return mapRuns(flow, (run): Block[] => {
    const children = run.slice(run.findIndex((node) => !isBlank(node)));
    const [first] = children;
    if (!first || run.every(isBlank)) return [];
    if (first.type === "text") children[0] = { ...first, value: first.value.replace(/^[ \t\n]+/, "") };
    return [{ type: "paragraph", children, position: first.position }];
  });
}

/** For a place that has no room for blocks: each becomes a line. */
export function asPhrase(flow: readonly AnyNode[]): Inline[] {
  return flow.flatMap((node, index): Inline[] => {
    if (node.type === "music" || isInline(node)) return [node];
    const inner = "children" in node ? asPhrase(node.children) : [];
    return index > 0 ? [{ type: "break", position: node.position }, ...inner] : inner;
  });
}
