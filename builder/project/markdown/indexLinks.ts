import { dirname, join, resolve } from "node:path";
import type { Nodes } from "mdast";
import { decodeUrl } from "../../document/links.js";
import { createParser, walk } from "../../markdown/syntax/parse.js";
import type { Sources } from "../Sources.js";

/** The files that an index links to, in order, each with the file of the list item that its own stands in. */
export function linkedFrom(
  index: string,
  all: readonly string[],
  sources: Sources,
): Map<string, string | undefined> {
  const known = new Map(all.map((path) => [path.normalize(), path]));
  const nodes = createParser()(sources.read(index).text);
  const definitions = new Map<string, string>();
  walk(nodes, (node) => node.type === "definition" && definitions.set(node.identifier, node.url));
  const fileOf = (node: Nodes): string | undefined => {
    const url =
      node.type === "link" ? node.url : node.type === "linkReference" && definitions.get(node.identifier);
    const path = url && resolve(dirname(index), decodeUrl(url.replace(/#.*/s, ""))).normalize();
    const spellings = path ? [path, `${path}.md`, join(path, "index.md"), join(path, "README.md")] : [];
    return spellings.map((one) => known.get(one)).find(Boolean);
  };
  const linked = new Map<string, string | undefined>();
  const items: { depth: number; file?: string }[] = [];
  walk(nodes, (node, depth) => {
    while ((items.at(-1)?.depth ?? 0) >= depth) items.pop();
    if (node.type === "listItem") items.push({ depth });
    const [file, item] = [fileOf(node), items.at(-1)];
    if (!file || file === index) return;
    if (!linked.has(file)) linked.set(file, items.slice(0, -1).findLast((one) => one.file)?.file);
    if (item) item.file ??= file;
  });
  return linked;
}
