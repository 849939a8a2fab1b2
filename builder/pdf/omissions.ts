import type { Document } from "../document/Document.js";
import type { Report } from "../document/diagnostics.js";
import { isFormula } from "../document/formulas.js";
import type { AnyNode } from "../document/tree.js";
import { plainText } from "../document/visit.js";

const longestQuote = 40;

function contentOf(node: AnyNode): string | undefined {
  if (node.type === "image") return `the picture "${node.name}"`;
  if (node.type === "music") return "this example";
  if (node.type === "html") return "this HTML";
  const words = node.type === "text" ? plainText([node]) : "";
  return words ? `"${words.length > longestQuote ? `${words.slice(0, longestQuote)}…` : words}"` : undefined;
}

/**
 * Holds the book against the tree, so that no handler can lose anything in silence. `shown` has each node whose
 * handler gave something. Menus and the names of nodes are for finding one's way on a screen.
 */
export function reportOmissions(
  { root, settings }: Document,
  shown: ReadonlySet<AnyNode>,
  report: Report,
): void {
  const check = (node: AnyNode): void => {
    if (node.type === "menu" || node.type === "node") return;
    const content = shown.has(node) ? undefined : contentOf(node);
    if (content) report("warning", node.position.start, `the PDF leaves out ${content}`);
    // These show something else in place of their children.
    const standsForAll = isFormula(node) || (node.type === "reference" && !node.isLabelled);
    if (!("children" in node) || (standsForAll && shown.has(node))) return;
    for (const child of [...((node.type === "term" && node.category) || []), ...node.children]) check(child);
  };
  for (const node of [...settings.copying, ...settings.titlePage, ...root.children]) check(node);
}
