/** What readers would lose if a build took the place of what is live. */
import { posix } from "node:path";
import type { Project } from "../../builder/project/Project.js";
import { counted } from "../../engine/counted.js";
import { filesOf, isGone, type Part, type Parts } from "../output/manifest.js";
import { entranceOf } from "./parts.js";

const isExample = (thing: string): boolean => thing.startsWith("example ");

/** For a part of the first release, which recorded no contents, the site's files must tell whether it has a thing. */
function seemsToHave(thing: string, files: readonly string[], engraves: boolean): boolean {
  const stem = (path: string): string => posix.basename(path).replace(/\.\w+$/, "");
  const picture = /^the picture "(.*)"$/.exec(thing)?.[1];
  if (picture !== undefined) return files.some((path) => stem(path) === stem(picture));
  if (thing.startsWith("the notices")) return files.some((path) => path.startsWith("translation-diffs/"));
  const examples = files.filter((path) => path.startsWith("lily/"));
  const wasEngraved = examples.length === 0 || examples.some((path) => path.endsWith(".svg"));
  // What even a build with LilyPond cannot make, the earlier one could not.
  return wasEngraved && (isExample(thing) || !engraves);
}

function lostFrom(live: Part, { contents = {} }: Part, guess: (thing: string) => boolean): string[] {
  const lacking = Object.keys(contents).filter((thing) => !contents[thing]);
  const had = live.contents ?? Object.fromEntries(lacking.map((thing) => [thing, guess(thing)]));
  // An example that was edited has another name, so a new one may be standing in for one that is gone.
  const hasLostMusic = Object.keys(had).some((thing) => isExample(thing) && had[thing] && !contents[thing]);
  const lost = lacking.filter((thing) => had[thing] ?? (isExample(thing) && hasLostMusic));
  const examples = lost.filter(isExample).length;
  return [...(examples ? [counted(examples, "example")] : []), ...lost.filter((thing) => !isExample(thing))];
}

/** One line for each live part that `next` has less of, or lacks although its source exists. */
export function losses(live: Parts, next: Parts, project: Project, engraves = true): string[] {
  const files = filesOf(live);
  const guess = (thing: string): boolean => seemsToHave(thing, files, engraves);
  return Object.entries(live).flatMap(([key, part]) => {
    if (!part.publication || isGone(part.publication, project)) return [];
    const lost = next[key] ? lostFrom(part, next[key], guess) : ["everything"];
    return lost.length ? [`${entranceOf(part.publication)} would lose ${lost.join(", ")}`] : [];
  });
}
