import { resolve } from "node:path";
import { startOf } from "../../builder/document/diagnostics.js";
import { type Division, originalName } from "../../builder/document/outline.js";
import { didYouMean } from "../../builder/document/suggestions.js";
import { configName } from "../../builder/project/config.js";
import type { HtmlEdition } from "../formats/html/HtmlEdition.js";

/** The divisions that `searchLast` names: `MANUAL` is its top, and `MANUAL/NODE` has the original's node name. */
export function lastInSearch({ draft, document, manual: { edition } }: HtmlEdition): Set<Division> {
  const { config, preset, editions, root } = draft.build.project;
  const manuals = editions.map(({ manual }) => manual);
  const nodes = document.divisions.map((division) => originalName(division) ?? "");
  const found = new Set<Division>();
  for (const name of config.searchLast ?? preset?.searchLast ?? []) {
    const [, manual = "", node] = /^([^/]*)(?:\/(.*))?$/s.exec(name) ?? [];
    const lacks = (what: string, hint: string): void => {
      // A preset serves many releases, and a translation may lack any node.
      if (config.searchLast && edition.suffix === "")
        draft.sources.report("warning", startOf(resolve(root, configName)), `searchLast: ${what}${hint}`);
    };
    if (manual === edition.manual) {
      const division = node ? document.divisions[nodes.indexOf(node)] : document.top;
      if (division) found.add(division);
      else lacks(`"${manual}" has no node "${node}"`, didYouMean(node ?? "", nodes));
    } else if (!manuals.includes(manual) && !draft.build.project.single)
      lacks(`there is no manual "${manual}"`, didYouMean(manual, manuals));
  }
  return found;
}
