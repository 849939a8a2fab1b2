/** The options and the settings file that the configuration gives to all examples. */
import { type ExampleOptions, parseOptions } from "../../engine/options.js";
import type { Music } from "../document/tree.js";
import type { Edition, Project } from "./Project.js";

/** The parser has acted on the first three before the house style comes in. */
const forOneExample = ["inline", "texidoc", "doctitle", "alt", "chosen"] as const;

export function houseProblems(text: string): string[] {
  const { options, problems } = parseOptions(text, { spaces: true });
  const single = forOneExample.filter((key) => options[key]);
  return [
    ...problems.map((problem) => problem.replace(/^ignoring /, "")),
    ...single.map(
      (key) => `${key === "chosen" ? "a choice of systems or pages" : `"${key}"`} must stand at its example`,
    ),
  ];
}

export function houseOptions(
  { config: { music } }: Project,
  { manual, isTestSuite, generated }: Edition,
): ExampleOptions {
  const all: ExampleOptions = generated?.from === "songs" ? { pages: true } : {};
  for (const { options = "", settings } of music && !isTestSuite
    ? [music, music.manuals?.[manual] ?? {}]
    : [])
    Object.assign(all, settings && { settings }, parseOptions(options, { spaces: true }).options);
  return all;
}

/** Gives each example the house style before `next` sees it. Its own options count for more, and music within a line stays there. */
export function inHouseStyle(
  project: Project,
  edition: Edition,
  next?: (music: Music) => void,
): ((music: Music) => void) | undefined {
  const house = houseOptions(project, edition);
  if (Object.keys(house).length === 0) return next;
  const { pages, quote, verbatim, ...forInline } = house;
  return (music) => {
    music.options = { ...(music.isInline ? forInline : house), ...music.options };
    next?.(music);
  };
}

/** The settings file is named from the configuration's folder, which an edition's search path may lack. */
export function withSettingsFolder(project: Project, edition: Edition): Edition {
  return houseOptions(project, edition).settings
    ? { ...edition, folders: [...edition.folders, project.root] }
    : edition;
}
