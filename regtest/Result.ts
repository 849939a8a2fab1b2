import { Examples } from "../builder/project/Examples.js";
import type { Sources } from "../builder/project/Sources.js";
import { drawSystems, drawWhole } from "../engine/drawing/picture.js";
import type { Engraving } from "../engine/Engraver.js";
import type { Build } from "../site/context/Build.js";
import type { Test } from "./suite.js";

/** All that a test makes. It is stored in baselines, so it holds only standard formats. */
export interface Result {
  failed: boolean;
  /** SVG: the whole picture, and each system or page. */
  picture?: string;
  systems: string[];
  log: string;
  /** Standard MIDI files in base64. */
  midi: string[];
}

/** Leaves out what differs from run to run, or only because lines were added above. */
function steady(log: string): string {
  return log
    .replace(/\b(?:0x)?[\da-f]{10,16}\b/g, "ADDRESS")
    .replace(/^(\S+?):\d+:\d+: /gm, "$1: ")
    .replace(/\n{2,}/g, "\n")
    .trim();
}

export function resultOf({ load, messages }: Engraving): Result {
  if (!load)
    return {
      failed: true,
      systems: [],
      log: steady(messages.map(({ severity, text }) => `${severity}: ${text}`).join("\n")),
      midi: [],
    };
  const { picture, log, midi } = load();
  return {
    failed: false,
    picture: picture.systems.length ? drawWhole(picture).svg : undefined,
    systems: drawSystems(picture).map(({ svg }) => svg),
    log: steady(log),
    midi,
  };
}

/** Engraves the tests, and reports those that fail. */
export function engraveTests(
  build: Build,
  tests: readonly Test[],
  sources: Sources,
): Promise<Map<string, Engraving>> {
  const engraving = tests.map(async ({ name, edition, music }) => {
    const [example] = (
      await new Examples(build.engraver, { ...edition, isTestSuite: true }, 0, sources).settle([
        await music(),
      ])
    ).values();
    return [name, example?.engraving as Engraving] as const;
  });
  return Promise.all(engraving).then((pairs) => new Map(pairs));
}
