import { diffArrays } from "diff";
import type { Edit } from "../engine/source/edit.js";
import { byName, type MusicSpan, sectionsOf } from "./sections.js";
import type { Checked } from "./status.js";

export interface MusicUpdate extends Edit {
  node: string;
  line: number;
}

/** For each old example, the one that took its place, where that is beyond doubt: as many went as came. */
function replacements(before: readonly MusicSpan[], after: readonly MusicSpan[]): Map<MusicSpan, MusicSpan> {
  const parts = diffArrays([...before], [...after], { comparator: (a, b) => a.key === b.key });
  const pairs = new Map<MusicSpan, MusicSpan>();
  parts.forEach(({ removed, value }, index) => {
    const next = parts[index + 1];
    if (removed && next?.added && next.value.length === value.length)
      value.forEach((old, place) => void pairs.set(old, next.value[place] as MusicSpan));
  });
  return pairs;
}

/** The examples that changed in the original and that the translator had left as they were; `kept` counts the others. */
export function musicUpdates({ status, texts }: Checked): { updates: MusicUpdate[]; kept: number } {
  const [before, after] = [texts.before, texts.after].map((text) => byName(sectionsOf(text, status.path)));
  const translation = byName(sectionsOf(texts.translation, status.path, false));
  const updates: MusicUpdate[] = [];
  let kept = 0;
  // A file that is all music has its marker within that.
  for (const { name } of /\.i?ly$/.test(status.path)
    ? []
    : status.sections.filter(({ change, music }) => change === "changed" && music)) {
    const [old = [], current = [], own = []] = [before, after, translation].map(
      (sections) => sections?.get(name)?.music,
    );
    for (const [was, is] of replacements(old, current)) {
      const twins = (spans: readonly MusicSpan[]): MusicSpan[] => spans.filter(({ key }) => key === was.key);
      const copy = twins(own).length === twins(old).length ? twins(own)[twins(old).indexOf(was)] : undefined;
      if (copy)
        updates.push({
          from: copy.from,
          to: copy.to,
          text: texts.after.slice(is.from, is.to),
          node: name,
          line: texts.translation.slice(0, copy.from).split("\n").length,
        });
      else if (!own.some(({ key }) => key === is.key)) kept++;
    }
  }
  return { updates, kept };
}
