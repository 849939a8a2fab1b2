import { dirname, resolve } from "node:path";
import type { Html, Nodes, PhrasingContent } from "mdast";
import { decodeUrl } from "../document/links.js";
import { slashedWay } from "../document/paths.js";
import type { Inline, StyleName } from "../document/tree.js";
import { type State, spanOf } from "./State.js";

/** Whether it is comments and nothing else. */
export function isComment({ value }: Html): boolean {
  return value.replace(/<!--[\s\S]*?-->/g, "").trim() === "";
}

/** A link to a manual's source, which works in the repository, becomes a reference to what is built from it. */
function link(state: State, node: Nodes, url: string, children: Inline[]): Inline[] {
  const position = spanOf(state, node);
  const [, path = "", fragment] = /^([^#]*)(#.*)?$/s.exec(decodeUrl(url)) ?? [];
  const owner = /^(?:[a-z][\w+.-]*:|\/)/i.test(url)
    ? undefined
    : state.manualAt(path ? resolve(dirname(state.path), path) : state.path);
  if (!owner || (owner.file && !owner.file.endsWith(".md")))
    return [{ type: "link", url, children, position }];
  const name = owner.file + (fragment ?? "") || "Top";
  return [
    {
      type: "reference",
      kind: "link",
      node: name,
      manual: owner.manual,
      isLabelled: true,
      children,
      position,
    },
  ];
}

function image(state: State, node: Nodes, url: string, alt: string | null | undefined): Inline[] {
  const position = spanOf(state, node);
  // Pages load nothing from other hosts.
  if (/^[a-z][\w+.-]*:|^\/\//i.test(url)) {
    state.report(
      "warning",
      position.start,
      "leaving out this picture, which is no file of the project; a link stands in its place",
    );
    return [{ type: "link", url, children: [{ type: "text", value: alt || url, position }], position }];
  }
  const name = slashedWay(dirname(state.path), resolve(dirname(state.path), decodeUrl(url)));
  return [{ type: "image", name, alt: alt ?? undefined, position }];
}

function phrase(state: State, node: PhrasingContent): Inline[] {
  const position = spanOf(state, node);
  const inner = (): Inline[] => ("children" in node ? phrases(state, node.children) : []);
  const styled = (name: StyleName, children = inner()): Inline[] => [
    { type: "style", name, children, position },
  ];
  const defined = (): string => ("identifier" in node && state.definitions.get(node.identifier)?.url) || "";
  switch (node.type) {
    case "text":
      return [{ type: "text", value: node.value, position }];
    case "emphasis":
      return styled("emph");
    case "strong":
      return styled("strong");
    case "delete":
      return styled("struck");
    case "inlineCode":
      return styled("code", [{ type: "text", value: node.value, position }]);
    case "break":
      return [{ type: "break", position }];
    case "html":
      return isComment(node) ? [] : [{ type: "html", value: node.value, position }];
    case "link":
      return link(state, node, node.url, inner());
    case "linkReference":
      return link(state, node, defined(), inner());
    case "image":
      return image(state, node, node.url, node.alt);
    case "imageReference":
      return image(state, node, defined(), node.alt);
    case "footnoteReference": {
      // Taken out while it is read, so that a footnote cannot hold itself.
      const definition = state.footnotes.get(node.identifier);
      state.footnotes.delete(node.identifier);
      const children = state.blocks(definition?.children ?? []);
      if (definition) {
        state.footnotes.set(node.identifier, definition);
        state.unusedFootnotes.delete(definition);
      }
      return [{ type: "footnote", children, position }];
    }
  }
}

export function phrases(state: State, nodes: readonly PhrasingContent[]): Inline[] {
  return nodes.flatMap((node) => phrase(state, node));
}
