// What the Texinfo reader makes of a source, on one line.
import { VFile } from "vfile";
import { formulaOf, isFormula } from "../../dist/builder/document/formulas.js";
import { parseTexinfo } from "../../dist/builder/texinfo/parseTexinfo.js";
import { squeezed } from "./project.js";

/** Formulas stand between dollar signs, and other nodes are named before their inside. */
function sketch(node) {
  if (node.type === "text") return node.value;
  if (isFormula(node)) return `$${formulaOf(node).tex.replaceAll(" ", "")}$`;
  const inner = node.children?.map(sketch).join("") ?? "";
  if (/^(?:root|container|item)$/.test(node.type)) return `${inner}${node.type === "item" ? "|" : ""}`;
  return node.type === "paragraph"
    ? `${inner} `
    : `${node.isHead ? "head" : (node.name ?? node.type)}(${inner})`;
}

export function readFully(source, format, included = {}) {
  const file = new VFile({ path: "/a.texi" });
  const include = (name) => (name in included ? { path: name, text: included[name] } : undefined);
  const tree = parseTexinfo(source, file, { format, files: { include, music() {} } });
  return {
    text: squeezed(sketch(tree)),
    said: file.messages.map(({ line, reason }) => `${line}: ${reason}`),
    errors: file.messages.filter(({ fatal }) => fatal).map(({ reason }) => reason),
  };
}

export function read(source, format = "tex") {
  const { text, said } = readFully(source, format);
  return { text, said };
}
