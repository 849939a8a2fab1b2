import { diffLines } from "diff";
import type { ElementContent } from "hast";
import { type Child, h } from "../builder/html/element.js";
import { digest } from "../engine/cache/files.js";
import { counted } from "../engine/counted.js";
import type { Build } from "../site/context/Build.js";
import { themedPage } from "../site/theme/page.js";
import { overlay } from "./distance.js";
import type { Result } from "./Result.js";

/** A test that is worth a look. Its results are loaded when it is shown. */
export interface Finding {
  file: string;
  kind: "changed" | "added" | "removed" | "failed";
  distance: number;
  /** What differs besides the picture. */
  log: boolean;
  midi: boolean;
  /** It failed in the baseline too, in the same way. */
  isKnown: boolean;
  before(): Result | undefined;
  after(): Result | undefined;
}

/** The report's, by path. */
type Files = Map<string, string | Uint8Array>;

const headings = { changed: "Changed", failed: "Failing", added: "New", removed: "Removed" };

function figure(files: Files, caption: string, file: string, content: string | Buffer | undefined): Child {
  if (content === undefined) return undefined;
  const src = `report/${digest(content).slice(0, 16)}.${typeof content === "string" ? "svg" : "png"}`;
  files.set(src, content);
  return h(
    "figure",
    {},
    h("figcaption", {}, caption),
    h("a", { href: src }, h("img", { src, alt: `${caption}: ${file}`, loading: "lazy" })),
  );
}

function logDifference(before: string, after: string): ElementContent {
  const parts = diffLines(before && `${before}\n`, after && `${after}\n`, { maxEditLength: 2000 }) ?? [
    { value: after, added: true, removed: false },
  ];
  return h(
    "pre",
    { className: "passage", tabIndex: 0 },
    parts.map(({ value, added, removed }) =>
      added || removed ? h(added ? "ins" : "del", {}, value) : value,
    ),
  );
}

async function section(files: Files, finding: Finding): Promise<ElementContent> {
  const { file, kind, distance, log, midi, isKnown } = finding;
  const [before, after] = [finding.before(), finding.after()];
  const notes = [
    kind === "changed" && (distance ? `Distance ${distance}.` : "The picture is the same."),
    midi && "The MIDI differs.",
    log && "The log differs.",
    isKnown && "It failed in the baseline too.",
  ];
  const difference =
    distance && before?.picture && after?.picture ? await overlay(before.picture, after.picture) : undefined;
  const pictures =
    kind === "changed" && !distance
      ? []
      : [
          figure(files, "Before", file, before?.picture),
          figure(files, "After", file, after?.picture),
          figure(files, "Difference (red is gone, blue is new)", file, difference),
        ];
  return h(
    "section",
    { className: ["test", kind] },
    h("h3", {}, h("code", {}, file)),
    notes.some(Boolean) && h("p", {}, notes.filter(Boolean).join(" ")),
    h("div", { className: "comparison" }, pictures),
    (log || kind === "failed") && logDifference(before?.log ?? "", after?.log ?? ""),
  );
}

/** `findings` are in the order to show. */
export async function writeReport(
  build: Build,
  files: Files,
  findings: readonly Finding[],
  tested: number,
  versions: [baseline: string, now: string],
): Promise<void> {
  const groups: Child[] = [];
  const counts: string[] = [];
  for (const [kind, heading] of Object.entries(headings)) {
    const own = findings.filter((finding) => finding.kind === kind);
    counts.push(`${own.length} ${heading.toLowerCase()}`);
    if (own.length) groups.push(h("h2", { id: kind }, `${heading} (${own.length})`));
    for (const finding of own) groups.push(await section(files, finding));
  }
  const title = "What changed since the baseline";
  const summary = `${counted(tested, "test")}: ${findings.length ? counts.join(", ") : "nothing differs"}. The baseline is from LilyPond ${versions[0]}, and this run from ${versions[1]}.`;
  files.set(
    "index.html",
    themedPage(build, {
      path: "index.html",
      title,
      language: "en",
      main: [h("h1", {}, title), h("p", {}, summary), groups],
    }),
  );
}
