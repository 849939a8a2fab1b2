import type { SplitLevel, UrlScheme } from "./urlScheme.js";

/**
 * In Markdown every heading is a node, and a page for each would be too many: unless `split` says otherwise,
 * chapters and files have pages. `schemeAt` gives the project's scheme.
 */
export function markdownScheme(schemeAt: (split: SplitLevel) => UrlScheme, split?: SplitLevel): UrlScheme {
  const scheme = schemeAt(split ?? "chapter");
  return {
    ...scheme,
    startsPage: (division) => (!split && division.node?.startsPage) || scheme.startsPage(division),
    aliases(thing) {
      const named = "type" in thing ? thing : thing.node;
      return [...scheme.aliases(thing), ...(named && named.type !== "heading" && named.id ? [named.id] : [])];
    },
  };
}
