/** Keeps Markdown's links leading to the same places when sections and files move or are renamed. */
import { dirname } from "node:path";
import { slug } from "github-slugger";
import { slashedWay } from "../../builder/document/paths.js";
import { encodePath } from "../../builder/project/Project.js";
import type { Copy, Tie } from "../Copy.js";
import { linkTarget } from "../Originals.js";
import type { Desk } from "./Desk.js";

/** The section that a link in `from` leads to, by its heading in either language. */
export function linkedTie({ survey }: Desk, url: string, from: Copy): Tie | undefined {
  const { path, fragment } = linkTarget(url, from.pair.path) ?? {};
  const ties = fragment ? survey.ties.filter(({ copy, own }) => own && copy.pair.path === path) : [];
  return (
    ties.find(({ own }) => slug(own?.name ?? "") === fragment) ??
    ties.find(({ before }) => slug(before?.name ?? "") === fragment)
  );
}

export function redirectLinks(desk: Desk): void {
  const pathOf = (tie: Tie): string => desk.finalOf(tie).home.pair.path;
  const files = new Map([...desk.sheets.values()].map(({ copy, home }) => [copy.pair.path, home.pair.path]));
  for (const tie of desk.survey.ties) {
    if (tie.own?.syntax !== "markdown" || desk.retired.has(tie)) continue;
    const [sheet, from] = [desk.sheetOf(tie), pathOf(tie)];
    for (const fixture of desk.listing.wordings.of(tie.own).fixtures) {
      const { target = "" } = fixture;
      const old = target && linkTarget(target, tie.copy.pair.path);
      if (!old) continue;
      const linked = linkedTie(desk, target, tie.copy);
      const path = linked ? pathOf(linked) : (files.get(old.path) ?? old.path);
      const isByOriginal =
        linked?.after && desk.renamed.has(linked) && slug(linked.own?.name ?? "") !== old.fragment;
      const fragment = isByOriginal ? slug(linked.after?.name ?? "") : old.fragment;
      if (linkTarget(target, from)?.path === path && fragment === old.fragment) continue;
      const url =
        (path === from && fragment ? "" : encodePath(slashedWay(dirname(from), path))) +
        (fragment && `#${fragment}`);
      if (sheet.edit(fixture, url)) sheet.note("reference", fixture.from, `updated a link to "${url}"`);
    }
  }
}
