import type { ElementContent } from "hast";
import { expandName } from "../../builder/document/urlScheme.js";
import { type Child, h } from "../../builder/html/element.js";
import { describeChange } from "../../translations/describe.js";
import type { FileStatus } from "../../translations/status.js";
import { groupBy, sectionLabel } from "../../translations/totals.js";
import { diffSides, type Piece, type Sides } from "../../translations/wordDiff.js";
import { Draft } from "../plan/Draft.js";
import type { Commission, Made } from "../plan/PartRecords.js";
import type { Task } from "../plan/tasks.js";
import { dashboardPath, dashboardTitle } from "../theme/landing.js";
import { themedPage } from "../theme/page.js";
import { type Changed, outdatedFiles, type StatusOrder } from "./statusTask.js";

const mostCommits = 12;

export function groupId({ language, manual }: FileStatus): string {
  return `${language}-${manual.replace(/[^\p{L}\p{N}-]/gu, "")}`;
}

export function diffPath(file: FileStatus): string {
  return `translation-diffs/${groupId(file)}.html`;
}

export function sectionId(file: FileStatus, index: number): string {
  return `${expandName(file.path)}-${index}`;
}

function passage(pieces: readonly Piece[], className: string): ElementContent {
  const tags = { same: "span", removed: "del", added: "ins" };
  return h(
    "p",
    { className: ["passage", className] },
    pieces.map(({ kind, text }) => [h(tags[kind], {}, text), " "]),
  );
}

export function passagesOf(sides: Sides): { prose: Child; music: Child } {
  const { prose, music } = diffSides(sides);
  return {
    prose: prose.map((pieces) => passage(pieces, "prose")),
    music: music.map((pieces) => passage(pieces, "notes")),
  };
}

function fileDiff({ status, sides }: Changed): Child {
  const commits = status.commits
    .slice(0, mostCommits)
    .map(({ hash, date, subject }) => h("li", {}, h("code", {}, hash.slice(0, 10)), ` ${date} ${subject}`));
  const more =
    status.commits.length > mostCommits &&
    h("li", {}, `and ${status.commits.length - mostCommits} earlier ones`);
  return [
    h("h2", {}, h("code", {}, status.path)),
    commits.length > 0 &&
      h("details", {}, h("summary", {}, "Commits responsible"), h("ul", {}, commits, more)),
    status.sections.map((section, index) => [
      h("h3", { id: sectionId(status, index) }, sectionLabel(section.name, status)),
      h("p", { className: "description" }, describeChange(section, status)),
      Object.values(passagesOf(sides[index] as Sides)),
    ]),
  ];
}

/** For each manual of a language, a page with what changed in its original. */
export async function writeDiffs(order: StatusOrder & { commission: Commission }, task: Task): Promise<Made> {
  const draft = new Draft(task, order.commission);
  const outdated = await outdatedFiles(task.build, order);
  for (const files of groupBy(outdated, ({ status }) => status.manual).values()) {
    const [{ status }] = files as [Changed];
    const heading = `What changed in the original of ${status.manual} (${status.language})`;
    const back = h(
      "nav",
      { className: "breadcrumbs", ariaLabel: "Up" },
      h("a", { href: `../${dashboardPath}#${groupId(status)}` }, dashboardTitle),
    );
    draft.write(
      diffPath(status),
      themedPage(draft.build, {
        path: diffPath(status),
        title: heading,
        language: "en",
        before: back,
        main: [h("h1", {}, heading), files.map(fileDiff)],
      }),
    );
    await task.pause();
  }
  return draft.made;
}
