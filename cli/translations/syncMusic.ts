import { counted } from "../../engine/counted.js";
import type { Revision } from "../../engine/source/edit.js";
import { isFile } from "../../engine/source/searchPath.js";
import { musicUpdates } from "../../translations/syncMusic.js";
import { shownPath } from "../shared/diagnostics.js";
import type { Flags } from "../shared/flags.js";
import { check, isChosen, open, openFile, print, reviseAll } from "./open.js";

export async function syncMusic(
  paths: readonly string[],
  flags: Flags & { dryRun?: boolean },
): Promise<void> {
  const revisions: [root: string, Revision][] = [];
  const lines: string[] = [];
  let left = 0;
  for (const given of paths.length ? paths : ["."]) {
    const file = isFile(given) ? await openFile(given, flags) : undefined;
    const opened = file ?? (await open(given, flags));
    for (const { copy, changed } of await check(opened, flags)) {
      const { pair, translation = "" } = copy;
      const edits = changed.flatMap(({ tie, section: { name, music } }) => {
        if (!music || !isChosen(copy, flags, file?.pair)) return [];
        const { updates, kept } = musicUpdates(tie);
        for (const { from } of updates)
          lines.push(
            `${shownPath(pair.path)}:${translation.slice(0, from).split("\n").length}: ${flags.dryRun ? "would update" : "updated"} an example${name && ` in "${name}"`}\n`,
          );
        left += kept;
        return updates;
      });
      if (edits.length)
        revisions.push([
          opened.project.root,
          { path: pair.path, before: translation, edits, encoding: pair.encoding },
        ]);
    }
  }
  if (!(await reviseAll(revisions, flags.dryRun))) return;
  print(
    `${lines.join("")}${counted(lines.length, "example")} ${flags.dryRun ? "to update" : "updated"}; ${left} left alone, since the translator had changed them\n`,
  );
}
