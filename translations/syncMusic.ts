import type { Edit } from "../engine/source/edit.js";
import type { Tie } from "./Copy.js";
import { replacements, twinsOf } from "./difference.js";
import type { Keyed } from "./source/Cutter.js";

/** The translation's copy of something that the original had, if that is as it was, and it is clear which. */
export function copyOf<Thing extends Keyed>(
  was: Thing,
  before: readonly Thing[],
  own: readonly Thing[],
): Thing | undefined {
  const [olds, copies] = [twinsOf(was, before), twinsOf(was, own)];
  return olds.length === copies.length ? copies[olds.indexOf(was)] : undefined;
}

/** The examples that changed in the original and that the translator had left as they were; `kept` counts the others. */
export function musicUpdates({ own, before, after }: Tie): { updates: Edit[]; kept: number } {
  const updates: Edit[] = [];
  let kept = 0;
  // A file that is all music has its marker within that.
  if (!own || !before || !after || own.syntax === "music") return { updates, kept };
  for (const [was, is] of replacements(before.music, after.music)) {
    const copy = copyOf(was, before.music, own.music);
    if (copy) updates.push({ from: copy.from, to: copy.to, text: after.text.slice(is.from, is.to) });
    else if (twinsOf(is, own.music).length === 0) kept++;
  }
  return { updates, kept };
}
